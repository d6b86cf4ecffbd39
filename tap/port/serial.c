// Opens a serial port: claims it, sets it up, and says why if it cannot.
//
// It uses the kernel's termios2, which takes any baud rate and cannot be mixed with <termios.h>.
#include "base/memory.h"
#include "platform/cleanup.h"
#include "port/kinds.h"
#include "port/port_owner.h"

#include <asm/termbits.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <grp.h>
#include <linux/major.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

enum { REOPEN_MS = 250 };

// Other programs, stty among them, show a rate only if it is set by its constant.
static tcflag_t rate_flag(uint32_t baud) {
    static const struct {
        uint32_t baud;
        tcflag_t flag;
    } rates[] = {{300, B300},      {600, B600},       {1200, B1200},     {2400, B2400},
                 {4800, B4800},    {9600, B9600},     {19200, B19200},   {38400, B38400},
                 {57600, B57600},  {115200, B115200}, {230400, B230400}, {460800, B460800},
                 {921600, B921600}};
    for (size_t i = 0; i < sizeof rates / sizeof rates[0]; i++) {
        if (rates[i].baud == baud) {
            return rates[i].flag;
        }
    }
    return BOTHER;
}

bool serial_make_raw(int fd, uint32_t baud, bool with_marks) {
    struct termios2 settings;
    if (ioctl(fd, TCGETS2, &settings) != 0) {
        return false;
    }
    settings.c_iflag = with_marks ? INPCK | PARMRK : 0;
    settings.c_oflag = 0;
    settings.c_lflag = 0;
    settings.c_cflag = CS8 | CREAD | CLOCAL | rate_flag(baud);
    settings.c_ispeed = baud;
    settings.c_ospeed = baud;
    settings.c_cc[VMIN] = 1;
    settings.c_cc[VTIME] = 0;
    return ioctl(fd, TCSETS2, &settings) == 0;
}

static void restore(void *context) {
    const port *self = context;
    // Bytes still on their way out would go at the old rate, so wait for up to a second of them.
    int unsent = 0;
    ioctl(self->fd, TIOCOUTQ, &unsent);
    ioctl(self->fd, self->is_local || (uint32_t)unsent > self->baud / 10 ? TCSETS2 : TCSETSW2,
          self->saved);
    ioctl(self->fd, TIOCNXCL);
}

static bool fail_busy(const char *path, port_error *error) {
    port_owner owner;
    if (!find_owner(path, &owner)) {
        return port_fail(error, EBUSY, "%s is in use by another program; close that first", path);
    }
    return port_fail(error, EBUSY, "%s is in use by %s (process %ld); close that first", path,
                     owner.name[0] != '\0' ? owner.name : "another program", owner.pid);
}

static bool fail_denied(const char *path, port_error *error) {
    struct stat about;
    const bool by_group = stat(path, &about) == 0 && about.st_gid != 0 &&
                          (about.st_mode & (S_IRGRP | S_IWGRP)) == (S_IRGRP | S_IWGRP);
    const struct group *owner = by_group ? getgrgid(about.st_gid) : NULL;
    const char *group = owner != NULL ? owner->gr_name : "dialout";
    return port_fail(error, EACCES,
                     "%s: permission denied; serial ports are for members of the %s group: run "
                     "'sudo usermod -aG %s $USER', then log in again",
                     path, group, group);
}

static bool fail_missing(const char *path, port_error *error) {
    char buffer[PORT_MESSAGE_MAX / 2];
    otsc_text present = otsc_text_over(buffer, sizeof buffer);
    glob_t found;
    if (glob("/dev/tty{USB,ACM,AMA}*", GLOB_BRACE, NULL, &found) == 0) {
        for (size_t i = 0; i < found.gl_pathc; i++) {
            otsc_text_format(&present, "%s%s", i > 0 ? ", " : "this machine has ",
                             found.gl_pathv[i]);
        }
        globfree(&found);
    }
    return port_fail(error, ENOENT, "%s: no such device; %s", path,
                     present.length > 0 ? buffer : "is the adapter plugged in?");
}

static bool fail_to_open(const char *path, int code, port_error *error) {
    switch (code) {
    case EBUSY:
        return fail_busy(path, error);
    case EACCES:
        return fail_denied(path, error);
    case ENOENT:
        return fail_missing(path, error);
    default:
        return port_fail(error, code, "%s: %s", path, strerror(code));
    }
}

static bool is_pty(const struct stat *about) {
    const unsigned number = major(about->st_rdev);
    return number >= UNIX98_PTY_SLAVE_MAJOR &&
           number < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}

// Two readers would each get a part of the bytes. The maker of a pty often holds it open without
// reading, so there only a lock counts.
static bool claim(const port *self, port_error *error) {
    int exclusive = 0;
    port_owner owner;
    if ((flock(self->fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) ||
        (ioctl(self->fd, TIOCGEXCL, &exclusive) == 0 && exclusive != 0) ||
        (!self->is_local && find_owner(self->name, &owner))) {
        return fail_busy(self->name, error);
    }
    if (!self->is_local) {
        ioctl(self->fd, TIOCEXCL);
    }
    return true;
}

static bool set_up(port *self, port_error *error) {
    struct termios2 settings;
    if (ioctl(self->fd, TCGETS2, &settings) != 0) {
        return port_fail(error, errno, "%s is not a working serial port", self->name);
    }
    if (!claim(self, error)) {
        return false;
    }
    self->saved = memcpy(must_allocate(1, sizeof settings), &settings, sizeof settings);
    self->undo = restore;
    cleanup_add(restore, self);
    if (!serial_make_raw(self->fd, self->baud, true) || ioctl(self->fd, TCGETS2, &settings) != 0) {
        return port_fail(error, errno, "%s cannot be set to %u baud: %s", self->name, self->baud,
                         strerror(errno));
    }
    const uint32_t tolerance = self->baud / 32;
    if (settings.c_ospeed + tolerance < self->baud || settings.c_ospeed > self->baud + tolerance) {
        return port_fail(error, EINVAL, "%s cannot run at %u baud; its driver chose %u", self->name,
                         self->baud, settings.c_ospeed);
    }
    ioctl(self->fd, TCFLSH, TCIFLUSH); // what came before was taken with other settings
    return true;
}

port *serial_open(const char *path, const port_options *options, port_error *error) {
    struct stat about;
    if (pty_link_is_stale(path)) {
        port_fail(error, ENOENT,
                  "%s links to a pty that has closed; start the program that made it", path);
        return NULL;
    }
    if (stat(path, &about) == 0 && !S_ISCHR(about.st_mode)) {
        port_fail(error, ENOTTY, "%s is not a serial port%s", path,
                  S_ISDIR(about.st_mode) ? "" : "; to decode a file, use 'otscope read'");
        return NULL;
    }
    const int access = options->listen_only ? O_RDONLY : O_RDWR;
    const int fd = open(path, access | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0) {
        fail_to_open(path, errno, error);
        return NULL;
    }
    port *self = port_new(ENDPOINT_SERIAL, fd, path);
    self->is_local = fstat(fd, &about) == 0 && is_pty(&about);
    self->baud = options->baud != 0 ? options->baud : OTSC_BAUD_USUAL;
    if (!set_up(self, error)) {
        port_close(self);
        return NULL;
    }
    return self;
}

int64_t serial_next_try(const char *path, int64_t now) {
    return pty_is_device_path(path) ? OTSC_NEVER : now + REOPEN_MS * OTSC_NS_PER_MS;
}

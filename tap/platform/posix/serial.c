// Opens a serial port: claims it, sets it up, and says why if it cannot.
#include "platform/failure.h"
#include "platform/posix/port_owner.h"
#include "platform/posix/serial_port.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <linux/major.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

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
    const serial_port *self = context;
    // Bytes still on their way out would go at the old rate, so wait for up to a second of them.
    int unsent = 0;
    ioctl(self->fd, TIOCOUTQ, &unsent);
    ioctl(self->fd, self->is_pty || (uint32_t)unsent > self->baud / 10 ? TCSETS2 : TCSETSW2,
          &self->saved);
    ioctl(self->fd, TIOCNXCL);
}

static bool fail_busy(const char *path, otsc_text *why) {
    port_owner owner;
    if (!find_owner(path, &owner)) {
        return fail(why, EBUSY, "%s is in use by another program; close that first", path);
    }
    return fail(why, EBUSY, "%s is in use by %s (process %ld); close that first", path,
                owner.name[0] != '\0' ? owner.name : "another program", owner.pid);
}

static bool fail_denied(const char *path, otsc_text *why) {
    struct stat about;
    const bool by_group = stat(path, &about) == 0 && about.st_gid != 0 &&
                          (about.st_mode & (S_IRGRP | S_IWGRP)) == (S_IRGRP | S_IWGRP);
    const struct group *owner = by_group ? getgrgid(about.st_gid) : NULL;
    const char *group = owner != NULL ? owner->gr_name : "dialout";
    return fail(why, EACCES,
                "%s: permission denied; serial ports are for members of the %s group: run "
                "'sudo usermod -aG %s $USER', then log in again",
                path, group, group);
}

static void list_port(void *context, const serial_entry *port) {
    otsc_text *present = context;
    otsc_text_format(present, "%s%s", present->length > 0 ? ", " : "this machine has ", port->path);
}

static bool fail_missing(const char *path, otsc_text *why) {
    char buffer[384];
    otsc_text present = otsc_text_over(buffer, sizeof buffer);
    serial_list(list_port, &present);
    return fail(why, ENOENT, "%s: no such device; %s", path,
                present.length > 0 ? buffer : "is the adapter plugged in?");
}

static bool fail_to_open(const char *path, int code, otsc_text *why) {
    switch (code) {
    case EBUSY:
        return fail_busy(path, why);
    case EACCES:
        return fail_denied(path, why);
    case ENOENT:
        return fail_missing(path, why);
    default:
        return fail(why, code, "%s: %s", path, strerror(code));
    }
}

bool serial_is_pty(const char *path) {
    struct stat about;
    return stat(path, &about) == 0 && S_ISCHR(about.st_mode) &&
           major(about.st_rdev) - UNIX98_PTY_SLAVE_MAJOR < UNIX98_PTY_MAJOR_COUNT;
}

// Two readers would each get a part of the bytes. The maker of a pty often holds it open without
// reading, so there only a lock counts.
static bool claim(const serial_port *self, otsc_text *why) {
    int exclusive = 0;
    port_owner owner;
    if ((flock(self->fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) ||
        (ioctl(self->fd, TIOCGEXCL, &exclusive) == 0 && exclusive != 0) ||
        (!self->is_pty && find_owner(self->path, &owner))) {
        return fail_busy(self->path, why);
    }
    if (!self->is_pty) {
        ioctl(self->fd, TIOCEXCL);
    }
    return true;
}

static bool set_up(serial_port *self, otsc_text *why) {
    struct termios2 settings;
    if (ioctl(self->fd, TCGETS2, &settings) != 0) {
        return fail(why, errno, "%s is not a working serial port", self->path);
    }
    if (!claim(self, why)) {
        return false;
    }
    self->saved = settings;
    self->undo = restore;
    cleanup_add(restore, self);
    return serial_set_baud(self, self->baud, why);
}

bool serial_set_baud(serial_port *self, uint32_t baud, otsc_text *why) {
    struct termios2 settings;
    self->baud = baud;
    if (!serial_make_raw(self->fd, self->baud, true) || ioctl(self->fd, TCGETS2, &settings) != 0) {
        return fail(why, errno, "%s cannot be set to %u baud: %s", self->path, self->baud,
                    strerror(errno));
    }
    const uint32_t tolerance = self->baud / 32;
    if (settings.c_ospeed + tolerance < self->baud || settings.c_ospeed > self->baud + tolerance) {
        return fail(why, EINVAL, "%s cannot run at %u baud; its driver chose %u", self->path,
                    self->baud, settings.c_ospeed);
    }
    ioctl(self->fd, TCFLSH, TCIFLUSH); // what came before was taken with other settings
    return true;
}

serial_port *serial_new(int fd, const char *path) {
    serial_port *self = fd >= 0 ? malloc(sizeof *self) : NULL;
    if (self != NULL) {
        *self = (serial_port){.fd = fd, .other_end = -1};
        snprintf(self->path, sizeof self->path, "%s", path);
    } else if (fd >= 0) {
        close(fd);
    }
    return self;
}

serial_port *serial_open(const char *path, uint32_t baud, bool listen_only, otsc_text *why) {
    struct stat about;
    if (pty_link_is_stale(path)) {
        fail(why, ENOENT, "%s links to a pty that has closed; start the program that made it",
             path);
        return NULL;
    }
    if (stat(path, &about) == 0 && !S_ISCHR(about.st_mode)) {
        fail(why, ENOTTY, "%s is not a serial port%s", path,
             S_ISDIR(about.st_mode) ? "" : "; to decode a file, use 'otscope read'");
        return NULL;
    }
    const int access = listen_only ? O_RDONLY : O_RDWR;
    serial_port *self = serial_new(open(path, access | O_NOCTTY | O_NONBLOCK | O_CLOEXEC), path);
    if (self == NULL) {
        fail_to_open(path, errno, why);
        return NULL;
    }
    self->is_pty = serial_is_pty(path);
    self->baud = baud;
    if (!set_up(self, why)) {
        serial_close(self);
        return NULL;
    }
    return self;
}

void serial_close(serial_port *self) {
    const int cause = errno;
    if (self->undo != NULL) {
        self->undo(self);
        cleanup_remove(self);
    }
    if (self->other_end >= 0) {
        close(self->other_end);
    }
    close(self->fd);
    free(self);
    errno = cause;
}

int serial_fd(const serial_port *self) { return self->fd; }

ptrdiff_t serial_read(serial_port *self, uint8_t *bytes, size_t capacity) {
    return read(self->fd, bytes, capacity);
}

ptrdiff_t serial_write(serial_port *self, const uint8_t *bytes, size_t size) {
    return write(self->fd, bytes, size);
}

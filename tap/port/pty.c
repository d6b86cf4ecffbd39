// Makes a pty, and a link by which another program opens it as a serial port.
#include "base/memory.h"
#include "platform/cleanup.h"
#include "port/kinds.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { DEVICE_MAX = 64 };

static bool read_link(const char *path, char target[DEVICE_MAX]) {
    const ssize_t length = readlink(path, target, DEVICE_MAX - 1);
    target[length > 0 ? length : 0] = '\0';
    return length > 0;
}

bool pty_is_device_path(const char *path) {
    return strncmp(path, "/dev/pts/", strlen("/dev/pts/")) == 0;
}

bool pty_link_is_stale(const char *path) {
    char target[DEVICE_MAX];
    struct stat link;
    struct stat device;
    if (!read_link(path, target) || !pty_is_device_path(target) || lstat(path, &link) != 0) {
        return false;
    }
    // A link is made after its pty, so a younger pty is another one under the same number. The
    // margin is for file systems that keep whole seconds.
    return stat(target, &device) != 0 || device.st_ctime > link.st_ctime + 1;
}

static void remove_link(void *context) {
    const port *self = context;
    char target[DEVICE_MAX];
    if (read_link(self->name, target) && strcmp(target, self->saved) == 0) {
        unlink(self->name);
    }
}

// We hold the other side open too, or ours would read EIO between one client and the next.
static bool open_other_side(port *self, port_error *error) {
    self->saved = must_allocate(DEVICE_MAX, 1);
    if (unlockpt(self->fd) == 0 && ptsname_r(self->fd, self->saved, DEVICE_MAX) == 0) {
        self->spare_fd = open(self->saved, O_RDWR | O_NOCTTY | O_CLOEXEC);
    }
    return (self->spare_fd >= 0 && serial_make_raw(self->spare_fd, OTSC_BAUD_USUAL, false)) ||
           port_fail(error, errno, "cannot make a pty: %s", strerror(errno));
}

static bool make_link(port *self, port_error *error) {
    if (symlink(self->saved, self->name) == 0) {
        self->undo = remove_link;
        cleanup_add(remove_link, self);
        return true;
    }
    if (errno == EEXIST) {
        return port_fail(error, EEXIST,
                         "pty:%s: that path exists already; if nothing uses it, remove it",
                         self->name);
    }
    return port_fail(error, errno, "pty:%s: cannot make the link: %s", self->name, strerror(errno));
}

port *pty_open(const char *link, port_error *error) {
    if (pty_link_is_stale(link)) {
        unlink(link);
    }
    const int fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0) {
        port_fail(error, errno, "cannot make a pty: %s", strerror(errno));
        return NULL;
    }
    port *self = port_new(ENDPOINT_PTY, fd, link);
    self->is_local = true;
    if (!open_other_side(self, error) || !make_link(self, error)) {
        port_close(self);
        return NULL;
    }
    return self;
}

// Makes a pty, and a link by which another program opens it as a serial port.
#include "core/frame/frame.h"
#include "platform/failure.h"
#include "platform/posix/serial_port.h"
#include "platform/wait.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

static void remove_link(void *context) {
    const serial_port *self = context;
    char target[PTY_DEVICE_MAX];
    if (pty_read_link(self->path, target) && strcmp(target, self->device) == 0) {
        unlink(self->path);
    }
}

static bool open_other_end(serial_port *self) {
    if (unlockpt(self->fd) == 0 && ptsname_r(self->fd, self->device, sizeof self->device) == 0) {
        self->other_end = open(self->device, O_RDWR | O_NOCTTY | O_CLOEXEC);
    }
    return self->other_end >= 0 && serial_make_raw(self->other_end, OTSC_BAUD_USUAL, false);
}

static bool make_link(serial_port *self, otsc_text *why) {
    if (symlink(self->device, self->path) == 0) {
        self->undo = remove_link;
        cleanup_add(remove_link, self);
        return true;
    }
    if (errno == EEXIST) {
        return fail(why, EEXIST, "pty:%s: that path exists already; if nothing uses it, remove it",
                    self->path);
    }
    return fail(why, errno, "pty:%s: cannot make the link: %s", self->path, strerror(errno));
}

serial_port *pty_open(const char *link, otsc_text *why) {
    if (link != NULL && pty_link_is_stale(link)) {
        unlink(link);
    }
    const int fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    serial_port *self = serial_new(fd, link != NULL ? link : "");
    if (self == NULL || !open_other_end(self)) {
        fail(why, errno, "cannot make a pty: %s", strerror(errno));
    } else if (link == NULL || make_link(self, why)) {
        return self; // we hold the other end open, or ours would read EIO between two clients
    }
    if (self != NULL) {
        serial_close(self);
    }
    return NULL;
}

const char *pty_device(const serial_port *self) { return self->device; }

// Our own hold on the other end must go for a moment. With TIOCEXCL set we could not take it again.
pty_unread pty_drop_unread(serial_port *self) {
    int unread = 0;
    int exclusive = 0;
    if (ioctl(self->other_end, FIONREAD, &unread) != 0 || unread == 0) {
        return PTY_ALL_READ;
    }
    if (ioctl(self->other_end, TIOCGEXCL, &exclusive) != 0 || exclusive != 0) {
        return PTY_HAS_READER;
    }
    close(self->other_end);
    const bool has_reader = !wait_for_fd(self->fd, 0, 0); // else it reports a hang-up
    self->other_end = open(self->device, O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (has_reader) {
        return PTY_HAS_READER;
    }
    ioctl(self->other_end, TCFLSH, TCIFLUSH);
    return PTY_DROPPED;
}

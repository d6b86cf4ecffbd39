// What serial ports and ptys share.
#ifndef OTSCOPE_PLATFORM_POSIX_SERIAL_PORT_H
#define OTSCOPE_PLATFORM_POSIX_SERIAL_PORT_H

#include "platform/serial.h"
#include "platform/signals.h"

// The kernel's termios2 takes any baud rate, and cannot be mixed with <termios.h>.
#include <asm/termbits.h>
#include <limits.h>

enum { PTY_DEVICE_MAX = 64 };

struct serial_port {
    int fd;
    int other_end; // of a pty that we made and hold open; or -1
    bool is_pty;
    uint32_t baud;
    cleanup_fn *undo; // leaves things as they were found; or NULL
    struct termios2 saved;
    char device[PTY_DEVICE_MAX];
    char path[PATH_MAX];
};

// Takes the descriptor over. NULL if that is -1, or memory is out.
serial_port *serial_new(int fd, const char *path);
bool serial_make_raw(int fd, uint32_t baud, bool with_marks);
bool pty_read_link(const char *path, char target[PTY_DEVICE_MAX]);
// Whether the path is a link to a pty that has closed since. Its number may be a stranger's now.
bool pty_link_is_stale(const char *path);

#endif

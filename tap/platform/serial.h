// Serial ports and ptys that never wait. A port is raw 8N1 with no flow control.
//
// Its settings are put back, and a pty's link is removed, by serial_close, at exit, and on a signal
// that ends the process.
#ifndef OTSCOPE_PLATFORM_SERIAL_H
#define OTSCOPE_PLATFORM_SERIAL_H

#include "core/base/text.h"

typedef struct serial_port serial_port;

// On failure these two return NULL, and add the place, the cause and the fix to `why`.
serial_port *serial_open(const char *path, uint32_t baud, bool listen_only, otsc_text *why);
// Our end of a line whose other end is opened as a serial port: by `link`, or else by pty_device.
serial_port *pty_open(const char *link, otsc_text *why);
void serial_close(serial_port *self);
// Drops what has come and was not read.
bool serial_set_baud(serial_port *self, uint32_t baud, otsc_text *why);

const char *pty_device(const serial_port *self);

typedef enum { PTY_ALL_READ, PTY_HAS_READER, PTY_DROPPED } pty_unread;

// For a pty with a link: drops what was written to it and not read, if no program has it open.
pty_unread pty_drop_unread(serial_port *self);

int serial_fd(const serial_port *self);
// As socket_read and socket_write. What a port of serial_open reads has its line errors marked as
// termios' PARMRK does it, on every system.
ptrdiff_t serial_read(serial_port *self, uint8_t *bytes, size_t capacity);
ptrdiff_t serial_write(serial_port *self, const uint8_t *bytes, size_t size);

// Whether the text can only mean a serial port: a path, a device in the current folder, or COM3.
bool is_serial_name(const char *text);
bool is_same_serial_port(const char *a, const char *b);
bool serial_is_pty(const char *path);
// False for a pty's own path, which never returns once it has closed.
bool serial_can_return(const char *path);

typedef struct {
    const char *path;        // "/dev/ttyUSB0", "COM3"
    const char *description; // "FT232R USB UART", or ""
} serial_entry;

// Gives this machine's ports in order. It opens none: that would move their modem lines.
void serial_list(void (*visit)(void *context, const serial_entry *port), void *context);
// A port's name here begins so: "/dev/", or "".
extern const char SERIAL_FOLDER[];
// A usual name, for messages.
extern const char SERIAL_EXAMPLE[];

#endif

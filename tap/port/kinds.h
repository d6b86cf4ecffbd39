// What the kinds of port share. Private to this library.
#ifndef OTSCOPE_PORT_KINDS_H
#define OTSCOPE_PORT_KINDS_H

#include "port/port.h"

// One end of a TCP connection.
typedef struct {
    ip_version version;
    uint8_t address[16];
    uint16_t port;
} tcp_end;

struct port {
    endpoint_kind kind;
    int fd;
    bool is_local;
    uint32_t baud; // of a serial port; else 0
    mark_state marks;
    tcp_end near;
    tcp_end far;
    // Leaves things as they were found. It is a cleanup_fn that takes the port; or NULL.
    void (*undo)(void *self);
    void *saved;  // allocated, for `undo`
    int spare_fd; // closed with the port; or -1
    char name[ENDPOINT_PLACE_MAX];
};

port *port_new(endpoint_kind kind, int fd, const char *name);

port *serial_open(const char *path, const port_options *options, port_error *error);
// When to look again for a port that went away; OTSC_NEVER if it cannot return.
int64_t serial_next_try(const char *path, int64_t now);
// Sets a terminal to raw 8N1 with no echo and no flow control.
bool serial_make_raw(int fd, uint32_t baud, bool with_marks);

port *pty_open(const char *link, port_error *error);
// Whether the path is a pty's own, which never returns once it has closed.
bool pty_is_device_path(const char *path);
// Whether the path is a link to a pty that has closed since. Its number may be a stranger's now.
bool pty_link_is_stale(const char *path);

#endif

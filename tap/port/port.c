// Opening, reading, writing and closing, for every kind of port.
#include "port/port.h"

#include "base/memory.h"
#include "platform/wait.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

enum { REOPEN_MS = 250 };

struct port {
    endpoint_kind kind;
    int fd;
    bool is_local;
    serial_port *line; // NULL for a socket
    uint32_t baud;     // of a serial port; else 0
    mark_state marks;
    tcp_end near;
    tcp_end far; // of a listener it is the near end
    char name[TCP_NAME_MAX];
};

static port *open_line(const endpoint *where, const port_options *options, port_error *error) {
    char buffer[PORT_MESSAGE_MAX];
    otsc_text why = otsc_text_over(buffer, sizeof buffer);
    const bool is_pty = where->kind == ENDPOINT_PTY;
    const uint32_t baud = options->baud != 0 ? options->baud : OTSC_BAUD_USUAL;
    serial_port *line = is_pty ? pty_open(where->place, &why)
                               : serial_open(where->place, baud, options->listen_only, &why);
    if (line == NULL) {
        port_fail(error, errno, "%s", buffer);
        return NULL;
    }
    port *self = must_allocate(1, sizeof *self);
    *self = (port){.kind = where->kind,
                   .fd = serial_fd(line),
                   .is_local = is_pty || serial_is_pty(where->place),
                   .line = line,
                   .baud = is_pty ? 0 : baud};
    marks_init(&self->marks);
    snprintf(self->name, sizeof self->name, "%s", where->place);
    return self;
}

port *port_open_serial(const char *path, const port_options *options, port_error *error) {
    endpoint where = {.kind = ENDPOINT_SERIAL};
    snprintf(where.place, sizeof where.place, "%s", path);
    return open_line(&where, options, error);
}

bool port_set_baud(port *self, uint32_t baud, port_error *error) {
    char buffer[PORT_MESSAGE_MAX];
    otsc_text why = otsc_text_over(buffer, sizeof buffer);
    self->baud = baud;
    marks_init(&self->marks);
    return serial_set_baud(self->line, baud, &why) || port_fail(error, errno, "%s", buffer);
}

int64_t serial_next_try(const char *path, int64_t now) {
    return serial_can_return(path) ? now + REOPEN_MS * OTSC_NS_PER_MS : OTSC_NEVER;
}

// `far` is NULL for a listener.
static port *port_of_socket(int fd, const tcp_end *far) {
    if (fd < 0) {
        return NULL;
    }
    port *self = must_allocate(1, sizeof *self);
    self->kind = far != NULL ? ENDPOINT_TCP : ENDPOINT_LISTEN;
    self->fd = fd;
    self->near = socket_near_end(fd);
    self->far = far != NULL ? *far : self->near;
    self->is_local = tcp_is_loopback(&self->far);
    char host[ADDRESS_TEXT_MAX];
    tcp_name(address_text(self->far.version, self->far.address, host), self->far.port, self->name);
    return self;
}

port *port_accept(port *listener) {
    tcp_end far;
    return port_of_socket(socket_accept(listener->fd, &far), &far);
}

port *port_of_dial(tcp_dial *dial, int64_t now, port_error *error) {
    const tcp_end *far = tcp_dial_step(dial, now, error);
    return far != NULL ? port_of_socket(dial->fd, far) : NULL;
}

static port *open_connection(const endpoint *where, int connect_ms, port_error *error) {
    tcp_target target;
    if (!tcp_resolve(&target, where, connect_ms, error)) {
        return NULL;
    }
    tcp_dial dial;
    tcp_dial_start(&dial, &target, clock_steady());
    port *self = NULL;
    while ((self = port_of_dial(&dial, clock_steady(), error)) == NULL && dial.address != NULL) {
        wait_for_fd(dial.fd, WAIT_WRITE, dial.deadline);
    }
    return self;
}

port *port_open(const endpoint *where, const port_options *options, port_error *error) {
    switch (where->kind) {
    case ENDPOINT_TCP:
        return open_connection(where, options->connect_ms, error);
    case ENDPOINT_LISTEN:
        return port_of_socket(tcp_listen(where, error), NULL);
    default:
        return open_line(where, options, error);
    }
}

void port_close(port *self) {
    if (self != NULL && self->line != NULL) {
        serial_close(self->line);
    } else if (self != NULL) {
        socket_close(self->fd);
    }
    free(self);
}

int port_fd(const port *self) { return self->fd; }
endpoint_kind port_kind(const port *self) { return self->kind; }
const char *port_name(const port *self) { return self->name; }
const tcp_end *port_tcp_end(const port *self) { return &self->far; }
bool port_is_local(const port *self) { return self->is_local; }

static port_status failure(void) {
    return errno == EAGAIN || errno == EINTR ? PORT_AGAIN : PORT_LOST;
}

port_status port_read(port *self, line_input *input) {
    uint8_t marked[LINE_READ_MAX];
    const bool has_marks = self->kind == ENDPOINT_SERIAL;
    input->size = 0;
    input->fault_count = 0;
    uint8_t *bytes = has_marks ? marked : input->bytes;
    const ptrdiff_t size = self->line != NULL ? serial_read(self->line, bytes, LINE_READ_MAX)
                                              : socket_read(self->fd, bytes, LINE_READ_MAX);
    if (size < 0) {
        return failure();
    }
    if (size == 0) {
        return self->kind == ENDPOINT_TCP ? PORT_CLOSED : PORT_LOST;
    }
    if (has_marks) {
        marks_remove(&self->marks, marked, (size_t)size, input);
    } else {
        input->size = (size_t)size;
    }
    return PORT_OK;
}

port_status port_read_more(port *self, line_input *input) {
    const ptrdiff_t size =
        socket_read(self->fd, input->bytes + input->size, LINE_READ_MAX - input->size);
    if (size <= 0) {
        return size == 0 ? PORT_CLOSED : failure();
    }
    input->size += (size_t)size;
    return PORT_OK;
}

port_status port_write(port *self, const uint8_t *bytes, size_t size, size_t *written) {
    const ptrdiff_t taken = self->line != NULL ? serial_write(self->line, bytes, size)
                                               : socket_write(self->fd, bytes, size);
    *written = taken > 0 ? (size_t)taken : 0;
    return taken < 0 ? failure() : PORT_OK;
}

port_status port_send(port *self, const uint8_t *bytes, size_t size, int64_t deadline) {
    while (size > 0) {
        size_t written = 0;
        if (port_write(self, bytes, size, &written) == PORT_LOST) {
            return PORT_LOST;
        }
        bytes += written;
        size -= written;
        if (size > 0 && !wait_for_fd(self->fd, WAIT_WRITE, deadline) &&
            clock_steady() >= deadline) {
            return PORT_AGAIN;
        }
    }
    return PORT_OK;
}

bool port_wait(const port *self, int64_t deadline) {
    return wait_for_fd(self->fd, WAIT_READ, deadline);
}

void port_shutdown(port *self) {
    if (self->kind == ENDPOINT_TCP) {
        socket_shutdown(self->fd);
    }
}

void port_abort(port *self) {
    if (self->kind == ENDPOINT_TCP) {
        socket_abort(self->fd);
    }
}

void port_limit_delay(port *self, int ms) { socket_limit_delay(self->fd, ms); }
pty_unread port_drop_unread(port *self) { return pty_drop_unread(self->line); }

link_info port_link_info(const port *self, otsc_direction we_are) {
    if (self->kind == ENDPOINT_TCP) {
        return we_are == OTSC_COMMAND ? tcp_link_info(&self->near, &self->far)
                                      : tcp_link_info(&self->far, &self->near);
    }
    return (link_info){
        .name = self->name,
        .address = self->name,
        .traits = {.lane0 = OTSC_COMMAND,
                   .start = OTSC_START_CLEAN,
                   .both_sides = true,
                   .serial = self->kind == ENDPOINT_SERIAL,
                   .baud = self->baud},
    };
}

otsc_chunk port_connect_news(int code) {
    const bool display_spoke = code == ECONNREFUSED || code == ECONNRESET;
    return (otsc_chunk){.kind = code == ECONNRESET ? OTSC_CHUNK_RESET : OTSC_CHUNK_REFUSED,
                        .lane = display_spoke ? 1 : 0};
}

void port_feed(const chunk_sink *sink, void *link, uint8_t lane, otsc_stamp stamp,
               const line_input *input) {
    otsc_chunk chunk = {.lane = lane, .stamp = stamp};
    line_cursor cursor = {0};
    while (line_next_chunk(input, &cursor, &chunk)) {
        sink->feed(sink->context, link, &chunk);
    }
}

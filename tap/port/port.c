// Reading, writing and closing, for every kind of port.
#include "base/memory.h"
#include "platform/cleanup.h"
#include "platform/wait.h"
#include "port/kinds.h"
#include "port/tcp.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

port *port_new(endpoint_kind kind, int fd, const char *name) {
    port *self = must_allocate(1, sizeof *self);
    self->kind = kind;
    self->fd = fd;
    self->spare_fd = -1;
    snprintf(self->name, sizeof self->name, "%s", name);
    return self;
}

port *port_open(const endpoint *where, const port_options *options, port_error *error) {
    switch (where->kind) {
    case ENDPOINT_SERIAL:
        return serial_open(where->place, options, error);
    case ENDPOINT_PTY:
        return pty_open(where->place, error);
    case ENDPOINT_LISTEN:
        return tcp_listen(where, error);
    default:
        return tcp_connect(where, options, error);
    }
}

void port_close(port *self) {
    if (self == NULL) {
        return;
    }
    if (self->undo != NULL) {
        self->undo(self);
        cleanup_remove(self);
    }
    if (self->spare_fd >= 0) {
        close(self->spare_fd);
    }
    close(self->fd);
    free(self->saved);
    free(self);
}

int port_fd(const port *self) { return self->fd; }
endpoint_kind port_kind(const port *self) { return self->kind; }
const char *port_name(const port *self) { return self->name; }
bool port_is_local(const port *self) { return self->is_local; }

static port_status failure(void) {
    return errno == EAGAIN || errno == EINTR ? PORT_AGAIN : PORT_LOST;
}

port_status port_read(port *self, line_input *input) {
    uint8_t marked[LINE_READ_MAX];
    const bool has_marks = self->kind == ENDPOINT_SERIAL;
    input->size = 0;
    input->fault_count = 0;
    const ssize_t size = read(self->fd, has_marks ? marked : input->bytes, LINE_READ_MAX);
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

port_status port_write(port *self, const uint8_t *bytes, size_t size, size_t *written) {
    const ssize_t taken = self->kind == ENDPOINT_TCP ? send(self->fd, bytes, size, MSG_NOSIGNAL)
                                                     : write(self->fd, bytes, size);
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
        if (size > 0 && !wait_for_fd(self->fd, POLLOUT, deadline) && clock_steady() >= deadline) {
            return PORT_AGAIN;
        }
    }
    return PORT_OK;
}

bool port_wait(const port *self, int64_t deadline) {
    return wait_for_fd(self->fd, POLLIN, deadline);
}

void port_shutdown(port *self) {
    if (self->kind == ENDPOINT_TCP) {
        shutdown(self->fd, SHUT_WR);
    }
}

void port_abort(port *self) {
    if (self->kind == ENDPOINT_TCP) {
        const struct linger at_once = {.l_onoff = 1, .l_linger = 0};
        setsockopt(self->fd, SOL_SOCKET, SO_LINGER, &at_once, sizeof at_once);
    }
}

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

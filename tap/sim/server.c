// Moves bytes between ports and the simulator's lines.
#include "sim/server.h"

#include "base/memory.h"
#include "port/telnet_bytes.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { CONTROLLER_LANE = 0, DISPLAY_LANE = 1 };

typedef struct {
    port *wire;
    sim_line *line; // NULL for a client that is ignored
    void *link;
    bool speaks_telnet;
    telnet_state telnet;
    bool has_finished; // it has half-closed, and may still wait for replies
    size_t sent;
    size_t size;
    uint8_t out[2 * SIM_WRITE_MAX];
} client;

struct sim_server {
    sim *displays;
    chunk_sink sink;
    port *own; // the listener, or the port of the only client
    bool is_behind_telnet;
    size_t count;
    client clients[SIM_CLIENTS_MAX];
    line_input input;
};

static bool listens(const sim_server *self) { return port_kind(self->own) == ENDPOINT_LISTEN; }

static void show(const sim_server *self, const client *peer, otsc_chunk chunk) {
    chunk.stamp = clock_stamp();
    self->sink.feed(self->sink.context, peer->link, &chunk);
}

static void add_client(sim_server *self, port *wire, bool is_served, int64_t now) {
    // WILL SUPPRESS-GO-AHEAD, WILL ECHO, DO BINARY and WILL BINARY
    static const uint8_t GREETING[] = {0xFF, 0xFB, 0x03, 0xFF, 0xFB, 0x01,
                                       0xFF, 0xFD, 0x00, 0xFF, 0xFB, 0x00};
    client *peer = &self->clients[self->count++];
    *peer = (client){.wire = wire, .line = is_served ? sim_connect(self->displays, now) : NULL};
    if (is_served && self->is_behind_telnet && port_kind(wire) == ENDPOINT_TCP) {
        peer->speaks_telnet = true;
        peer->size = sizeof GREETING;
        memcpy(peer->out, GREETING, sizeof GREETING);
    }
    const link_info info = port_link_info(wire, OTSC_REPLY);
    peer->link = self->sink.open(self->sink.context, &info);
}

static void remove_client(sim_server *self, client *peer) {
    self->sink.end(self->sink.context, peer->link);
    if (peer->line != NULL) {
        sim_disconnect(peer->line);
        sim_vacate(self->displays, clock_steady());
    }
    if (peer->wire != self->own) {
        port_close(peer->wire);
    }
    *peer = self->clients[--self->count];
}

static bool is_blocked(const client *peer) { return peer->sent < peer->size; }

static bool wants_bytes(const client *peer) {
    return !peer->has_finished && !is_blocked(peer) &&
           (peer->line == NULL || !sim_is_busy(peer->line));
}

static bool hear(sim_server *self, client *peer, int64_t now) {
    const port_status status = port_read(peer->wire, &self->input);
    if (peer->speaks_telnet) {
        self->input.size = telnet_strip(&peer->telnet, self->input.bytes, self->input.size);
    }
    port_feed(&self->sink, peer->link, CONTROLLER_LANE, clock_stamp(), &self->input);
    if (peer->line != NULL) {
        sim_receive(peer->line, self->input.bytes, self->input.size, now);
    }
    peer->has_finished = status == PORT_CLOSED;
    return status != PORT_LOST;
}

static bool speak(const sim_server *self, client *peer, int64_t now) {
    port_status status = PORT_OK;
    while (status == PORT_OK) {
        if (!is_blocked(peer)) {
            peer->sent = 0;
            uint8_t said[SIM_WRITE_MAX];
            peer->size = peer->line != NULL ? sim_transmit(peer->line, now, said) : 0;
            if (peer->size == 0) {
                break;
            }
            show(self, peer, (otsc_chunk){.lane = DISPLAY_LANE, .bytes = said, .size = peer->size});
            memcpy(peer->out, said, peer->size);
            if (peer->speaks_telnet) {
                peer->size = telnet_escape(said, peer->size, peer->out);
            }
        }
        size_t written = 0;
        status = port_write(peer->wire, peer->out + peer->sent, peer->size - peer->sent, &written);
        peer->sent += written;
    }
    return status != PORT_LOST;
}

static int64_t deadline_of(const client *peer) {
    return peer->line != NULL ? sim_deadline(peer->line) : OTSC_NEVER;
}

// False once the client is gone.
static bool serve(sim_server *self, client *peer, const loop *turn) {
    const int64_t now = loop_now(turn);
    const bool is_tcp = port_kind(peer->wire) == ENDPOINT_TCP;
    const bool readable = wants_bytes(peer) && loop_ready(turn, port_fd(peer->wire)) != 0;
    if ((readable && !hear(self, peer, now)) || !speak(self, peer, now)) {
        show(self, peer, (otsc_chunk){.kind = is_tcp ? OTSC_CHUNK_RESET : OTSC_CHUNK_UNPLUGGED});
        return false;
    }
    if (is_blocked(peer)) {
        return true;
    }
    if (peer->line != NULL && sim_take_hang_up(peer->line) && is_tcp) {
        show(self, peer, (otsc_chunk){.kind = OTSC_CHUNK_CLOSED, .lane = DISPLAY_LANE});
        return false;
    }
    if (peer->has_finished && deadline_of(peer) == OTSC_NEVER) {
        show(self, peer, (otsc_chunk){.kind = OTSC_CHUNK_CLOSED, .lane = CONTROLLER_LANE});
        return false;
    }
    return true;
}

static void admit(sim_server *self, int64_t now) {
    port *wire = port_accept(self->own);
    const sim_welcome welcome = sim_welcome_at(self->displays, now);
    if (wire != NULL && (welcome == SIM_SERVES || welcome == SIM_IGNORES)) {
        add_client(self, wire, welcome == SIM_SERVES, now);
        return;
    }
    if (wire != NULL && welcome == SIM_RESETS) {
        port_abort(wire);
    }
    port_close(wire);
}

static void prepare(void *context, loop *turn) {
    const sim_server *self = context;
    if (listens(self) && self->count < SIM_CLIENTS_MAX) {
        loop_watch(turn, port_fd(self->own), WAIT_READ);
    }
    for (size_t i = 0; i < self->count; i++) {
        const client *peer = &self->clients[i];
        if (is_blocked(peer)) {
            loop_watch(turn, port_fd(peer->wire), WAIT_WRITE);
            continue;
        }
        loop_wake_at(turn, deadline_of(peer));
        if (wants_bytes(peer)) {
            loop_watch(turn, port_fd(peer->wire), WAIT_READ);
        }
    }
}

static bool step(void *context, const loop *turn) {
    sim_server *self = context;
    const bool client_waits = listens(self) && loop_ready(turn, port_fd(self->own)) != 0;
    for (size_t i = self->count; i-- > 0;) {
        if (!serve(self, &self->clients[i], turn)) {
            remove_client(self, &self->clients[i]);
        }
    }
    if (client_waits) {
        admit(self, loop_now(turn));
    }
    self->sink.advance(self->sink.context, clock_stamp());
    return listens(self) || self->count > 0;
}

sim_server *sim_server_open(const sim_config *config, const endpoint *where,
                            const port_options *options, chunk_sink sink, port_error *error) {
    port *own = port_open(where, options, error);
    if (own == NULL) {
        return NULL;
    }
    sim_server *self = must_allocate(1, sizeof *self);
    self->displays = sim_new(config);
    self->own = own;
    self->sink = sink;
    self->is_behind_telnet = config->faults.percent[SIM_FAULT_TELNET] > 0;
    if (!listens(self)) {
        add_client(self, own, true, clock_steady());
    }
    return self;
}

const char *sim_server_name(const sim_server *self) { return port_name(self->own); }

watcher sim_server_watcher(sim_server *self) { return (watcher){prepare, step, self}; }

bool sim_server_close(sim_server *self, port_error *error) {
    const bool working = port_kind(self->own) != ENDPOINT_SERIAL || self->count > 0 ||
                         port_fail(error, EIO, "%s went away", port_name(self->own));
    while (self->count > 0) {
        remove_client(self, &self->clients[0]);
    }
    port_close(self->own);
    sim_free(self->displays);
    free(self);
    return working;
}

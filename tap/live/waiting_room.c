// Keeps waiting clients in order, and knows how old the command of each is.
#include "live/waiting_room.h"

#include "base/memory.h"

#include <errno.h>
#include <stdlib.h>

enum {
    // A client that has hung up looks like one that has half-closed and waits for its reply. It may
    // follow a run of short connections, but does not wait for one that stays.
    LEFT_BEHIND_MS = OTSC_TIMEOUT_MS,
    LEFT_IN_QUEUE_MS = 3000,
    TELL_AFTER_MS = 1000,
    QUOTED_BYTES = 16,
};

struct waiting_client {
    port *wire;
    int64_t came_at;
    int64_t spoke_at; // of the first byte of `input`
    bool has_left;
    line_input input;
};

static int64_t stale_time(const waiting_room *self, const waiting_client *client) {
    if (client->input.size == 0) {
        return client->has_left ? client->came_at : OTSC_NEVER;
    }
    if (!client->has_left) {
        return client->spoke_at + RELAY_STALE_MS * OTSC_NS_PER_MS;
    }
    const int64_t latest = client->spoke_at + LEFT_IN_QUEUE_MS * OTSC_NS_PER_MS;
    const int64_t since = client->spoke_at > self->moved_at ? client->spoke_at : self->moved_at;
    const int64_t soonest = since + LEFT_BEHIND_MS * OTSC_NS_PER_MS;
    return self->turn_is_near || latest < soonest ? latest : soonest;
}

static int64_t telling_time(const waiting_room *self) {
    return self->count == 0 || self->told_of_waiting
               ? OTSC_NEVER
               : self->clients[0]->came_at + TELL_AFTER_MS * OTSC_NS_PER_MS;
}

static bool can_say_more(const waiting_client *client) {
    return !client->has_left && client->input.size < LINE_READ_MAX;
}

void room_prepare(const waiting_room *self, loop *turn) {
    loop_watch(turn, port_fd(self->listener), WAIT_READ);
    loop_wake_at(turn, telling_time(self));
    for (size_t i = 0; i < self->count; i++) {
        if (can_say_more(self->clients[i])) {
            loop_watch(turn, port_fd(self->clients[i]->wire), WAIT_READ);
        }
        loop_wake_at(turn, stale_time(self, self->clients[i]));
    }
}

static void reset(port *wire) {
    port_abort(wire);
    port_close(wire);
}

static void take_out(waiting_room *self, size_t index) {
    free(self->clients[index]);
    for (self->count--; index < self->count; index++) {
        self->clients[index] = self->clients[index + 1];
    }
    if (self->count == 0) {
        self->told_of_waiting = self->told_of_crowd = false;
    }
}

static void turn_away(waiting_room *self, size_t index) {
    waiting_client *client = self->clients[index];
    const line_input *input = &client->input;
    if (input->size > 0) {
        char bytes[3 * QUOTED_BYTES + 1];
        otsc_text text = otsc_text_over(bytes, sizeof bytes);
        otsc_text_bytes(&text, input->bytes,
                        input->size < QUOTED_BYTES ? input->size : QUOTED_BYTES);
        notify(&self->notices,
               "%s %s while another client had the line, so its bytes were dropped: %s%s",
               port_name(client->wire), client->has_left ? "hung up" : "waited too long", bytes,
               input->size > QUOTED_BYTES ? " ..." : "");
    }
    reset(client->wire);
    take_out(self, index);
}

static void refuse(waiting_room *self, port *wire, const char *cause) {
    if (wire == NULL) {
        return;
    }
    if (!self->told_of_crowd) {
        notify(&self->notices, "further clients of %s are turned away: %s",
               port_name(self->listener), cause);
    }
    self->told_of_crowd = true;
    reset(wire);
}

static void admit(waiting_room *self, int64_t now) {
    port *wire = port_accept(self->listener);
    if (wire == NULL && errno == EMFILE && self->spare_fd >= 0) {
        wakeup_free(self->spare_fd);
        refuse(self, port_accept(self->listener), "the limit on open files is reached");
        self->spare_fd = wakeup_new();
    } else if (self->count == WAITING_CLIENTS_MAX) {
        refuse(self, wire, "too many wait already");
    } else if (wire != NULL) {
        waiting_client *client = must_allocate(1, sizeof *client);
        client->wire = wire;
        client->came_at = now;
        self->clients[self->count++] = client;
    }
}

void room_step(waiting_room *self, const loop *turn) {
    const int64_t now = loop_now(turn);
    if (now >= telling_time(self)) {
        notify(&self->notices, "another client waits until one at %s has left: %s",
               port_name(self->listener), port_name(self->clients[0]->wire));
        self->told_of_waiting = true;
    }
    for (size_t i = self->count; i-- > 0;) {
        waiting_client *client = self->clients[i];
        if (can_say_more(client) && loop_ready(turn, port_fd(client->wire)) != 0) {
            client->spoke_at = client->input.size == 0 ? now : client->spoke_at;
            const port_status status = port_read_more(client->wire, &client->input);
            client->has_left = status == PORT_CLOSED || status == PORT_LOST;
        }
        if (now >= stale_time(self, client)) {
            turn_away(self, i);
        }
    }
    if (loop_ready(turn, port_fd(self->listener)) != 0) {
        admit(self, now);
    }
}

const port *room_next(const waiting_room *self) {
    return self->count > 0 ? self->clients[0]->wire : NULL;
}

void room_seat(waiting_room *self, pair *both, size_t lane, int64_t now) {
    pair_seat(both, lane, self->clients[0]->wire, &self->clients[0]->input);
    take_out(self, 0);
    self->moved_at = now;
}

void room_clear(waiting_room *self) {
    while (self->count > 0) {
        reset(self->clients[self->count - 1]->wire);
        take_out(self, self->count - 1);
    }
    for (port *wire = NULL;
         self->listener != NULL && (wire = port_accept(self->listener)) != NULL;) {
        reset(wire);
    }
}

void room_open(waiting_room *self, port *listener, notifier notices) {
    *self = (waiting_room){.listener = listener, .notices = notices, .spare_fd = wakeup_new()};
}

void room_close(waiting_room *self) {
    room_clear(self);
    if (self->listener != NULL && self->spare_fd >= 0) {
        wakeup_free(self->spare_fd);
    }
    port_close(self->listener);
}

// The relay as one line whose ends come and go: clients take turns, hosts are connected to again,
// and adapters are reopened.
#include "live/relay_parts.h"

enum {
    REDIAL_MS = 1000,
    // After this silence a reply is over, at any usual rate and through any adapter.
    REPLY_OVER_MS = 50,
    // A script may open a pty once to write, and again to read.
    UNREAD_MS = 1000,
};

static void reserve_for_reply(relay *self, int64_t now) {
    relay_end *end = &self->ends[0];
    const int64_t asked = self->line.sides[0].active_at;
    const int64_t answered = self->line.sides[1].active_at;
    end->reserved_at_most = now + self->settings.timeout_ns;
    end->reserved_until = asked > answered ? asked + self->settings.timeout_ns
                                           : answered + REPLY_OVER_MS * OTSC_NS_PER_MS;
}

static void lose_side(relay *self, size_t lane, int64_t now) {
    const endpoint *where = &self->settings.ends[lane];
    relay_end *end = &self->ends[lane];
    const bool was_reset = self->line.sides[lane].is_lost;
    pair_drop_side(&self->line, lane);
    end->finished_at = 0;
    if (lane == 0 && was_reset) {
        reserve_for_reply(self, now);
    }
    if (where->kind == ENDPOINT_SERIAL || where->kind == ENDPOINT_PTY) {
        pair_tell(&self->line, lane, OTSC_CHUNK_UNPLUGGED);
        end->retry_at = serial_next_try(where->place, now);
    } else if (lane == 1) {
        pair_tell(&self->line, lane, was_reset ? OTSC_CHUNK_RESET : OTSC_CHUNK_CLOSED);
    } else {
        pair_tell(&self->line, lane, OTSC_CHUNK_SETTLE);
        end->retry_at = now + REDIAL_MS * OTSC_NS_PER_MS;
    }
}

// A client that has closed looks like one that has half-closed and waits for its reply, so it keeps
// the line until that has come or the time-out has passed.
static int64_t release_time(const relay *self, size_t lane) {
    const relay_end *end = &self->ends[lane];
    const bool newcomer_waits = room_next(&end->room) != NULL;
    const int64_t asked = self->line.sides[lane].active_at;
    const int64_t answered = self->line.sides[other_lane(lane)].active_at;
    if (side_has_backlog(&self->line.sides[other_lane(lane)])) {
        return OTSC_NEVER;
    }
    if (asked > 0 && answered < asked) {
        return asked + self->settings.timeout_ns;
    }
    if (newcomer_waits && answered < end->finished_at) {
        return end->finished_at;
    }
    return answered + (newcomer_waits ? REPLY_OVER_MS * OTSC_NS_PER_MS : self->settings.timeout_ns);
}

static void follow_departure(relay *self, size_t lane, int64_t now) {
    const pair_side *side = &self->line.sides[lane];
    relay_end *end = &self->ends[lane];
    if (side->has_finished && end->finished_at == 0) {
        end->finished_at = now;
    }
    // A display that has closed will not answer, so nothing is gained by keeping it.
    if (side->is_lost || (side->has_finished && (lane == 1 || now >= release_time(self, lane)))) {
        lose_side(self, lane, now);
    }
}

// What the last client sent goes out first.
static bool has_free_place(const relay *self, size_t lane) {
    const pair_side *side = &self->line.sides[lane];
    return side->wire == NULL && !side_has_backlog(side) &&
           room_next(&self->ends[lane].room) != NULL;
}

static void take_client(relay *self, size_t lane, const loop *turn) {
    const pair_side *side = &self->line.sides[lane];
    relay_end *end = &self->ends[lane];
    end->room.turn_is_near = side->wire == NULL || side->has_finished;
    room_step(&end->room, turn);
    if (has_free_place(self, lane) && loop_now(turn) >= end->reserved_until) {
        room_seat(&end->room, &self->line, lane, loop_now(turn));
    }
}

// The display is connected to when there is something to send; a controller's host is kept up.
static void dial(relay *self, size_t lane, const loop *turn) {
    pair_side *side = &self->line.sides[lane];
    relay_end *end = &self->ends[lane];
    const bool needed = lane == 1 && side_has_backlog(&self->line.sides[0]);
    if (side->wire == NULL && side->dial.address == NULL &&
        (needed || loop_now(turn) >= end->retry_at)) {
        tcp_dial_start(&side->dial, &end->target, loop_now(turn));
        end->retry_at = OTSC_NEVER;
    }
    if (!relay_connect(self, &self->line, lane, turn) && lane == 0) {
        end->retry_at = loop_now(turn) + REDIAL_MS * OTSC_NS_PER_MS;
    }
}

static void reopen(relay *self, size_t lane, int64_t now) {
    pair_side *side = &self->line.sides[lane];
    const endpoint *where = &self->settings.ends[lane];
    if (side->wire != NULL || now < self->ends[lane].retry_at) {
        return;
    }
    port_error unused;
    side->wire = port_open(where, &self->settings.options, &unused);
    self->ends[lane].retry_at = serial_next_try(where->place, now);
    if (side->wire != NULL) {
        pair_tell(&self->line, lane, OTSC_CHUNK_REPLUGGED);
    }
}

// As on a cut cable: a command that arrived minutes late would do more harm than a lost one.
static void drop_undeliverable(relay *self, size_t lane, int64_t now) {
    const pair_side *side = &self->line.sides[lane];
    pair_side *sender = &self->line.sides[other_lane(lane)];
    relay_end *end = &self->ends[lane];
    if (side->wire != NULL) {
        end->told_of_loss = false;
    } else if (side->dial.address == NULL && side_has_backlog(sender)) {
        sender->forwarded = sender->input.size;
        if (now < end->reserved_until) {
            const int64_t over = now + REPLY_OVER_MS * OTSC_NS_PER_MS;
            end->reserved_until = over < end->reserved_at_most ? over : end->reserved_at_most;
        }
        if (!end->told_of_loss) {
            notify(&self->notices, "nothing is connected at %s, so bytes for it are only shown",
                   end->name);
        }
        end->told_of_loss = true;
    }
}

static int64_t sweep_time(const relay_end *end) {
    return end->unread_since != 0 ? end->unread_since + UNREAD_MS * OTSC_NS_PER_MS : OTSC_NEVER;
}

// A pty would keep bytes for the next program that opens it, where a real port loses them.
static void sweep_pty(relay *self, size_t lane, int64_t now) {
    relay_end *end = &self->ends[lane];
    port *wire = self->line.sides[lane].wire;
    if (now >= sweep_time(end)) {
        const pty_unread left = wire != NULL ? port_drop_unread(wire) : PTY_ALL_READ;
        end->unread_since = left == PTY_HAS_READER ? now : 0;
        if (left == PTY_DROPPED && !end->told_of_unread) {
            notify(&self->notices, "no program has %s open, so bytes for it are only shown",
                   end->name);
        }
        end->told_of_unread = left == PTY_DROPPED;
    }
    if (end->unread_since == 0 && self->line.sides[other_lane(lane)].active_at == now) {
        end->unread_since = now;
    }
}

static void prepare(void *context, loop *turn) {
    const relay *self = context;
    pair_prepare(&self->line, turn);
    for (size_t lane = 0; lane < OTSC_LANES; lane++) {
        const relay_end *end = &self->ends[lane];
        const pair_side *side = &self->line.sides[lane];
        if (end->room.listener != NULL) {
            room_prepare(&end->room, turn);
            loop_wake_at(turn, has_free_place(self, lane) ? end->reserved_until : OTSC_NEVER);
        } else if (side->wire == NULL) {
            loop_wake_at(turn, end->retry_at);
        }
        loop_wake_at(turn, sweep_time(end));
        if (side->has_finished) {
            loop_wake_at(turn, release_time(self, lane));
        }
    }
}

static bool step(void *context, const loop *turn) {
    relay *self = context;
    pair_forward(&self->line, turn);
    bool can_go_on = true;
    for (size_t lane = 0; lane < OTSC_LANES; lane++) {
        const endpoint_kind kind = self->settings.ends[lane].kind;
        follow_departure(self, lane, loop_now(turn));
        if (kind == ENDPOINT_LISTEN) {
            take_client(self, lane, turn);
        } else if (kind == ENDPOINT_TCP) {
            dial(self, lane, turn);
        } else {
            reopen(self, lane, loop_now(turn));
            can_go_on &= self->ends[lane].retry_at != OTSC_NEVER;
        }
        if (kind == ENDPOINT_PTY) {
            sweep_pty(self, lane, loop_now(turn));
        }
        drop_undeliverable(self, lane, loop_now(turn));
    }
    return can_go_on;
}

watcher relay_line_watcher(relay *self) { return (watcher){prepare, step, self}; }

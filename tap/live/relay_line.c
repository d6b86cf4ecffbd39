// The relay as one line whose ends come and go: clients take turns, hosts are connected to again,
// and adapters are reopened.
#include "live/relay_parts.h"

enum {
    REDIAL_MS = 1000,
    // After this silence a reply is over, at any usual rate and through any adapter.
    REPLY_OVER_MS = 50,
};

static void lose_side(relay *self, size_t lane, int64_t now) {
    const endpoint *where = &self->settings.ends[lane];
    relay_end *end = &self->ends[lane];
    const bool was_reset = self->line.sides[lane].is_lost;
    pair_drop_side(&self->line, lane);
    end->finished_at = 0;
    end->newcomer_waits = false;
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
    const int64_t asked = self->line.sides[lane].active_at;
    const int64_t answered = self->line.sides[other_lane(lane)].active_at;
    if (side_has_backlog(&self->line.sides[other_lane(lane)])) {
        return OTSC_NEVER;
    }
    if (asked > 0 && answered < asked) {
        return asked + self->settings.timeout_ns;
    }
    if (end->newcomer_waits && answered < end->finished_at) {
        return end->finished_at;
    }
    return answered +
           (end->newcomer_waits ? REPLY_OVER_MS * OTSC_NS_PER_MS : self->settings.timeout_ns);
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

static void take_client(relay *self, size_t lane, const loop *turn) {
    pair_side *side = &self->line.sides[lane];
    relay_end *end = &self->ends[lane];
    const bool is_called = loop_ready(turn, port_fd(end->listener)) != 0;
    if (side->wire == NULL && is_called) {
        side->wire = port_accept(end->listener);
        side->active_at = 0;
    } else if (is_called) {
        end->newcomer_waits = true;
        end->retry_at = loop_now(turn) + REDIAL_MS * OTSC_NS_PER_MS;
    }
    if (end->newcomer_waits && loop_now(turn) >= end->retry_at) {
        notify(&self->notices, "another client waits until %s has left: %s serves one at a time",
               port_name(side->wire), end->name);
        end->retry_at = OTSC_NEVER;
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
static void drop_undeliverable(relay *self, size_t lane) {
    const pair_side *side = &self->line.sides[lane];
    pair_side *sender = &self->line.sides[other_lane(lane)];
    relay_end *end = &self->ends[lane];
    if (side->wire != NULL) {
        end->told_of_loss = false;
    } else if (side->dial.address == NULL && side_has_backlog(sender)) {
        sender->forwarded = sender->input.size;
        if (!end->told_of_loss) {
            notify(&self->notices, "nothing is connected at %s, so bytes for it are only shown",
                   end->name);
        }
        end->told_of_loss = true;
    }
}

static void prepare(void *context, loop *turn) {
    const relay *self = context;
    pair_prepare(&self->line, turn);
    for (size_t lane = 0; lane < OTSC_LANES; lane++) {
        const relay_end *end = &self->ends[lane];
        const pair_side *side = &self->line.sides[lane];
        if (end->listener != NULL && !end->newcomer_waits) {
            loop_watch(turn, port_fd(end->listener), WAIT_READ);
        } else if (side->wire == NULL || end->newcomer_waits) {
            loop_wake_at(turn, end->retry_at);
        }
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
        drop_undeliverable(self, lane);
    }
    return can_go_on;
}

watcher relay_line_watcher(relay *self) { return (watcher){prepare, step, self}; }

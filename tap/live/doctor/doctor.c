// Carries the search's probes and their replies, and connects again when the far end closes.
#include "live/doctor/doctor.h"

#include "base/memory.h"

#include <errno.h>
#include <stdlib.h>

enum {
    OUR_LANE = 0,
    FAR_LANE = 1,
    // A server that greets, negotiates or is busy says so within this time.
    LISTEN_FIRST_MS = 100,
    REDIAL_MS = 200,
    // A display that has just lost its one client may need a moment before it takes the next.
    FIRST_CONNECTION_MS = 500,
    WRITE_PATIENCE_S = 2,
};

struct doctor {
    search *finder;
    search_limits limits;
    chunk_sink sink;
    progress_hook progress;
    tcp_target target;
    tcp_dial dial;
    port *wire; // NULL between connections
    void *link;
    uint32_t baud; // 0 if the adapter would not take the last one asked for
    int64_t wake_at;
    int64_t usable_at;
    int64_t troubled_since; // OTSC_NEVER while connections can be used
    size_t probes;          // on this connection
    bool heard_since_probe;
    link_history history;
};

doctor *doctor_open(const endpoint *where, const search_limits *limits, search *finder) {
    doctor *self = must_allocate(1, sizeof *self);
    port_error *error = &self->history.error;
    self->finder = finder;
    self->limits = *limits;
    self->troubled_since = OTSC_NEVER;
    if (limits->serial) {
        self->baud = limits->baud != 0 ? limits->baud : OTSC_BAUD_USUAL;
        self->wire = port_open(where, &(port_options){.baud = self->baud}, error);
    }
    const int connect_ms = (int)(limits->patience_ns / OTSC_NS_PER_MS);
    if (limits->serial ? self->wire == NULL
                       : !tcp_resolve(&self->target, where, connect_ms, error)) {
        self->history.trouble = TROUBLE_OPENING;
    }
    return self;
}

static void feed(const doctor *self, otsc_chunk chunk) {
    chunk.stamp = clock_stamp();
    self->sink.feed(self->sink.context, self->link, &chunk);
}

static void open_link(doctor *self) {
    const link_info info = port_link_info(self->wire, OTSC_COMMAND);
    self->link = self->sink.open(self->sink.context, &info);
}

static void end_link(doctor *self) {
    if (self->link != NULL) {
        self->sink.end(self->sink.context, self->link);
    }
    self->link = NULL;
}

void doctor_stop(doctor *self) {
    end_link(self);
    tcp_dial_cancel(&self->dial);
    port_close(self->wire);
    self->wire = NULL;
}

static void try_again_or_give_up(doctor *self, link_trouble trouble, int64_t now) {
    const bool has_worked = search_outcome(self->finder)->count > 0 || self->probes > 0 ||
                            self->history.closes_unanswered;
    const int64_t patience =
        has_worked ? self->limits.patience_ns : FIRST_CONNECTION_MS * OTSC_NS_PER_MS;
    self->troubled_since = now < self->troubled_since ? now : self->troubled_since;
    self->wake_at = now + REDIAL_MS * OTSC_NS_PER_MS;
    if (now - self->troubled_since >= patience ||
        (!has_worked && self->history.error.code == ETIMEDOUT)) {
        self->history.trouble = trouble;
    }
}

static void follow_dial(doctor *self, int64_t now) {
    if (self->dial.address == NULL && now >= self->wake_at) {
        tcp_dial_start(&self->dial, &self->target, now);
    }
    if (self->dial.address == NULL) {
        return;
    }
    self->wire = port_of_dial(&self->dial, now, &self->history.error);
    if (self->wire != NULL) {
        self->history.was_connected = true;
        self->probes = 0;
        self->usable_at = self->wake_at = now + LISTEN_FIRST_MS * OTSC_NS_PER_MS;
        open_link(self);
    } else if (self->dial.address == NULL) {
        char name[TCP_NAME_MAX];
        const endpoint *where = &self->target.where;
        const link_info info = {.name = tcp_name(where->place, where->port, name),
                                .address = where->place,
                                .traits = {.lane0 = OTSC_COMMAND, .tcp = true}};
        self->link = self->sink.open(self->sink.context, &info);
        feed(self, port_connect_news(self->history.error.code));
        end_link(self);
        try_again_or_give_up(self, TROUBLE_CONNECTING, now);
    }
}

static void lose_wire(doctor *self, port_status status, int64_t now) {
    const otsc_chunk_kind ending = status == PORT_CLOSED ? OTSC_CHUNK_CLOSED : OTSC_CHUNK_RESET;
    feed(self, (otsc_chunk){.kind = self->limits.serial ? OTSC_CHUNK_UNPLUGGED : ending,
                            .lane = FAR_LANE});
    if (self->limits.serial) {
        self->history.trouble = TROUBLE_LOST;
        port_fail(&self->history.error, EIO, "%s went away; was the adapter unplugged?",
                  port_name(self->wire));
    } else if (self->probes == 0) {
        try_again_or_give_up(self, TROUBLE_HANGING_UP, now);
    } else {
        self->wake_at = now;
        self->history.closes_after_reply |= self->heard_since_probe;
        self->history.closes_unanswered |= !self->heard_since_probe;
        if (self->probes > 1 && !self->heard_since_probe) {
            search_repeat(self->finder);
        }
    }
    doctor_stop(self);
}

// A link has one rate, so that a recording tells at which each byte was read.
static bool change_rate(doctor *self, uint32_t baud) {
    if (self->limits.serial && baud != self->baud) {
        port_error unused;
        end_link(self);
        self->baud = port_set_baud(self->wire, baud, &unused) ? baud : 0;
        open_link(self);
    }
    return baud == self->baud;
}

static void send_probe(doctor *self, const search_step *step, int64_t now) {
    if (!change_rate(self, step->baud)) {
        return;
    }
    if (self->probes++ == 0) {
        feed(self, (otsc_chunk){.kind = OTSC_CHUNK_SETTLE, .lane = FAR_LANE}); // a greeting
    }
    self->heard_since_probe = false;
    self->troubled_since = OTSC_NEVER;
    feed(self, (otsc_chunk){.lane = OUR_LANE, .bytes = step->bytes, .size = step->size});
    const port_status status =
        port_send(self->wire, step->bytes, step->size, now + WRITE_PATIENCE_S * OTSC_NS_PER_S);
    if (status == PORT_AGAIN) {
        self->history.trouble = TROUBLE_LOST;
        port_fail(&self->history.error, EIO, "%s takes no more bytes", port_name(self->wire));
    } else if (status != PORT_OK) {
        lose_wire(self, status, now);
    } else if (step->planned != NULL) {
        self->progress.sent(self->progress.context, step->planned);
    }
}

static void receive(doctor *self, int64_t now) {
    line_input heard;
    const port_status status = port_read(self->wire, &heard);
    self->heard_since_probe |= heard.size > 0;
    port_feed(&self->sink, self->link, FAR_LANE, clock_stamp(), &heard);
    if (status == PORT_CLOSED || status == PORT_LOST) {
        lose_wire(self, status, now);
    }
}

static void prepare(void *context, loop *turn) {
    const doctor *self = context;
    if (self->dial.address != NULL) {
        loop_watch(turn, self->dial.fd, WAIT_WRITE);
        loop_wake_at(turn, self->dial.deadline);
        return;
    }
    loop_watch(turn, self->wire != NULL ? port_fd(self->wire) : -1, WAIT_READ);
    loop_wake_at(turn, self->wake_at);
}

static bool step(void *context, const loop *turn) {
    doctor *self = context;
    const int64_t now = loop_now(turn);
    if (self->wire == NULL) {
        follow_dial(self, now);
    } else if (loop_ready(turn, port_fd(self->wire)) != 0) {
        receive(self, now);
    }
    self->sink.advance(self->sink.context, clock_stamp());
    if (self->wire != NULL && now >= self->usable_at) {
        const search_step next = search_next(self->finder, clock_steady());
        if (next.action == SEARCH_DONE) {
            return false;
        }
        self->wake_at = next.action == SEARCH_WAIT ? next.until : now;
        if (next.action == SEARCH_SEND) {
            send_probe(self, &next, now);
        }
    }
    return self->history.trouble == TROUBLE_NONE;
}

watcher doctor_start(doctor *self, chunk_sink sink, progress_hook progress) {
    self->sink = sink;
    self->progress = progress;
    if (self->wire != NULL) {
        open_link(self);
    }
    return (watcher){prepare, step, self};
}

const link_history *doctor_history(const doctor *self) { return &self->history; }

void doctor_free(doctor *self) {
    doctor_stop(self);
    free(self);
}

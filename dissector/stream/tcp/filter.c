// Holds a connection's first chunks, and decides by its ports and bytes whether it is ours.
#include "stream/tcp/filter.h"

#include "core/frame/frame.h"
#include "core/frame/heuristic.h"
#include "stream/bytes.h"
#include "stream/ends.h"

tcp_filter filter_for(const tcp_host *host, const link_ends *ends, bool from_start) {
    return (tcp_filter){.ends = *ends,
                        .from_start = from_start,
                        .claims = {host->claim_of(host->sink.context, ends->port[0]),
                                   host->claim_of(host->sink.context, ends->port[1])}};
}

// A caller's own port means nothing.
static bool on_shared_port(const tcp_filter *self) {
    return self->claims[1] == PORT_SHARED || (self->claims[0] == PORT_SHARED && !self->from_start);
}

static bool on_forced_port(const tcp_filter *self) {
    return self->claims[0] == PORT_FORCED || self->claims[1] == PORT_FORCED;
}

// A serial server may well call the controller, so a frame's header counts for more than the SYN.
static uint8_t controller_side(const tcp_filter *self, const otsc_chunk *first) {
    const uint16_t *ports = self->ends.port;
    if (ports[0] != ports[1] &&
        (ports[1] == OTSC_TCP_PORT || (ports[0] == OTSC_TCP_PORT && !self->from_start))) {
        return ports[0] == OTSC_TCP_PORT;
    }
    const otsc_direction kind =
        first->bytes != NULL ? otsc_likely_sender(first->bytes, first->size) : OTSC_NO_DIRECTION;
    if (kind != OTSC_NO_DIRECTION) {
        return kind == OTSC_COMMAND ? first->lane : first->lane ^ 1U;
    }
    if (self->from_start) {
        return 0;
    }
    const bool forced = self->claims[0] == PORT_FORCED;
    return forced != (self->claims[1] == PORT_FORCED) ? forced : ports[0] < ports[1];
}

static void note(const tcp_host *host, tcp_note what, uint64_t number, uint16_t port) {
    host->note(host->sink.context, what, number, port);
}

// Whether this end is a known display; with `learn` it becomes one, if there is room.
static bool recall_display(filter_context *shared, const tcp_filter *self, unsigned side,
                           bool learn) {
    enum { PROBES = 16, MASK = (1 << FILTER_DISPLAY_BITS) - 1 };
    const uint64_t hash = end_hash(&self->ends, side, 1) | 1U;
    for (size_t probe = 0; probe < PROBES; probe++) {
        uint64_t *slot = &shared->displays[((hash >> (64 - FILTER_DISPLAY_BITS)) + probe) & MASK];
        if (*slot == 0 && learn) {
            *slot = hash;
        }
        if (*slot == 0 || *slot == hash) {
            return *slot == hash;
        }
    }
    return false;
}

static void orient(tcp_filter *self, const otsc_chunk *first) {
    if (!self->oriented) {
        self->controller = controller_side(self, first);
        self->oriented = true;
    }
}

static void open_link(filter_context *shared, tcp_filter *self, const otsc_chunk *first) {
    orient(self, first);
    const link_info info = {
        .ends = ends_from_side(&self->ends, self->controller),
        .traits = {.lane0 = OTSC_COMMAND,
                   .tcp = true,
                   .shows_acks = true,
                   .start = self->from_start ? OTSC_START_CLEAN : OTSC_START_MIDSTREAM,
                   .both_sides = self->seen[0] && self->seen[1]},
    };
    self->link = shared->host->sink.open(shared->host->sink.context, &info);
}

static void let_through(filter_context *shared, tcp_filter *self, const otsc_chunk *chunk) {
    if (self->link == NULL) {
        open_link(shared, self, chunk);
    }
    otsc_chunk turned = *chunk;
    turned.lane ^= self->controller;
    shared->host->sink.feed(shared->host->sink.context, self->link, &turned);
}

static void let_held_through(void *shared, void *self, const otsc_chunk *chunk) {
    let_through(shared, self, chunk);
}

static void drop_held(filter_context *shared, tcp_filter *self) {
    held_release(&shared->store, &self->held, NULL, NULL, NULL);
}

static void admit(filter_context *shared, tcp_filter *self) {
    self->verdict = TCP_OURS;
    held_release(&shared->store, &self->held, let_held_through, shared, self);
}

static void turn_away(filter_context *shared, tcp_filter *self, tcp_verdict verdict) {
    self->verdict = verdict;
    note(shared->host, TCP_NOTE_FOREIGN,
         self->held != NULL ? self->held->size[0] + self->held->size[1] : 0,
         self->ends.port[controller_side(self, &(otsc_chunk){0}) ^ 1U]);
    drop_held(shared, self);
}

// Whether the bytes, after those that are held, show that the connection is ours.
static bool shows_ours(filter_context *shared, tcp_filter *self, const otsc_chunk *chunk) {
    const size_t size = held_append_bytes(&shared->store, &self->held, chunk);
    const size_t before = self->held->size[chunk->lane];
    const uint8_t *bytes = self->held->bytes[chunk->lane];
    const size_t from = before - smaller(before, OTSC_FRAME_MAX);
    if (otsc_holds_frame(bytes + from, size - from)) {
        orient(self, &(otsc_chunk){.lane = chunk->lane, .bytes = bytes, .size = size});
        recall_display(shared, self, self->controller ^ 1U, true);
        return true;
    }
    if (!on_shared_port(self) || before >= OTSC_HEURISTIC_MISTAKE_BYTES) {
        return false;
    }
    // On our own port something less than a frame is enough.
    const otsc_sign sign = otsc_strongest_sign(bytes, smaller(size, OTSC_HEURISTIC_MISTAKE_BYTES));
    return sign == OTSC_SIGN_PARTIAL ? otsc_may_begin_frame(bytes[0]) : sign != OTSC_SIGN_NOTHING;
}

static bool has_spoken(const tcp_filter *self) { return self->spoke[0] || self->spoke[1]; }

// Nothing has shown what it is. On our port, one of which the capture lost every byte is ours.
static void decide_by_default(filter_context *shared, tcp_filter *self) {
    if (has_spoken(self) || !on_shared_port(self)) {
        turn_away(shared, self, TCP_UNLIKELY);
    } else if (self->held != NULL && self->held->has_gap) {
        admit(shared, self);
    } else {
        drop_held(shared, self);
    }
}

static void decide(filter_context *shared, tcp_filter *self, const otsc_chunk *chunk) {
    const bool forced = on_forced_port(self);
    const bool is_first = chunk->kind == OTSC_CHUNK_BYTES &&
                          (self->held == NULL || self->held->size[chunk->lane] == 0);
    const bool is_failed_call =
        (chunk->kind == OTSC_CHUNK_REFUSED || chunk->kind == OTSC_CHUNK_RESET) &&
        on_shared_port(self) && !has_spoken(self);
    if (!forced && is_first && otsc_begins_foreign(chunk->bytes, chunk->size)) {
        turn_away(shared, self, TCP_FOREIGN);
    } else if (forced || is_failed_call || recall_display(shared, self, 1, false) ||
               recall_display(shared, self, 0, false) ||
               (chunk->kind == OTSC_CHUNK_BYTES && shows_ours(shared, self, chunk))) {
        admit(shared, self);
    } else if (!held_add(&shared->store, &self->held, chunk)) {
        decide_by_default(shared, self);
    }
}

static void reconsider(filter_context *shared, tcp_filter *self, const otsc_chunk *chunk) {
    if (otsc_header_kind(chunk->bytes[0]) != OTSC_NO_DIRECTION &&
        otsc_holds_frame(chunk->bytes, smaller(chunk->size, OTSC_FRAME_MAX))) {
        self->verdict = TCP_OURS;
        self->from_start = false;
        orient(self, chunk);
        note(shared->host, TCP_NOTE_OURS_LATE, chunk->stamp.packet,
             self->ends.port[self->controller ^ 1U]);
    }
}

static inline void route(filter_context *shared, tcp_filter *self, const otsc_chunk *chunk) {
    const bool is_bytes = chunk->kind == OTSC_CHUNK_BYTES;
    if (self->verdict == TCP_UNDECIDED) {
        decide(shared, self, chunk);
    } else if (self->verdict == TCP_UNLIKELY && is_bytes) {
        reconsider(shared, self, chunk);
    }
    if (self->verdict == TCP_OURS) {
        let_through(shared, self, chunk);
    } else if (self->verdict != TCP_UNDECIDED && is_bytes) {
        note(shared->host, TCP_NOTE_FOREIGN_BYTES, chunk->size, 0);
    }
}

static void route_data(void *shared, void *filter, const otsc_chunk *chunk) {
    tcp_filter *self = filter;
    if (chunk->kind != OTSC_CHUNK_BYTES || self->uses_telnet != TELNET_BOTH) {
        if (chunk->kind != OTSC_CHUNK_ACKED && chunk->kind != OTSC_CHUNK_RESENT) {
            self->telnet[chunk->lane] = TELNET_DATA;
            route(shared, self, chunk);
        } else {
            filter_tell_delivery(shared, self, chunk->kind);
        }
        return;
    }
    const uint8_t *end = chunk->bytes + chunk->size;
    otsc_chunk data = *chunk;
    while ((data.size = telnet_next_data(&self->telnet[chunk->lane], &data.bytes, end)) > 0) {
        route(shared, self, &data);
        data.bytes += data.size;
    }
}

static uint8_t likely_controller(const tcp_filter *self) {
    return self->oriented ? self->controller : controller_side(self, &(otsc_chunk){0});
}

// What holds once this chunk has come. A controller may send one command before it reads the offer.
static telnet_use telnet_use_after(const tcp_filter *self, const otsc_chunk *chunk) {
    const telnet_use before = self->uses_telnet;
    if (before == TELNET_BOTH || chunk->kind != OTSC_CHUNK_BYTES) {
        return before == TELNET_OFFERED ? TELNET_SERVER_ALONE : before;
    }
    const uint8_t controller = likely_controller(self);
    const bool at_start = self->from_start && !self->spoke[chunk->lane];
    if (chunk->lane == controller) {
        if (telnet_is_announced(chunk->bytes, chunk->size, at_start || before != TELNET_NOBODY)) {
            return TELNET_BOTH;
        }
    } else if (before == TELNET_NOBODY &&
               telnet_is_announced(chunk->bytes, chunk->size, at_start)) {
        // In mid-connection only RFC 2217 is believed, and the controller has agreed to that.
        if (!at_start) {
            return TELNET_BOTH;
        }
        return self->spoke[controller] && telnet_has_data(chunk->bytes, chunk->size)
                   ? TELNET_SERVER_ALONE
                   : TELNET_OFFERED;
    }
    return before == TELNET_OFFERED && self->spoke[controller] ? TELNET_SERVER_ALONE : before;
}

static void set_telnet_use(filter_context *shared, tcp_filter *self, telnet_use use) {
    const bool ends_wait = self->uses_telnet == TELNET_OFFERED && use != TELNET_OFFERED;
    self->uses_telnet = use;
    if (ends_wait) {
        held_release(&shared->store, &self->held, route_data, shared, self);
    }
}

// Not inlined, so that the usual case below saves no registers.
__attribute__((noinline)) static void examine(filter_context *shared, tcp_filter *self,
                                              const otsc_chunk *chunk) {
    if (self->uses_telnet != TELNET_NOBODY ||
        (chunk->kind == OTSC_CHUNK_BYTES && chunk->bytes[0] == TELNET_IAC)) {
        set_telnet_use(shared, self, telnet_use_after(self, chunk));
    }
    self->spoke[chunk->lane] |= chunk->kind == OTSC_CHUNK_BYTES;
    if (self->uses_telnet == TELNET_OFFERED) {
        if (self->verdict <= TCP_OURS && held_add(&shared->store, &self->held, chunk)) {
            return;
        }
        set_telnet_use(shared, self, TELNET_SERVER_ALONE);
    }
    route_data(shared, self, chunk);
}

void filter_feed(filter_context *shared, tcp_filter *self, const otsc_chunk *chunk) {
    if (self->link != NULL && self->controller == 0 && self->uses_telnet == TELNET_NOBODY &&
        chunk->kind == OTSC_CHUNK_BYTES && chunk->bytes[0] != TELNET_IAC) {
        self->spoke[chunk->lane] = true;
        shared->host->sink.feed(shared->host->sink.context, self->link, chunk);
    } else {
        examine(shared, self, chunk);
    }
}

void filter_tell_delivery(filter_context *shared, tcp_filter *self, otsc_chunk_kind kind) {
    otsc_chunk news = {.kind = kind, .stamp = {OTSC_NO_TIME, 0}};
    if (self->held != NULL) {
        news.lane = self->controller;
        held_add(&shared->store, &self->held, &news);
    } else if (self->link != NULL) {
        shared->host->sink.feed(shared->host->sink.context, self->link, &news);
    }
}

void filter_decide_now(filter_context *shared, tcp_filter *self) {
    if (self->uses_telnet == TELNET_OFFERED) {
        set_telnet_use(shared, self, TELNET_SERVER_ALONE);
    }
    if (self->verdict == TCP_UNDECIDED) {
        decide_by_default(shared, self);
    }
}

void filter_feed_alone(filter_context *shared, tcp_filter *self, const otsc_chunk *chunk) {
    if (self->verdict != TCP_OURS || self->held != NULL) {
        filter_feed(shared, self, chunk);
        return;
    }
    tcp_filter alone = *self;
    alone.link = NULL;
    alone.from_start = alone.seen[0] = false;
    examine(shared, &alone, chunk);
    filter_close(shared, &alone);
}

bool filter_expects_display(filter_context *shared, const tcp_filter *self) {
    return on_shared_port(self) || on_forced_port(self) || recall_display(shared, self, 1, false);
}

void filter_see_side(filter_context *shared, tcp_filter *self, uint8_t side, otsc_stamp stamp) {
    self->seen[side] = true;
    if (self->link != NULL) {
        let_through(shared, self,
                    &(otsc_chunk){OTSC_CHUNK_BYTES, side, stamp, (const uint8_t *)"", 0});
    }
}

void filter_close(filter_context *shared, tcp_filter *self) {
    filter_decide_now(shared, self);
    sink_end(&shared->host->sink, &self->link);
    self->from_start = false;
}

// Holds a connection's first chunks, and decides by its ports and bytes whether it is ours.
#include "stream/tcp/filter.h"

#include "core/frame/frame.h"
#include "core/frame/heuristic.h"
#include "stream/bytes.h"
#include "stream/ends.h"

typedef struct {
    otsc_chunk chunk;
    void *origin;
} held_chunk;

typedef struct held_chunks {
    uint8_t *bytes[OTSC_LANES];
    size_t size[OTSC_LANES];
    held_chunk *chunks; // their bytes follow each other in `bytes`
    size_t count;
    bool has_gap;
} held_chunks;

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
        first->bytes != NULL ? otsc_header_kind(first->bytes[0]) : OTSC_NO_DIRECTION;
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

static size_t memory_of(const held_chunks *held) {
    return held->size[0] + held->size[1] + held->count * sizeof(held_chunk);
}

static void drop_held(filter_context *shared, tcp_filter *self) {
    const tcp_host *host = shared->host;
    if (self->held != NULL) {
        shared->held_memory -= memory_of(self->held);
        host->memory.release(self->held->bytes[0]);
        host->memory.release(self->held->bytes[1]);
        host->memory.release(self->held->chunks);
        host->memory.release(self->held);
        self->held = NULL;
    }
}

static void admit(filter_context *shared, tcp_filter *self) {
    const held_chunks *held = self->held;
    void *origin = shared->host->origin;
    size_t offset[OTSC_LANES] = {0};
    self->verdict = TCP_OURS;
    for (size_t i = 0; held != NULL && i < held->count; i++) {
        otsc_chunk chunk = held->chunks[i].chunk;
        shared->host->origin = held->chunks[i].origin;
        if (chunk.kind == OTSC_CHUNK_BYTES) {
            chunk.bytes = held->bytes[chunk.lane] + offset[chunk.lane];
            offset[chunk.lane] += chunk.size;
        }
        let_through(shared, self, &chunk);
    }
    shared->host->origin = origin;
    drop_held(shared, self);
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
    held_chunks *held = self->held;
    const size_t before = held->size[chunk->lane];
    const size_t size = smaller(before + chunk->size, OTSC_HEURISTIC_BYTES);
    uint8_t *bytes = shared->host->memory.resize(held->bytes[chunk->lane], size, 1);
    held->bytes[chunk->lane] = bytes;
    memcpy(bytes + before, chunk->bytes, size - before);
    const size_t from = before - smaller(before, OTSC_FRAME_MAX);
    if (otsc_strongest_sign(bytes + from, size - from) == OTSC_SIGN_FRAME) {
        orient(self, &(otsc_chunk){.lane = chunk->lane, .bytes = bytes});
        recall_display(shared, self, self->controller ^ 1U, true);
        return true;
    }
    if (!on_shared_port(self) || before >= OTSC_HEURISTIC_MISTAKE_BYTES) {
        return false;
    }
    // On our own port something less than a frame is enough.
    const otsc_sign sign = otsc_strongest_sign(bytes, smaller(size, OTSC_HEURISTIC_MISTAKE_BYTES));
    return sign == OTSC_SIGN_PARTIAL ? otsc_header_kind(bytes[0]) != OTSC_NO_DIRECTION
                                     : sign != OTSC_SIGN_NOTHING;
}

static bool has_spoken(const tcp_filter *self) { return self->spoke[0] || self->spoke[1]; }

// Nothing has shown what it is. On our port, one of which the capture lost every byte is ours.
void filter_decide_now(filter_context *shared, tcp_filter *self) {
    if (self->verdict != TCP_UNDECIDED) {
        return;
    }
    if (has_spoken(self) || !on_shared_port(self)) {
        turn_away(shared, self, TCP_UNLIKELY);
    } else if (self->held != NULL && self->held->has_gap) {
        admit(shared, self);
    } else {
        drop_held(shared, self);
    }
}

static void hold(filter_context *shared, tcp_filter *self, const otsc_chunk *chunk) {
    held_chunks *held =
        self->held != NULL ? self->held : shared->host->memory.allocate(1, sizeof *held);
    const size_t size = chunk->kind == OTSC_CHUNK_BYTES ? chunk->size : 0;
    self->held = held;
    if (size > 0 && shows_ours(shared, self, chunk)) {
        admit(shared, self);
    } else if (held->count == FILTER_HELD_CHUNKS_MAX ||
               held->size[chunk->lane] + size > OTSC_HEURISTIC_BYTES ||
               (shared->held_memory > FILTER_HELD_TOTAL &&
                memory_of(held) + size > FILTER_HELD_SHARE)) {
        filter_decide_now(shared, self);
    } else {
        if ((held->count & (held->count + 1)) == 0) { // full: it has room for 1, 3, 7 and so on
            held->chunks = shared->host->memory.resize(held->chunks, 2 * held->count + 1,
                                                       sizeof *held->chunks);
        }
        held->chunks[held->count++] = (held_chunk){*chunk, shared->host->origin};
        held->size[chunk->lane] += size;
        shared->held_memory += size + sizeof(held_chunk);
        held->has_gap |= chunk->kind == OTSC_CHUNK_GAP;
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
               recall_display(shared, self, 0, false)) {
        admit(shared, self);
    } else {
        hold(shared, self, chunk);
    }
}

static void reconsider(filter_context *shared, tcp_filter *self, const otsc_chunk *chunk) {
    if (otsc_header_kind(chunk->bytes[0]) != OTSC_NO_DIRECTION &&
        otsc_strongest_sign(chunk->bytes, smaller(chunk->size, OTSC_FRAME_MAX)) ==
            OTSC_SIGN_FRAME) {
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

static void route_without_telnet(filter_context *shared, tcp_filter *self,
                                 const otsc_chunk *chunk) {
    const uint8_t *end = chunk->bytes + chunk->size;
    otsc_chunk data = *chunk;
    while ((data.size = telnet_next_data(&self->telnet[chunk->lane], &data.bytes, end)) > 0) {
        route(shared, self, &data);
        data.bytes += data.size;
    }
}

// Not inlined, so that the usual case below saves no registers.
__attribute__((noinline)) static void examine(filter_context *shared, tcp_filter *self,
                                              const otsc_chunk *chunk) {
    if (chunk->kind != OTSC_CHUNK_BYTES) {
        self->telnet[chunk->lane] = TELNET_DATA;
        route(shared, self, chunk);
        return;
    }
    if (chunk->bytes[0] == TELNET_IAC && !self->is_telnet) {
        self->is_telnet = telnet_is_announced(chunk->bytes, chunk->size,
                                              self->from_start && !self->spoke[chunk->lane]);
    }
    self->spoke[chunk->lane] = true;
    if (self->is_telnet) {
        route_without_telnet(shared, self, chunk);
    } else {
        route(shared, self, chunk);
    }
}

void filter_feed(filter_context *shared, tcp_filter *self, const otsc_chunk *chunk) {
    if (self->link != NULL && self->controller == 0 && !self->is_telnet &&
        chunk->kind == OTSC_CHUNK_BYTES && chunk->bytes[0] != TELNET_IAC) {
        self->spoke[chunk->lane] = true;
        shared->host->sink.feed(shared->host->sink.context, self->link, chunk);
    } else {
        examine(shared, self, chunk);
    }
}

void filter_feed_alone(filter_context *shared, tcp_filter *self, const otsc_chunk *chunk) {
    if (self->verdict != TCP_OURS) {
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

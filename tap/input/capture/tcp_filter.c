// Holds a connection's first chunks, and passes them on or counts them as core/admission.h decides.
#include "input/capture/tcp_filter.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "input/capture/bytes.h"
#include "input/capture/ends.h"

typedef struct held_chunks {
    uint8_t *bytes[OTSC_LANES];
    size_t size[OTSC_LANES];
    otsc_chunk *chunks; // their bytes follow each other in `bytes`
    size_t count;
    bool has_gap;
} held_chunks;

static otsc_port_claim claim_of(const input_options *options, uint16_t port) {
    for (size_t i = 0; i < options->port_count; i++) {
        if (options->ports[i] == port) {
            return OTSC_PORT_FORCED;
        }
    }
    return port == OTSC_TCP_PORT ? OTSC_PORT_SHARED : OTSC_PORT_OTHER;
}

gate gate_for(const gatekeeper *keeper, const link_ends *ends, bool from_start) {
    gate self = {.ends = *ends, .ports.from_start = from_start};
    for (size_t side = 0; side < OTSC_LANES; side++) {
        self.ports.numbers[side] = ends->port[side];
        self.ports.claims[side] = claim_of(&keeper->in->options, ends->port[side]);
    }
    return self;
}

// Whether this end is a known display; with `learn` it becomes one, if there is room.
static bool recall_display(gatekeeper *keeper, const gate *self, unsigned side, bool learn) {
    enum { PROBES = 16, MASK = (1 << GATE_DISPLAY_BITS) - 1 };
    const uint64_t hash = end_hash(&self->ends, side, 1) | 1U;
    for (size_t probe = 0; probe < PROBES; probe++) {
        uint64_t *slot = &keeper->displays[((hash >> (64 - GATE_DISPLAY_BITS)) + probe) & MASK];
        if (*slot == 0 && learn) {
            *slot = hash;
        }
        if (*slot == 0 || *slot == hash) {
            return *slot == hash;
        }
    }
    return false;
}

static void orient(gate *self, const otsc_chunk *first) {
    if (!self->oriented) {
        self->controller = otsc_controller_side(&self->ports, first);
        self->oriented = true;
    }
}

static void open_link(gatekeeper *keeper, gate *self, const otsc_chunk *first) {
    orient(self, first);
    const link_info info = {
        .ends = ends_from_side(&self->ends, self->controller),
        .traits = {.lane0 = OTSC_COMMAND,
                   .start = self->ports.from_start ? OTSC_START_CLEAN : OTSC_START_MIDSTREAM,
                   .both_sides = self->seen[0] && self->seen[1]},
    };
    self->link = context_open(keeper->in, &info);
}

static inline void let_through(gatekeeper *keeper, gate *self, const otsc_chunk *chunk) {
    if (self->link == NULL) {
        open_link(keeper, self, chunk);
    }
    if (self->controller == 0) {
        context_feed(keeper->in, self->link, chunk);
    } else {
        otsc_chunk turned = *chunk;
        turned.lane ^= 1U;
        context_feed(keeper->in, self->link, &turned);
    }
}

static void drop_held(gate *self) {
    if (self->held != NULL) {
        free(self->held->bytes[0]);
        free(self->held->bytes[1]);
        free(self->held->chunks);
        free(self->held);
        self->held = NULL;
    }
}

static void admit(gatekeeper *keeper, gate *self) {
    const held_chunks *held = self->held;
    size_t offset[OTSC_LANES] = {0};
    self->verdict = OTSC_OURS;
    for (size_t i = 0; held != NULL && i < held->count; i++) {
        otsc_chunk chunk = held->chunks[i];
        if (chunk.kind == OTSC_CHUNK_BYTES) {
            chunk.bytes = held->bytes[chunk.lane] + offset[chunk.lane];
            offset[chunk.lane] += chunk.size;
        }
        let_through(keeper, self, &chunk);
    }
    drop_held(self);
}

static void note_foreign_port(input_stats *stats, uint16_t port) {
    for (size_t i = 0; i < INPUT_FOREIGN_PORTS_MAX && stats->foreign_ports[i] != port; i++) {
        if (stats->foreign_ports[i] == 0) {
            stats->foreign_ports[i] = port;
            return;
        }
    }
}

static void turn_away(gatekeeper *keeper, gate *self, otsc_tcp_claim verdict) {
    input_stats *stats = &keeper->in->stats;
    self->verdict = verdict;
    stats->foreign_connections++;
    stats->foreign_bytes += self->held != NULL ? self->held->size[0] + self->held->size[1] : 0;
    note_foreign_port(stats,
                      self->ends.port[otsc_controller_side(&self->ports, &(otsc_chunk){0}) ^ 1U]);
    drop_held(self);
}

// Whether the bytes, after those that are held, show that the connection is ours.
static bool shows_ours(gatekeeper *keeper, gate *self, const otsc_chunk *chunk) {
    held_chunks *held = self->held;
    const size_t before = held->size[chunk->lane];
    const size_t size = smaller(before + chunk->size, OTSC_HEURISTIC_BYTES);
    uint8_t *bytes = must_resize(held->bytes[chunk->lane], size, 1);
    held->bytes[chunk->lane] = bytes;
    memcpy(bytes + before, chunk->bytes, size - before);
    const otsc_sign sign = otsc_sign_of_ours(&self->ports, bytes, size, before);
    if (sign == OTSC_SIGN_FRAME) {
        orient(self, &(otsc_chunk){.lane = chunk->lane, .bytes = bytes});
        recall_display(keeper, self, self->controller ^ 1U, true);
    }
    return sign != OTSC_SIGN_NOTHING;
}

static bool has_spoken(const gate *self) { return self->spoke[0] || self->spoke[1]; }

// Nothing has shown what it is. On our port, one of which the capture lost every byte is ours.
static void decide_by_default(gatekeeper *keeper, gate *self) {
    if (has_spoken(self) || !otsc_ports_shared(&self->ports)) {
        turn_away(keeper, self, OTSC_UNLIKELY);
    } else if (self->held != NULL && self->held->has_gap) {
        admit(keeper, self);
    } else {
        drop_held(self);
    }
}

static void hold(gatekeeper *keeper, gate *self, const otsc_chunk *chunk) {
    held_chunks *held = self->held != NULL ? self->held : must_allocate(1, sizeof *held);
    const size_t size = chunk->kind == OTSC_CHUNK_BYTES ? chunk->size : 0;
    self->held = held;
    if (size > 0 && shows_ours(keeper, self, chunk)) {
        admit(keeper, self);
    } else if (held->count == OTSC_HELD_CHUNKS_MAX ||
               held->size[chunk->lane] + size > OTSC_HEURISTIC_BYTES) {
        decide_by_default(keeper, self);
    } else {
        held->chunks = must_resize(held->chunks, held->count + 1, sizeof *held->chunks);
        held->chunks[held->count++] = *chunk;
        held->size[chunk->lane] += size;
        held->has_gap |= chunk->kind == OTSC_CHUNK_GAP;
    }
}

static void decide(gatekeeper *keeper, gate *self, const otsc_chunk *chunk) {
    const bool forced = otsc_ports_forced(&self->ports);
    const bool is_first = chunk->kind == OTSC_CHUNK_BYTES &&
                          (self->held == NULL || self->held->size[chunk->lane] == 0);
    if (!forced && is_first && otsc_begins_foreign(chunk->bytes, chunk->size)) {
        turn_away(keeper, self, OTSC_FOREIGN);
    } else if (forced || (!has_spoken(self) && otsc_is_failed_call(&self->ports, chunk)) ||
               recall_display(keeper, self, 1, false) || recall_display(keeper, self, 0, false)) {
        admit(keeper, self);
    } else {
        hold(keeper, self, chunk);
    }
}

static void reconsider(gatekeeper *keeper, gate *self, const otsc_chunk *chunk) {
    if (otsc_chunk_starts_with_frame(chunk)) {
        self->verdict = OTSC_OURS;
        self->ports.from_start = false;
        orient(self, chunk);
        context_report(keeper->in, INPUT_NOTICE, 0,
                       "a connection is shown only from packet %" PRIu64
                       ", where its frames begin; --port %u shows all of it",
                       chunk->stamp.packet, self->ends.port[self->controller ^ 1U]);
    }
}

static inline void route(gatekeeper *keeper, gate *self, const otsc_chunk *chunk) {
    const bool is_bytes = chunk->kind == OTSC_CHUNK_BYTES;
    if (self->verdict == OTSC_UNDECIDED) {
        decide(keeper, self, chunk);
    } else if (self->verdict == OTSC_UNLIKELY && is_bytes) {
        reconsider(keeper, self, chunk);
    }
    if (self->verdict == OTSC_OURS) {
        let_through(keeper, self, chunk);
    } else if (self->verdict != OTSC_UNDECIDED && is_bytes) {
        keeper->in->stats.foreign_bytes += chunk->size;
    }
}

static void route_without_telnet(gatekeeper *keeper, gate *self, const otsc_chunk *chunk) {
    const uint8_t *end = chunk->bytes + chunk->size;
    otsc_chunk data = *chunk;
    while ((data.size = telnet_next_data(&self->telnet[chunk->lane], &data.bytes, end)) > 0) {
        route(keeper, self, &data);
        data.bytes += data.size;
    }
}

// Not inlined, so that the usual case below saves no registers.
__attribute__((noinline)) static void examine(gatekeeper *keeper, gate *self,
                                              const otsc_chunk *chunk) {
    if (chunk->kind != OTSC_CHUNK_BYTES) {
        self->telnet[chunk->lane] = TELNET_DATA;
        route(keeper, self, chunk);
        return;
    }
    if (chunk->bytes[0] == TELNET_IAC && !self->is_telnet) {
        self->is_telnet = telnet_is_announced(chunk->bytes, chunk->size,
                                              self->ports.from_start && !self->spoke[chunk->lane]);
    }
    self->spoke[chunk->lane] = true;
    if (self->is_telnet) {
        route_without_telnet(keeper, self, chunk);
    } else {
        route(keeper, self, chunk);
    }
}

void gate_feed(gatekeeper *keeper, gate *self, const otsc_chunk *chunk) {
    if (self->link != NULL && self->controller == 0 && !self->is_telnet &&
        chunk->kind == OTSC_CHUNK_BYTES && chunk->bytes[0] != TELNET_IAC) {
        self->spoke[chunk->lane] = true;
        context_feed(keeper->in, self->link, chunk);
    } else {
        examine(keeper, self, chunk);
    }
}

bool gate_expects_display(gatekeeper *keeper, const gate *self) {
    return otsc_ports_shared(&self->ports) || otsc_ports_forced(&self->ports) ||
           recall_display(keeper, self, 1, false);
}

void gate_see_side(gatekeeper *keeper, gate *self, uint8_t side, otsc_stamp stamp) {
    self->seen[side] = true;
    if (self->link != NULL) {
        let_through(keeper, self,
                    &(otsc_chunk){OTSC_CHUNK_BYTES, side, stamp, (const uint8_t *)"", 0});
    }
}

void gate_close(gatekeeper *keeper, gate *self) {
    if (self->verdict == OTSC_UNDECIDED) {
        decide_by_default(keeper, self);
    }
    context_end(keeper->in, &self->link);
    self->ports.from_start = false;
}

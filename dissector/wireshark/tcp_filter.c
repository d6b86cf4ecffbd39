// Holds a connection's first chunks, and passes them on if core/admission.h finds it ours.
#include "tcp_filter.h"

#include <epan/to_str.h>

typedef struct {
    otsc_chunk chunk; // its bytes follow those of its side's last
    segment *place;
} held_chunk;

typedef struct held_chunks {
    wmem_array_t *chunks;
    wmem_array_t *bytes[OTSC_LANES];
} held_chunks;

static wmem_map_t *known_displays; // of gate_end

static guint end_hash(gconstpointer key) {
    const gate_end *end = key;
    return add_address_to_hash(end->port, &end->host);
}

static gboolean end_equal(gconstpointer a, gconstpointer b) {
    const gate_end *left = a;
    const gate_end *right = b;
    return left->port == right->port && addresses_equal(&left->host, &right->host);
}

void gate_register(void) {
    known_displays =
        wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), end_hash, end_equal);
}

static bool needs_no_sign(const gate *self) {
    return otsc_ports_forced(&self->ports) || wmem_map_contains(known_displays, &self->ends[0]) ||
           wmem_map_contains(known_displays, &self->ends[1]);
}

bool gate_expects_display(const gate *self) {
    return otsc_ports_shared(&self->ports) || needs_no_sign(self);
}

static void orient(gate *self, const otsc_chunk *first) {
    if (!self->oriented) {
        self->controller = otsc_controller_side(&self->ports, first);
        self->oriented = true;
    }
}

// A serial server has a line of displays behind each of its ports.
static const char *display_name(const gate *self, packet_info *pinfo) {
    const gate_end *end = &self->ends[self->controller ^ 1U];
    const char *host = address_to_str(pinfo->pool, &end->host);
    if (end->port == OTSC_TCP_PORT) {
        return host;
    }
    return wmem_strdup_printf(pinfo->pool, end->host.type == AT_IPv6 ? "[%s]:%u" : "%s:%u", host,
                              end->port);
}

static void feed_turned(const gate *self, channel *line, packet_info *pinfo, segment *place,
                        otsc_chunk chunk) {
    chunk.lane ^= self->controller;
    analysis_feed(line, pinfo, place, &chunk);
}

static void let_through(gate *self, packet_info *pinfo, segment *place, const otsc_chunk *chunk) {
    if (self->line == NULL) {
        orient(self, chunk);
        const otsc_link_traits traits = {.lane0 = OTSC_COMMAND,
                                         .start = self->ports.from_start ? OTSC_START_CLEAN
                                                                         : OTSC_START_MIDSTREAM,
                                         .both_sides = self->ends[0].seen && self->ends[1].seen};
        self->line = analysis_open(display_name(self, pinfo), &traits);
    }
    if (self->first_packet == 0) {
        self->first_packet = (uint32_t)chunk->stamp.packet;
    }
    feed_turned(self, self->line, pinfo, place, *chunk);
}

static void conclude(gate *self, otsc_tcp_claim verdict) {
    self->verdict = verdict;
    if (self->held != NULL) {
        wmem_destroy_array(self->held->chunks);
        wmem_destroy_array(self->held->bytes[0]);
        wmem_destroy_array(self->held->bytes[1]);
        wmem_free(wmem_file_scope(), self->held);
        self->held = NULL;
    }
}

static void admit(gate *self, packet_info *pinfo) {
    guint offsets[OTSC_LANES] = {0};
    for (guint i = 0; self->held != NULL && i < wmem_array_get_count(self->held->chunks); i++) {
        const held_chunk *held = wmem_array_index(self->held->chunks, i);
        otsc_chunk chunk = held->chunk;
        if (chunk.kind == OTSC_CHUNK_BYTES) {
            chunk.bytes = wmem_array_index(self->held->bytes[chunk.lane], offsets[chunk.lane]);
            offsets[chunk.lane] += (guint)chunk.size;
        }
        let_through(self, pinfo, held->place, &chunk);
    }
    conclude(self, OTSC_OURS);
}

// Whether the side's held bytes, of which those from `fresh` on are new, show that it is ours.
static bool shows_ours(gate *self, uint8_t side, size_t fresh) {
    const uint8_t *bytes = wmem_array_get_raw(self->held->bytes[side]);
    size_t size = wmem_array_get_count(self->held->bytes[side]);
    otsc_sign sign = otsc_sign_of_ours(&self->ports, bytes, size, fresh);
    if (sign == OTSC_SIGN_FRAME) {
        orient(self, &(otsc_chunk){.lane = side, .bytes = bytes});
        gate_end *display = &self->ends[self->controller ^ 1U];
        wmem_map_insert(known_displays, display, display);
    }
    return sign != OTSC_SIGN_NOTHING;
}

static void hold(gate *self, packet_info *pinfo, segment *place, const otsc_chunk *chunk) {
    if (self->held == NULL) {
        self->held = wmem_new(wmem_file_scope(), held_chunks);
        *self->held = (held_chunks){
            wmem_array_new(wmem_file_scope(), sizeof(held_chunk)),
            {wmem_array_new(wmem_file_scope(), 1), wmem_array_new(wmem_file_scope(), 1)}};
    }
    if (chunk->kind == OTSC_CHUNK_BYTES) {
        wmem_array_t *bytes = self->held->bytes[chunk->lane];
        size_t before = wmem_array_get_count(bytes);
        size_t room = OTSC_HEURISTIC_BYTES - before;
        wmem_array_append(bytes, chunk->bytes, (guint)MIN(chunk->size, room));
        if (shows_ours(self, chunk->lane, before)) {
            admit(self, pinfo);
        } else if (chunk->size > room) {
            gate_turn_away(self);
        }
    }
    if (self->held != NULL && wmem_array_get_count(self->held->chunks) == OTSC_HELD_CHUNKS_MAX) {
        gate_turn_away(self);
    }
    if (self->held != NULL) {
        const held_chunk held = {*chunk, place};
        wmem_array_append(self->held->chunks, &held, 1);
    }
}

static bool has_spoken(const gate *self) { return self->ends[0].spoke || self->ends[1].spoke; }

static void decide(gate *self, packet_info *pinfo, segment *place, const otsc_chunk *chunk) {
    bool forced = otsc_ports_forced(&self->ports);
    bool is_first = chunk->kind == OTSC_CHUNK_BYTES && !self->ends[chunk->lane].spoke;
    if (!forced && is_first && otsc_begins_foreign(chunk->bytes, chunk->size)) {
        conclude(self, OTSC_FOREIGN);
    } else if (needs_no_sign(self) ||
               (!has_spoken(self) && otsc_is_failed_call(&self->ports, chunk))) {
        admit(self, pinfo);
    } else {
        hold(self, pinfo, place, chunk);
    }
}

void gate_feed(gate *self, packet_info *pinfo, segment *place, const otsc_chunk *chunk) {
    if (self->verdict == OTSC_UNDECIDED) {
        decide(self, pinfo, place, chunk);
    } else if (self->verdict == OTSC_UNLIKELY && otsc_chunk_starts_with_frame(chunk)) {
        self->verdict = OTSC_OURS;
        self->ports.from_start = false;
    }
    self->ends[chunk->lane].spoke |= chunk->kind == OTSC_CHUNK_BYTES;
    if (self->verdict == OTSC_OURS) {
        let_through(self, pinfo, place, chunk);
    }
}

void gate_feed_late(gate *self, packet_info *pinfo, segment *place, const otsc_chunk *chunk) {
    if (self->verdict != OTSC_OURS) {
        gate_feed(self, pinfo, place, chunk);
        return;
    }
    const otsc_link_traits traits = {.lane0 = OTSC_COMMAND, .start = OTSC_START_MIDSTREAM};
    channel *alone = analysis_open(display_name(self, pinfo), &traits);
    feed_turned(self, alone, pinfo, place, *chunk);
    analysis_close(alone, pinfo);
}

void gate_see_side(gate *self, packet_info *pinfo, uint8_t side) {
    if (!self->ends[side].seen && self->line != NULL) {
        const otsc_chunk empty = {OTSC_CHUNK_BYTES, side, analysis_stamp(pinfo),
                                  (const uint8_t *)"", 0};
        feed_turned(self, self->line, pinfo, NULL, empty);
    }
    self->ends[side].seen = true;
}

bool gate_has_pending(const gate *self, uint8_t side) {
    return self->line != NULL && analysis_has_pending(self->line, side ^ self->controller);
}

void gate_preview(gate *self, uint8_t side) {
    if (self->line != NULL) {
        analysis_preview(self->line, side ^ self->controller);
    }
}

void gate_turn_away(gate *self) {
    if (self->verdict == OTSC_UNDECIDED) {
        conclude(self, OTSC_UNLIKELY);
    }
}

void gate_close(gate *self, packet_info *pinfo) {
    if (has_spoken(self)) {
        gate_turn_away(self);
    }
    if (self->line != NULL) {
        analysis_close(self->line, pinfo);
        self->line = NULL;
    }
    self->ports.from_start = false;
}

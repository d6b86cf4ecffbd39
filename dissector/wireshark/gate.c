// Tells our connections from those of other protocols, and which side is the display.
#include "gate.h"

#include "core/sniff.h"

#include <epan/to_str.h>

enum { HELD_CHUNKS_MAX = 256 };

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

// A caller's own port means nothing.
static bool has_shared_port(const gate *self) {
    return self->ends[1].claim == PORT_SHARED ||
           (self->ends[0].claim == PORT_SHARED && !self->from_start);
}

static bool needs_no_sign(const gate *self) {
    for (size_t side = 0; side < OTSC_LANES; side++) {
        if (self->ends[side].claim == PORT_FORCED ||
            wmem_map_contains(known_displays, &self->ends[side])) {
            return true;
        }
    }
    return false;
}

bool gate_expects_display(const gate *self) { return has_shared_port(self) || needs_no_sign(self); }

// A serial server may well call the controller, so a frame's header counts for more than the SYN.
static uint8_t controller_side(const gate *self, const otsc_chunk *first) {
    const gate_end *ends = self->ends;
    if ((ends[0].port == OTSC_TCP_PORT && !self->from_start) != (ends[1].port == OTSC_TCP_PORT)) {
        return ends[0].port == OTSC_TCP_PORT && ends[1].port != OTSC_TCP_PORT;
    }
    otsc_direction kind = first->bytes != NULL ? otsc_header_kind(first->bytes[0]) : 0;
    if (kind != OTSC_NO_DIRECTION) {
        return kind == OTSC_COMMAND ? first->lane : first->lane ^ 1U;
    }
    if (self->from_start) {
        return 0;
    }
    bool forced = ends[0].claim == PORT_FORCED;
    return forced != (ends[1].claim == PORT_FORCED) ? forced : ends[0].port < ends[1].port;
}

static void orient(gate *self, const otsc_chunk *first) {
    if (!self->oriented) {
        self->controller = controller_side(self, first);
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
                                         .start = self->from_start ? OTSC_START_CLEAN
                                                                   : OTSC_START_MIDSTREAM,
                                         .both_sides = self->ends[0].seen && self->ends[1].seen};
        self->line = analysis_open(display_name(self, pinfo), &traits);
    }
    if (self->first_packet == 0) {
        self->first_packet = (uint32_t)chunk->stamp.packet;
    }
    feed_turned(self, self->line, pinfo, place, *chunk);
}

static void conclude(gate *self, gate_verdict verdict) {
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
    conclude(self, GATE_OURS);
}

// Whether the side's held bytes, of which those from `fresh` on are new, show that it is ours.
static bool shows_ours(gate *self, uint8_t side, size_t fresh) {
    const uint8_t *bytes = wmem_array_get_raw(self->held->bytes[side]);
    size_t size = wmem_array_get_count(self->held->bytes[side]);
    size_t from = fresh - MIN(fresh, OTSC_FRAME_MAX);
    if (otsc_sniff(bytes + from, size - from) == OTSC_SNIFF_FRAME) {
        orient(self, &(otsc_chunk){.lane = side, .bytes = bytes});
        gate_end *display = &self->ends[self->controller ^ 1U];
        wmem_map_insert(known_displays, display, display);
        return true;
    }
    if (!has_shared_port(self) || fresh >= OTSC_SNIFF_MISTAKE_BYTES) {
        return false;
    }
    otsc_sniffed sign = otsc_sniff(bytes, MIN(size, OTSC_SNIFF_MISTAKE_BYTES));
    return sign == OTSC_SNIFF_MISTAKE ||
           (sign == OTSC_SNIFF_PARTIAL && otsc_header_kind(bytes[0]) != OTSC_NO_DIRECTION);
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
        size_t room = OTSC_SNIFF_BYTES_MAX - before;
        wmem_array_append(bytes, chunk->bytes, (guint)MIN(chunk->size, room));
        if (shows_ours(self, chunk->lane, before)) {
            admit(self, pinfo);
        } else if (chunk->size > room) {
            gate_turn_away(self);
        }
    }
    if (self->held != NULL && wmem_array_get_count(self->held->chunks) == HELD_CHUNKS_MAX) {
        gate_turn_away(self);
    }
    if (self->held != NULL) {
        const held_chunk held = {*chunk, place};
        wmem_array_append(self->held->chunks, &held, 1);
    }
}

static bool is_failure_to_start(const gate *self, const otsc_chunk *chunk) {
    return (chunk->kind == OTSC_CHUNK_REFUSED || chunk->kind == OTSC_CHUNK_RESET) &&
           !self->ends[0].spoke && !self->ends[1].spoke && has_shared_port(self);
}

static void decide(gate *self, packet_info *pinfo, segment *place, const otsc_chunk *chunk) {
    bool forced = self->ends[0].claim == PORT_FORCED || self->ends[1].claim == PORT_FORCED;
    bool is_first = chunk->kind == OTSC_CHUNK_BYTES && !self->ends[chunk->lane].spoke;
    if (!forced && is_first && otsc_sniff_is_foreign(chunk->bytes, chunk->size)) {
        conclude(self, GATE_FOREIGN);
    } else if (needs_no_sign(self) || is_failure_to_start(self, chunk)) {
        admit(self, pinfo);
    } else {
        hold(self, pinfo, place, chunk);
    }
}

static bool starts_with_frame(const otsc_chunk *chunk) {
    return chunk->kind == OTSC_CHUNK_BYTES &&
           otsc_header_kind(chunk->bytes[0]) != OTSC_NO_DIRECTION &&
           otsc_sniff(chunk->bytes, MIN(chunk->size, OTSC_FRAME_MAX)) == OTSC_SNIFF_FRAME;
}

void gate_feed(gate *self, packet_info *pinfo, segment *place, const otsc_chunk *chunk) {
    if (self->verdict == GATE_UNDECIDED) {
        decide(self, pinfo, place, chunk);
    } else if (self->verdict == GATE_UNLIKELY && starts_with_frame(chunk)) {
        self->verdict = GATE_OURS;
        self->from_start = false;
    }
    self->ends[chunk->lane].spoke |= chunk->kind == OTSC_CHUNK_BYTES;
    if (self->verdict == GATE_OURS) {
        let_through(self, pinfo, place, chunk);
    }
}

void gate_feed_late(gate *self, packet_info *pinfo, segment *place, const otsc_chunk *chunk) {
    if (self->verdict != GATE_OURS) {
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
    if (self->verdict == GATE_UNDECIDED) {
        conclude(self, GATE_UNLIKELY);
    }
}

void gate_close(gate *self, packet_info *pinfo) {
    if (self->ends[0].spoke || self->ends[1].spoke) {
        gate_turn_away(self);
    }
    if (self->line != NULL) {
        analysis_close(self->line, pinfo);
        self->line = NULL;
    }
    self->from_start = false;
}

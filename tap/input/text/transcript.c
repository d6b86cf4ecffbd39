// Feeds the bytes of a text to the sink, once it is certain what they are.
#include "input/text/transcript.h"

#include "base/string_tools.h"
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "input/text/scan.h"
#include "input/text/signs.h"

typedef struct held_numbers {
    uint8_t *as_hex;
    uint8_t *as_decimal;
    size_t size;
    otsc_chunk *chunks; // their bytes follow each other above
    size_t count;
    uint64_t doubt_line; // the first on which the two differ; 0 if they are the same
} held_numbers;

void transcript_init(transcript *self, input_context *in) {
    const char *name = in->name != NULL ? in->name : "text";
    *self = (transcript){.in = in,
                         .stamp.time_ns = OTSC_NO_TIME,
                         .info = {.name = name, .address = name},
                         .base = in->options.base,
                         .peer_count = 1};
    self->peer = self->peers = must_allocate(1, sizeof *self->peers);
}

static bool has_bytes(otsc_chunk_kind kind) {
    return kind == OTSC_CHUNK_BYTES || kind == OTSC_CHUNK_BAD_BYTES;
}

static bool shows_protocol(const uint8_t *bytes, size_t size, bool is_early) {
    const otsc_sign sign = otsc_strongest_sign(bytes, size);
    return sign == OTSC_SIGN_FRAME || starts_like_frame(bytes, size) ||
           (sign == OTSC_SIGN_MISTAKE && is_early);
}

static void extend_tail(lane_tail *tail, const uint8_t *bytes, size_t size) {
    const size_t added = size < sizeof tail->bytes ? size : sizeof tail->bytes;
    const size_t room = sizeof tail->bytes - added;
    const size_t kept = tail->size < room ? tail->size : room;
    memmove(tail->bytes, tail->bytes + tail->size - kept, kept);
    memcpy(tail->bytes + kept, bytes + size - added, added);
    tail->size = kept + added;
}

static bool is_mid_frame(const lane_tail *tail) {
    for (size_t size = 1; size <= tail->size; size++) {
        if (otsc_is_open_frame(tail->bytes + tail->size - size, size)) {
            return true;
        }
    }
    return false;
}

// "A6 01" is too short to be known within a stream. Where no pause shows its end, its line does.
static void end_stub(transcript *self, lane_tail *tail, const otsc_chunk *chunk) {
    const bool ends = tail->is_stub && otsc_header_kind(chunk->bytes[0]) != OTSC_NO_DIRECTION;
    tail->is_stub = chunk->size > 1 && chunk->size < FRAME_OPENING &&
                    otsc_is_open_frame(chunk->bytes, chunk->size) && (ends || !is_mid_frame(tail));
    if ((ends || tail->is_stub) && self->peer->link != NULL && tail->size > 0) {
        context_feed(
            self->in, self->peer->link,
            &(otsc_chunk){.kind = OTSC_CHUNK_SETTLE, .lane = chunk->lane, .stamp = tail->stamp});
    }
}

static void feed(transcript *self, const otsc_chunk *chunk) {
    transcript_peer *peer = self->peer;
    lane_tail *tail = &peer->tails[chunk->lane];
    if (has_bytes(chunk->kind)) {
        end_stub(self, tail, chunk);
        extend_tail(tail, chunk->bytes, chunk->size);
        tail->in_turn += chunk->size;
        tail->stamp = chunk->stamp;
        peer->tails[chunk->lane ^ 1U].in_turn = 0;
        self->has_sign = self->has_sign || shows_protocol(tail->bytes, tail->size, true) ||
                         otsc_holds_frame(chunk->bytes, chunk->size);
    } else {
        tail->size = tail->in_turn = 0;
    }
    if (peer->link == NULL) {
        link_info info = self->info;
        info.name = peer->name[0] != '\0' ? peer->name : info.name;
        info.address = peer->name[0] != '\0' ? peer->address : info.address;
        peer->link = context_open(self->in, &info);
    }
    peer->last_line = chunk->stamp.packet;
    context_feed(self->in, peer->link, chunk);
}

static void drop_held(transcript *self) {
    if (self->held != NULL) {
        free(self->held->as_hex);
        free(self->held->as_decimal);
        free(self->held->chunks);
        free(self->held);
        self->held = NULL;
    }
}

static const uint8_t *held_bytes(const transcript *self) {
    return self->base == NUMBER_BASE_DECIMAL ? self->held->as_decimal : self->held->as_hex;
}

static void release_held(transcript *self) {
    const uint8_t *bytes = held_bytes(self);
    for (size_t i = 0; i < self->held->count; i++) {
        otsc_chunk *chunk = &self->held->chunks[i];
        if (has_bytes(chunk->kind)) {
            chunk->bytes = bytes;
            bytes += chunk->size;
        }
        feed(self, chunk);
    }
    drop_held(self);
}

// Nothing more will tell what the held numbers are.
static void give_up(transcript *self) {
    const held_numbers *held = self->held;
    if (!self->trusted) {
        context_report(self->in, INPUT_ERROR, held->chunks[0].stamp.packet,
                       "the numbers from here on (%zu bytes) hold no frame; --input hex shows them "
                       "anyway",
                       held->size);
    } else if (held->doubt_line > 0 && self->base == NUMBER_BASE_AUTO) {
        context_report(self->in, INPUT_ERROR, held->doubt_line,
                       "the numbers could be hex or decimal, and no checksum decides; add "
                       "--base hex or --base decimal");
    } else {
        release_held(self);
        return;
    }
    drop_held(self);
    self->given_up = true;
}

static number_base base_by_checksum(const uint8_t *as_hex, const uint8_t *as_decimal, size_t size) {
    const otsc_sign hex = otsc_strongest_sign(as_hex, size);
    const otsc_sign decimal = otsc_strongest_sign(as_decimal, size);
    if (hex == decimal) {
        return NUMBER_BASE_AUTO;
    }
    return hex > decimal ? NUMBER_BASE_HEX : NUMBER_BASE_DECIMAL;
}

static void reconsider(transcript *self, size_t added) {
    held_numbers *held = self->held;
    const size_t recent = held->size < added + OTSC_FRAME_MAX ? held->size : added + OTSC_FRAME_MAX;
    const size_t from = held->size - recent;
    if (held->doubt_line > 0 && self->base == NUMBER_BASE_AUTO) {
        self->base = base_by_checksum(held->as_hex + from, held->as_decimal + from, recent);
    }
    if (held->doubt_line == 0 || self->base != NUMBER_BASE_AUTO) {
        self->trusted =
            self->trusted ||
            shows_protocol(held_bytes(self) + from, recent, from < OTSC_HEURISTIC_MISTAKE_BYTES) ||
            starts_like_frame(held_bytes(self) + held->size - added, added);
        if (self->trusted) {
            release_held(self);
            return;
        }
    }
    if (held->size > TRANSCRIPT_HELD_MAX || held->count > TRANSCRIPT_HELD_MAX) {
        give_up(self);
    }
}

// Grows by doubling, without keeping the capacity.
static void *with_room(void *block, size_t used, size_t wanted, size_t item_size) {
    size_t capacity = 1;
    while (capacity < used) {
        capacity *= 2;
    }
    if (block != NULL && wanted <= capacity) {
        return block;
    }
    while (capacity < wanted) {
        capacity *= 2;
    }
    return must_resize(block, capacity, item_size);
}

static void hold(transcript *self, const otsc_chunk *chunk, const uint8_t *as_decimal) {
    held_numbers *held = self->held != NULL ? self->held : must_allocate(1, sizeof *held);
    const size_t size = has_bytes(chunk->kind) ? chunk->size : 0;
    self->held = held;
    held->chunks = with_room(held->chunks, held->count, held->count + 1, sizeof *chunk);
    held->chunks[held->count++] = *chunk;
    held->as_hex = with_room(held->as_hex, held->size, held->size + size, 1);
    held->as_decimal = with_room(held->as_decimal, held->size, held->size + size, 1);
    if (size > 0) {
        memcpy(held->as_hex + held->size, chunk->bytes, size);
        memcpy(held->as_decimal + held->size, as_decimal, size);
        held->size += size;
        if (held->doubt_line == 0 && memcmp(chunk->bytes, as_decimal, size) != 0) {
            held->doubt_line = chunk->stamp.packet;
        }
    }
    reconsider(self, size);
}

void transcript_add(transcript *self, otsc_chunk_kind kind, const uint8_t *bytes, size_t size) {
    const otsc_chunk chunk = {kind, self->lane, self->stamp, bytes, size};
    const bool is_empty = has_bytes(kind) ? size == 0 : self->total == 0;
    if (is_empty || self->given_up) {
        return;
    }
    self->total += has_bytes(kind) ? size : 0;
    if (self->held == NULL && self->trusted) {
        feed(self, &chunk);
    } else {
        hold(self, &chunk, bytes);
    }
}

void transcript_hear_lane(transcript *self) {
    if (self->peer->link != NULL && self->lane == 1) {
        context_feed(self->in, self->peer->link,
                     &(otsc_chunk){.kind = OTSC_CHUNK_BYTES, .lane = 1, .stamp = self->stamp});
    }
}

// A list of frames may mix notations, so a line that starts a frame chooses for itself.
void transcript_add_either(transcript *self, otsc_chunk_kind kind, const uint8_t *as_hex,
                           const uint8_t *as_decimal, size_t size) {
    const bool hex_starts = starts_like_frame(as_hex, size);
    const bool decimal_starts = starts_like_frame(as_decimal, size);
    if (self->in->options.base == NUMBER_BASE_AUTO && hex_starts != decimal_starts) {
        self->base = hex_starts ? NUMBER_BASE_HEX : NUMBER_BASE_DECIMAL;
    } else if (self->in->options.base == NUMBER_BASE_AUTO && hex_starts) {
        const number_base better = base_by_checksum(as_hex, as_decimal, size);
        self->base = better != NUMBER_BASE_AUTO ? better : self->base;
    }
    if (self->base != NUMBER_BASE_AUTO) {
        transcript_add(self, kind, self->base == NUMBER_BASE_HEX ? as_hex : as_decimal, size);
    } else if (!self->given_up) {
        self->total += size;
        hold(self, &(otsc_chunk){kind, self->lane, self->stamp, as_hex, size}, as_decimal);
    }
}

void transcript_fault(transcript *self, const char *format, ...) {
    char cause[INPUT_MESSAGE_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    context_report(self->in, INPUT_ERROR, self->stamp.packet, "%s", cause);
    transcript_add(self, OTSC_CHUNK_GAP, NULL, 0);
}

void transcript_set_time(transcript *self, const written_time *time) {
    self->stamp.time_ns = log_clock_time(&self->clock, time, self->in, self->stamp.packet);
    self->info.traits.resolution_ns = written_time_resolution(time);
}

bool transcript_set_lane(transcript *self, const char *name, size_t length) {
    const size_t kept = length < LINK_NAME_MAX ? length : LINK_NAME_MAX - 1;
    for (uint8_t lane = 0; lane < (uint8_t)OTSC_LANES; lane++) {
        char *known = self->lane_names[lane];
        if (known[0] == '\0') {
            memcpy(known, name, kept);
        }
        if (strlen(known) == kept && same_start_any_case(known, name, kept)) {
            self->lane = lane;
            return true;
        }
    }
    context_report(self->in, INPUT_ERROR, self->stamp.packet,
                   "\"%.*s\" is a third channel, after \"%s\" and \"%s\"; a log may hold only the "
                   "two wires of one line",
                   quoted_length(length), name, self->lane_names[0], self->lane_names[1]);
    return false;
}

bool transcript_is_open(const transcript *self) {
    const lane_tail *tail = transcript_tail(self);
    return self->held != NULL || (tail->size > 0 && !ends_with_frame(tail->bytes, tail->size));
}

bool transcript_completes(const transcript *self, const uint8_t *bytes, size_t size) {
    lane_tail tail = *transcript_tail(self);
    extend_tail(&tail, bytes, size);
    return size < OTSC_FRAME_MAX && ends_with_frame(tail.bytes, tail.size) &&
           !ends_with_frame(bytes, size);
}

void transcript_trust(transcript *self) {
    if (!self->trusted && self->held != NULL) {
        if (self->held->size >= OTSC_FRAME_MIN / 2) {
            context_report(self->in, INPUT_NOTICE, self->held->chunks[0].stamp.packet,
                           "the numbers before line %llu are taken as a title, not as bytes",
                           (unsigned long long)self->stamp.packet);
        }
        self->total -= self->held->size;
        drop_held(self);
    }
    self->trusted = true;
}

void transcript_end_link(transcript *self) {
    if (self->held != NULL) {
        give_up(self);
    }
    context_end(self->in, &self->peer->link);
    memset(self->peer->tails, 0, sizeof self->peer->tails);
}

static transcript_peer *find_peer(const transcript *self, const char *name) {
    if (strncmp(self->peer->name, name, LINK_NAME_MAX - 1) == 0) {
        return self->peer;
    }
    for (size_t i = 0; i < self->peer_count; i++) {
        if (strncmp(self->peers[i].name, name, LINK_NAME_MAX - 1) == 0) {
            return &self->peers[i];
        }
    }
    return NULL;
}

bool transcript_has_peer(const transcript *self, const char *name) {
    return find_peer(self, name) != NULL;
}

static void give_name(transcript_peer *peer, const char *name, const char *address) {
    snprintf(peer->name, sizeof peer->name, "%s", name);
    snprintf(peer->address, sizeof peer->address, "%s", address);
}

void transcript_name_peer(transcript *self, const char *name) {
    if (self->peer->name[0] == '\0' && !transcript_has_peer(self, name)) {
        give_name(self->peer, name, name);
    }
}

void transcript_forget_peer(transcript *self) {
    transcript_end_link(self);
    give_name(self->peer, "", "");
}

void transcript_set_peer(transcript *self, const char *name, const char *address) {
    if (self->held != NULL && strcmp(self->peer->name, name) != 0) {
        give_up(self);
    }
    transcript_peer *found = find_peer(self, name);
    if (found != NULL) {
        self->peer = found;
        return;
    }
    if (self->peer_count < TRANSCRIPT_PEERS_MAX) {
        self->peers = with_room(self->peers, self->peer_count, self->peer_count + 1, sizeof *found);
        self->peer = &self->peers[self->peer_count++];
        *self->peer = (transcript_peer){0};
    } else {
        size_t oldest = 0;
        for (size_t i = 1; i < self->peer_count; i++) {
            oldest = self->peers[i].last_line < self->peers[oldest].last_line ? i : oldest;
        }
        self->peer = &self->peers[oldest];
        transcript_end_link(self);
    }
    give_name(self->peer, name, address);
}

static void end_links(transcript *self) {
    transcript_end_link(self);
    for (size_t i = 0; i < self->peer_count; i++) {
        context_end(self->in, &self->peers[i].link);
    }
}

void transcript_free(transcript *self) {
    end_links(self);
    free(self->peers);
}

void transcript_finish(transcript *self) {
    end_links(self);
    if (self->total > 0 && !self->has_sign && !self->given_up) {
        context_report(self->in, INPUT_NOTICE, 0, "no display control traffic in its %llu byte%s",
                       (unsigned long long)self->total, self->total == 1 ? "" : "s");
    }
}

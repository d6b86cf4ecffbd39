// Keeps the layouts in a table of fixed size, with what their frames have shown.
#include "input/text/debug/layouts.h"

#include "base/memory.h"
#include "input/text/scan.h"
#include "input/text/signs.h"

#include <stdlib.h>

enum { WAYS = LAYOUTS_MAX / LAYOUT_SETS, JUDGED_MAX = 256 };

static layout **set_of(layouts *self, uint64_t key) {
    return &self->sets[(key >> 32) % LAYOUT_SETS];
}

void layouts_free(layouts *self) {
    for (size_t i = 0; i < LAYOUT_SETS; i++) {
        free(self->sets[i]);
    }
}

layout *layouts_find(layouts *self, uint64_t key) {
    layout *set = *set_of(self, key);
    for (size_t i = 0; set != NULL && i < WAYS && set[i].proof != PROOF_NONE; i++) {
        if (set[i].key == key) {
            return &set[i];
        }
    }
    return NULL;
}

layout *layouts_find_or_add(layouts *self, uint64_t key) {
    layout *found = layouts_find(self, key);
    if (found == NULL) {
        layout **place = set_of(self, key);
        *place = *place != NULL ? *place : must_allocate(WAYS, sizeof **place);
        layout *set = found = *place;
        for (size_t i = 1; i < WAYS; i++) {
            found = set[i].last_line < found->last_line ? &set[i] : found;
        }
        *found = (layout){.key = key, .proof = PROOF_STUB, .last_line = self->lines};
    }
    return found;
}

layout_proof layouts_proof_in(const uint8_t *bytes, size_t size) {
    if (size < FRAME_OPENING) {
        return otsc_is_open_frame(bytes, size) ? PROOF_STUB : PROOF_NONE;
    }
    const otsc_sign sign = otsc_strongest_sign(bytes, size < JUDGED_MAX ? size : JUDGED_MAX);
    if (sign == OTSC_SIGN_FRAME) {
        return PROOF_GOOD;
    }
    bool is_damaged = sign == OTSC_SIGN_MISTAKE || starts_like_frame(bytes, size);
    for (size_t at = 1; at <= LEADING_BYTES_MAX && at + FRAME_OPENING <= size; at++) {
        is_damaged |= otsc_is_open_frame(bytes + at, size - at);
    }
    return is_damaged ? PROOF_DAMAGED : PROOF_NONE;
}

bool layouts_have_spelling(const layouts *self, const spelling *how) {
    for (size_t i = 0; i < self->model_count; i++) {
        const spelling *known = &self->models[i].spelled;
        if (known->kind == how->kind && known->escapes == how->escapes &&
            known->marker[0] == how->marker[0]) {
            return true;
        }
    }
    return false;
}

static void add_model(layouts *self, const label *place, const spelling *how) {
    for (size_t i = 0; i < self->model_count; i++) {
        if (self->models[i].shape == place->shape && self->models[i].side == place->side.side) {
            self->models[i].spelled = *how;
            return;
        }
    }
    if (self->model_count < LAYOUT_MODELS_MAX) {
        self->models[self->model_count++] = (layout_model){
            *how, place->shape, place->origin, place->side.side, label_last_mark(place)};
    }
}

static size_t peer_index(const layouts *self, const label_address *address) {
    const uint64_t hash = hash_of_bytes(address->text, address->length);
    for (size_t i = 0; i < self->peer_count && i < LAYOUT_PEERS_MAX; i++) {
        if (self->peers[i].hash == hash) {
            return i;
        }
    }
    return SIZE_MAX;
}

uint8_t layouts_peer_directions(const layouts *self, const label_address *address) {
    const size_t index = address != NULL ? peer_index(self, address) : SIZE_MAX;
    return index != SIZE_MAX ? self->peers[index].directions : 0;
}

static void note_peer(layouts *self, const label_address *address, otsc_direction direction) {
    size_t index = peer_index(self, address);
    if (index == SIZE_MAX) {
        index = self->peer_count++ % LAYOUT_PEERS_MAX;
        self->peers[index] = (layout_peer){hash_of_bytes(address->text, address->length), 0};
    }
    self->peers[index].directions |= direction_bit(direction);
}

static void note_frame(layouts *self, layout *known, const label *place, const uint8_t *bytes,
                       size_t size) {
    const otsc_direction direction =
        size < FRAME_OPENING ? otsc_header_kind(bytes[0]) : first_direction(bytes, size);
    const uint64_t hash = hash_of_bytes(bytes, size);
    const bool is_repeat = contains_bytes(self->last_frame, self->last_size, bytes, size);
    if (label_peer(place) != NULL) {
        note_peer(self, label_peer(place), direction);
    }
    known->is_original |= !is_repeat;
    known->is_logged = label_is_logged(place);
    self->is_log |= known->is_logged;
    self->frames++;
    if (direction == OTSC_NO_DIRECTION || (place->hints & HINT_EXPECTED) != 0) {
        return;
    }
    if (!is_repeat) {
        self->last_size = size < sizeof self->last_frame ? size : sizeof self->last_frame;
        memcpy(self->last_frame, bytes, self->last_size);
    }
    names_note(&self->names, place, direction, hash, is_repeat);
    self->command_layouts -= known->directions == direction_bit(OTSC_COMMAND);
    known->directions |= direction_bit(direction);
    self->command_layouts += known->directions == direction_bit(OTSC_COMMAND);
    self->directions |= direction_bit(direction);
    if (direction == OTSC_REPLY) {
        self->logs_every_reply |= (place->hints & HINT_FAULT) == 0;
    } else if (!label_is_plan(place)) {
        self->sends_commands |= place->side.side == SIDE_OUT;
        self->receives_commands |= place->side.side == SIDE_IN;
    }
}

static uint64_t hash_of_peer(const label *place) {
    const label_address *peer = label_peer(place);
    return peer != NULL ? hash_of_bytes(peer->text, peer->length) : 0;
}

size_t layout_join(const layout *known, const label *place, const spelled_bytes *read,
                   uint8_t joined[2 * OTSC_FRAME_MAX]) {
    const size_t added = read->size < OTSC_FRAME_MAX ? read->size : OTSC_FRAME_MAX;
    const size_t size = known->open_size + added;
    if (known->open_size == 0 || known->open_peer != hash_of_peer(place)) {
        return 0;
    }
    memcpy(joined, known->open, known->open_size);
    memcpy(joined + known->open_size, read->bytes, added);
    const bool goes_on = otsc_good_frame_size(joined, size) > 0 ||
                         (!starts_like_frame(read->bytes, read->size) &&
                          (otsc_is_open_frame(joined, size) || starts_like_frame(joined, size)));
    return goes_on ? size : 0;
}

void layouts_note_bytes(layouts *self, layout *known, const label *place,
                        const spelled_bytes *read) {
    uint8_t joined[2 * OTSC_FRAME_MAX];
    const uint8_t *bytes = joined;
    size_t size = layout_join(known, place, read, joined);
    if (size == 0) {
        bytes = read->bytes;
        size = read->size;
    }
    layout_proof proof = layouts_proof_in(bytes, size);
    if (read->size == 1 && size < OTSC_FRAME_MIN - 1 && proof > PROOF_STUB) {
        proof = PROOF_STUB; // a value may well be 33, 50, 0 and 0 on four lines
    } else if (proof == PROOF_STUB && read->size == size && size > 1 &&
               place->side.side == SIDE_OUT && place->side.strength >= WORD_NOUN &&
               otsc_header_kind(bytes[0]) == OTSC_COMMAND) {
        proof = PROOF_DAMAGED;
    }
    known->lines++;
    known->last_line = self->lines;
    known->has_literal |= read->has_literal;
    known->open_peer = hash_of_peer(place);
    known->open_size = size < OTSC_FRAME_MAX && otsc_is_open_frame(bytes, size) ? size : 0;
    memcpy(known->open, bytes, known->open_size);
    if (known->open_size > 0 || proof == PROOF_GOOD) {
        self->last_open = known->open_size > 0 ? known : NULL;
    }
    if (proof > PROOF_STUB || (proof == PROOF_STUB && known->proof == PROOF_STUB)) {
        known->spelled = read->spelled;
    }
    if (proof > PROOF_STUB) {
        known->proof = proof > known->proof ? proof : known->proof;
        add_model(self, place, &known->spelled);
        note_frame(self, known, place, bytes, size);
    }
}

bool layouts_have_better_next(layouts *self, const label *place) {
    const layout *later = layouts_find(self, label_key_after_figure(place));
    return later != NULL && later->proof == PROOF_GOOD && spelling_figure(place->at) != UINT64_MAX;
}

bool layout_read(const layout *known, const label *place, spelled_bytes *out) {
    if (!spelling_read(&known->spelled, place->line, place->at, out)) {
        return false;
    }
    if (known->spelled.kind == SPELLED_AS_STRING) { // "Received: timeout" is prose
        return known->spelled.opener != '\0' || out->has_escape || out->size < FRAME_OPENING ||
               layouts_proof_in(out->bytes, out->size) > PROOF_STUB;
    }
    const bool is_prose = out->ending == ENDS_AT_WORD && out->size < FRAME_OPENING &&
                          known->spelled.kind != SPELLED_AS_STRING &&
                          (out->size == 1 ? spelling_figure(out->start) != UINT64_MAX
                                          : count_while(out->start, is_letter) > 3);
    return !is_prose;
}

layout *layouts_read(layouts *self, const label *place, spelled_bytes *out) {
    layout *known = layouts_find(self, place->key);
    if (known == NULL || known->proof == PROOF_STUB ||
        (known->proof == PROOF_DAMAGED && layouts_have_better_next(self, place))) {
        return NULL;
    }
    return layout_read(known, place, out) ? known : NULL;
}

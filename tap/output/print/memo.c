// Remembers what was written for the meaning of a frame, or for a link.
#include "output/print/memo.h"

#include <stdlib.h>

#include "base/memory.h"
#include "session/session.h"

// When either the table or the store of texts is full, both start afresh, the table twice as large.
enum { SLOT_BITS_MIN = 6, SLOT_BITS_MAX = 15, STORE_MAX = 3 * 1024 * 1024 };
enum { SETS = 4, CONTEXT_SIZE = SETS * sizeof(otsc_dialect_set) + 3 };
enum { KEY_MAX = CONTEXT_SIZE + 2 * sizeof(otsc_frame) };

// Its key and then its text lie in the store. A free one has a key size of 0.
typedef struct {
    uint32_t offset;
    uint32_t text_size;
    uint8_t key_size;
} slot;

struct memo {
    record_part_fn *write_part;
    writer store;
    size_t vacancies; // half of the slots stay free, so that a search is short
    unsigned slot_bits;
    slot *slots;
};

static void start_afresh(memo *self) {
    self->slot_bits += self->slot_bits < SLOT_BITS_MAX;
    free(self->slots);
    self->slots = must_allocate((size_t)1 << self->slot_bits, sizeof *self->slots);
    self->vacancies = (size_t)1 << (self->slot_bits - 1);
    self->store.length = 0;
}

memo *memo_new(record_part_fn *write_part) {
    memo *self = must_allocate(1, sizeof *self);
    self->write_part = write_part;
    self->store = writer_to(WRITER_TO_MEMORY);
    self->slot_bits = SLOT_BITS_MIN - 1;
    return self;
}

void memo_free(memo *self) {
    writer_free(&self->store);
    free(self->slots);
    free(self);
}

static size_t add_frame(uint8_t *key, const otsc_frame *frame) {
    memcpy(key, frame, sizeof *frame);
    key[offsetof(otsc_frame, monitor)] = frame->monitor == OTSC_BROADCAST;
    return offsetof(otsc_frame, data) + frame->size;
}

// Zeros follow the key up to a multiple of eight bytes.
static size_t make_key(const otsc_record *record, uint8_t key[KEY_MAX + 8]) {
    const otsc_dialect_set sets[SETS] = {record->dialects, record->known,
                                         record->is_answer ? record->request.dialects : 0,
                                         record->circumstances.display_dialects};
    memcpy(key, sets, sizeof sets);
    key[sizeof sets] = (uint8_t)record->op;
    key[sizeof sets + 1] = (uint8_t)record->direction;
    key[sizeof sets + 2] = record->is_answer ? (uint8_t)(1 + record->request.damaged) : 0;
    size_t size = CONTEXT_SIZE + add_frame(key + CONTEXT_SIZE, &record->piece.frame);
    if (record->is_answer) {
        size += add_frame(key + size, &record->request.frame);
    }
    memset(key + size, 0, 8);
    return size;
}

static inline slot *find_slot(memo *self, const uint8_t *key, size_t size) {
    uint64_t hash = 0;
    for (size_t i = 0; i < size; i += 8) {
        uint64_t word = 0;
        memcpy(&word, key + i, 8);
        hash = (hash ^ hash >> 32 ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    }
    const size_t last = ((size_t)1 << self->slot_bits) - 1;
    for (size_t i = (size_t)(hash >> (64 - self->slot_bits));; i = (i + 1) & last) {
        slot *found = &self->slots[i];
        if (found->key_size == 0 || (found->key_size == size &&
                                     memcmp(self->store.chars + found->offset, key, size) == 0)) {
            return found;
        }
    }
}

static inline void write_remembered(memo *self, writer *out, const otsc_record *record,
                                    const uint8_t *key, size_t size) {
    if (self->vacancies == 0 || self->store.length >= STORE_MAX) {
        start_afresh(self);
    }
    slot *found = find_slot(self, key, size);
    if (found->key_size == 0) {
        *found = (slot){.offset = (uint32_t)self->store.length, .key_size = (uint8_t)size};
        write_chars(&self->store, key, size);
        self->write_part(&self->store, record);
        found->text_size = (uint32_t)(self->store.length - found->offset - size);
        self->vacancies--;
    }
    write_chars(out, self->store.chars + found->offset + size, found->text_size);
}

void memo_write_meaning(memo *self, writer *out, const otsc_record *record) {
    if (record->type != OTSC_RECORD_FRAME || record->piece.shape != OTSC_SHAPE_GOOD ||
        record->findings != 0 || record->piece.form_is_guess) {
        self->write_part(out, record);
        return;
    }
    uint8_t key[KEY_MAX + 8];
    write_remembered(self, out, record, key, make_key(record, key));
}

void memo_write_link(memo *self, writer *out, const otsc_record *record) {
    const uint64_t number = session_link_number(record->link);
    write_remembered(self, out, record, (const uint8_t *)&number, sizeof number);
}

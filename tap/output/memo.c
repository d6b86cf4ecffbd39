// Remembers what was written for the meaning of a frame.
#include "output/memo.h"

#include <stdlib.h>

#include "session/memory.h"

// When either the table or the store of texts is full, both start afresh.
enum { SLOT_BITS = 13, SLOTS = 1 << SLOT_BITS, ENTRIES_MAX = SLOTS / 2, STORE_MAX = 1024 * 1024 };
enum { CONTEXT_SIZE = 7, KEY_MAX = CONTEXT_SIZE + 2 * sizeof(otsc_frame) };

// Its key and then its text lie in the store. A free one has a key size of 0.
typedef struct {
    uint32_t offset;
    uint32_t text_size;
    uint8_t key_size;
} slot;

struct memo {
    meaning_fn *write_meaning;
    writer store;
    size_t entries;
    slot slots[SLOTS];
};

memo *memo_new(meaning_fn *write_meaning) {
    memo *self = must_allocate(1, sizeof *self);
    self->write_meaning = write_meaning;
    self->store = writer_to(WRITER_TO_MEMORY);
    return self;
}

void memo_free(memo *self) {
    writer_free(&self->store);
    free(self);
}

static size_t add_frame(uint8_t *key, const otsc_frame *frame) {
    memcpy(key, frame, sizeof *frame);
    key[offsetof(otsc_frame, monitor)] = frame->monitor == OTSC_BROADCAST;
    return offsetof(otsc_frame, data) + frame->size;
}

// Zeros follow the key up to a multiple of eight bytes.
static size_t make_key(const otsc_record *record, uint8_t key[KEY_MAX + 8]) {
    key[0] = record->dialects;
    key[1] = record->known;
    key[2] = (uint8_t)record->op;
    key[3] = (uint8_t)record->direction;
    key[4] = record->is_answer ? record->request.dialects : 0;
    key[5] = record->is_answer ? (uint8_t)(1 + record->request.damaged) : 0;
    key[6] = record->circumstances.display_dialects;
    size_t size = CONTEXT_SIZE + add_frame(key + CONTEXT_SIZE, &record->piece.frame);
    if (record->is_answer) {
        size += add_frame(key + size, &record->request.frame);
    }
    memset(key + size, 0, 8);
    return size;
}

static slot *find_slot(memo *self, const uint8_t *key, size_t size) {
    uint64_t hash = 0;
    for (size_t i = 0; i < size; i += 8) {
        uint64_t word = 0;
        memcpy(&word, key + i, 8);
        hash = (hash ^ hash >> 32 ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    }
    for (size_t i = (size_t)(hash >> (64 - SLOT_BITS));; i = (i + 1) % SLOTS) {
        slot *found = &self->slots[i];
        if (found->key_size == 0 || (found->key_size == size &&
                                     memcmp(self->store.chars + found->offset, key, size) == 0)) {
            return found;
        }
    }
}

void memo_write(memo *self, writer *out, const otsc_record *record) {
    if (record->type != OTSC_RECORD_FRAME || record->piece.shape != OTSC_SHAPE_GOOD ||
        record->findings != 0) {
        self->write_meaning(out, record);
        return;
    }
    if (self->entries == ENTRIES_MAX || self->store.length >= STORE_MAX) {
        memset(self->slots, 0, sizeof self->slots);
        self->entries = self->store.length = 0;
    }
    uint8_t key[KEY_MAX + 8];
    const size_t size = make_key(record, key);
    slot *found = find_slot(self, key, size);
    if (found->key_size == 0) {
        *found = (slot){.offset = (uint32_t)self->store.length, .key_size = (uint8_t)size};
        write_chars(&self->store, key, size);
        self->write_meaning(&self->store, record);
        found->text_size = (uint32_t)(self->store.length - found->offset - size);
        self->entries++;
    }
    write_chars(out, self->store.chars + found->offset + size, found->text_size);
}

// The scrollback. Entries are kept in blocks, and a full block is deflated: a controller that polls
// says much the same all day, so a record of 300 bytes shrinks to a few dozen.
#include "console/history.h"

#include "base/memory.h"
#include "base/string_tools.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    BLOCK_ENTRIES = 256,
    UNPACKED_BLOCKS = 4,  // enough for a screen, the selection and a search
    OUTCOME_REACH = 1024, // how many entries after a command its reply is looked for
};

typedef struct {
    entry_tag tags[BLOCK_ENTRIES];
    size_t plain_size;
    size_t size;
    uint8_t packed[];
} block;

// Entries one after another: the record, its bytes, and its three texts with their NULs.
typedef struct {
    uint8_t *bytes;
    size_t size;
    size_t capacity;
    size_t starts[BLOCK_ENTRIES];
    uint64_t number; // of its block, plus 1
} plain_block;

struct history {
    uint64_t max_entries;
    size_t max_bytes;
    size_t bytes;
    uint64_t first;
    uint64_t end;
    block **ring; // full blocks, each at its number modulo `ring_size`
    size_t ring_size;
    entry_tag open_tags[BLOCK_ENTRIES];
    plain_block open;
    plain_block unpacked[UNPACKED_BLOCKS];
    size_t next_to_reuse;
};

history *history_new(uint64_t max_entries, size_t max_bytes) {
    history *self = must_allocate(1, sizeof *self);
    self->max_entries = max_entries;
    self->max_bytes = max_bytes;
    self->ring_size = 1;
    self->ring = must_allocate(self->ring_size, sizeof(block *));
    return self;
}

void history_free(history *self) {
    for (size_t i = 0; i < self->ring_size; i++) {
        free(self->ring[i]);
    }
    for (size_t i = 0; i < UNPACKED_BLOCKS; i++) {
        free(self->unpacked[i].bytes);
    }
    free(self->open.bytes);
    free(self->ring);
    free(self);
}

uint64_t history_first(const history *self) { return self->first; }

uint64_t history_end(const history *self) { return self->end; }

static block **slot_of(const history *self, uint64_t id) {
    return &self->ring[id / BLOCK_ENTRIES % self->ring_size];
}

static bool is_open(const history *self, uint64_t id) {
    return id / BLOCK_ENTRIES == self->end / BLOCK_ENTRIES;
}

static void reserve(plain_block *plain, size_t size) {
    if (size > plain->capacity) {
        plain->capacity = 2 * size;
        plain->bytes = must_resize(plain->bytes, plain->capacity, 1);
    }
}

static void append(plain_block *plain, const void *bytes, size_t size) {
    if (size > 0) {
        reserve(plain, plain->size + size);
        memcpy(plain->bytes + plain->size, bytes, size);
        plain->size += size;
    }
}

static void append_text(plain_block *plain, const char *text, size_t capacity) {
    append(plain, text, length_up_to(text, capacity - 1));
    append(plain, "", 1);
}

// With buffers of the right size, zlib fails only for want of memory.
static void check_zlib(int result) {
    if (result != Z_OK) {
        fprintf(stderr, "otscope: cannot keep the scrollback: %s\n", zError(result));
        exit(2);
    }
}

static void grow_ring(history *self) {
    const size_t size = 2 * self->ring_size;
    block **ring = must_allocate(size, sizeof(block *));
    for (uint64_t i = self->first / BLOCK_ENTRIES; i < self->end / BLOCK_ENTRIES; i++) {
        ring[i % size] = self->ring[i % self->ring_size];
    }
    free(self->ring);
    self->ring = ring;
    self->ring_size = size;
}

static void pack_open_block(history *self) {
    uLongf size = compressBound(self->open.size);
    uint8_t *packed = must_resize(NULL, size, 1);
    check_zlib(compress2(packed, &size, self->open.bytes, self->open.size, Z_BEST_SPEED));
    block *full = must_resize(NULL, sizeof *full + size, 1);
    memcpy(full->tags, self->open_tags, sizeof full->tags);
    memcpy(full->packed, packed, size);
    free(packed);
    full->plain_size = self->open.size;
    full->size = size;
    if (*slot_of(self, self->end) != NULL) {
        grow_ring(self);
    }
    *slot_of(self, self->end) = full;
    self->bytes += sizeof *full + size;
    self->open.size = 0;
}

static void drop_oldest(history *self) {
    if (++self->first % BLOCK_ENTRIES == 0) {
        block **slot = slot_of(self, self->first - 1);
        self->bytes -= sizeof(block) + (*slot)->size;
        free(*slot);
        *slot = NULL;
    }
}

void history_add(history *self, entry_tag tag, const otsc_record *record,
                 const entry_texts *texts) {
    const size_t index = self->end % BLOCK_ENTRIES;
    otsc_record copy = *record;
    copy.link = NULL;
    copy.piece.bytes = NULL;
    self->open_tags[index] = tag;
    self->open.starts[index] = self->open.size;
    append(&self->open, &copy, sizeof copy);
    append(&self->open, record->piece.bytes, record->piece.size);
    append_text(&self->open, texts->link, LINK_NAME_MAX);
    append_text(&self->open, texts->address, LINK_NAME_MAX);
    append_text(&self->open, texts->notice, OTSC_TEXT_MAX);
    if (index == BLOCK_ENTRIES - 1) {
        pack_open_block(self);
    }
    self->end++;
    while (self->end - self->first > self->max_entries || self->bytes > self->max_bytes) {
        drop_oldest(self);
    }
}

entry_tag history_tag(const history *self, uint64_t id) {
    return (is_open(self, id) ? self->open_tags : (*slot_of(self, id))->tags)[id % BLOCK_ENTRIES];
}

static const uint8_t *read_text(const uint8_t *from, char *text) {
    const size_t size = strlen((const char *)from) + 1;
    memcpy(text, from, size);
    return from + size;
}

// Returns where the next entry starts.
static const uint8_t *read_entry(const uint8_t *from, history_entry *entry) {
    memcpy(&entry->record, from, sizeof entry->record);
    from += sizeof entry->record;
    memcpy(entry->bytes, from, entry->record.piece.size);
    entry->record.piece.bytes = entry->bytes;
    from = read_text(from + entry->record.piece.size, entry->link);
    return read_text(read_text(from, entry->address), entry->notice);
}

static void unpack(const block *full, plain_block *plain) {
    reserve(plain, full->plain_size);
    uLongf size = full->plain_size;
    check_zlib(uncompress(plain->bytes, &size, full->packed, full->size));
    const uint8_t *next = plain->bytes;
    for (size_t i = 0; i < BLOCK_ENTRIES; i++) {
        history_entry passed;
        plain->starts[i] = (size_t)(next - plain->bytes);
        next = read_entry(next, &passed);
    }
}

static const plain_block *plain_block_of(history *self, uint64_t id) {
    if (is_open(self, id)) {
        return &self->open;
    }
    const uint64_t number = id / BLOCK_ENTRIES + 1;
    for (size_t i = 0; i < UNPACKED_BLOCKS; i++) {
        if (self->unpacked[i].number == number) {
            return &self->unpacked[i];
        }
    }
    plain_block *plain = &self->unpacked[self->next_to_reuse++ % UNPACKED_BLOCKS];
    plain->number = number;
    unpack(*slot_of(self, id), plain);
    return plain;
}

void history_get(history *self, uint64_t id, history_entry *entry) {
    const plain_block *plain = plain_block_of(self, id);
    read_entry(plain->bytes + plain->starts[id % BLOCK_ENTRIES], entry);
    entry->tag = history_tag(self, id);
}

bool history_find(history *self, uint64_t n, uint64_t *id) {
    history_entry entry;
    uint64_t low = self->first;
    for (uint64_t high = self->end; low < high;) {
        const uint64_t middle = low + (high - low) / 2;
        history_get(self, middle, &entry);
        if (entry.record.n < n) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    *id = low;
    if (low == self->end) {
        return false;
    }
    history_get(self, low, &entry);
    return entry.record.n == n && !entry.tag.is_notice;
}

bool history_find_outcome(history *self, uint64_t id, uint64_t *outcome) {
    history_entry entry;
    history_get(self, id, &entry);
    const uint64_t n = entry.record.n;
    bool found = false;
    for (uint64_t later = id + 1; later < self->end && later <= id + OUTCOME_REACH; later++) {
        history_get(self, later, &entry);
        const otsc_record *record = &entry.record;
        if (record->request.n == n && (record->is_answer || record->type == OTSC_RECORD_EVENT)) {
            *outcome = later;
            found = true;
            if (record->is_answer) {
                break;
            }
        }
    }
    return found;
}

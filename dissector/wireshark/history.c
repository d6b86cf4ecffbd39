// Stores segments and records. Controllers poll, so records that say the same share one copy.
#include "history.h"

#include "core/describe/describe.h"
#include "core/track/link.h"

#include <assert.h>
#include <stddef.h>
#include <string.h>

enum {
    WORD = sizeof(uint64_t),
    RECORD_WORDS = sizeof(otsc_record) / WORD,
    PIECE_WORDS_MAX = (OTSC_PIECE_MAX + WORD - 1) / WORD,
};
static_assert(sizeof(otsc_record) % WORD == 0 && RECORD_WORDS <= 64, "a bit for each word");

// The record without its zero words, which are three in four, and then the piece's bytes.
typedef struct content {
    const char *summary; // once it has been asked for
    uint64_t present;    // bit n: the record's word n is kept
    uint64_t count;
    uint64_t words[RECORD_WORDS + PIECE_WORDS_MAX]; // only `count` of them are allocated
} content;

enum { SLAB_SIZE = 16 * 1024 };
static_assert(sizeof(content) + OTSC_TEXT_MAX <= SLAB_SIZE, "each fits into a slab");

static GHashTable *contents; // not a wmem_map, which keeps no hashes and so compares far more

static GPtrArray *by_packet; // its first segment; as Wireshark's proto data, five times the memory

static segment *spare;

typedef struct {
    uint8_t *start;
    size_t left;
} slab;

// Apart, so that the contents, which are read again and again, lie on few pages.
static slab for_packets;
static slab for_contents;

// Zeroed room that lasts as long as the file. wmem's own header and padding would add a third.
static void *carve(slab *from, size_t size) {
    const size_t aligned = (size + WORD - 1) / WORD * WORD;
    if (from->left < aligned) {
        *from = (slab){wmem_alloc0(wmem_file_scope(), SLAB_SIZE), SLAB_SIZE};
    }
    from->left -= aligned;
    from->start += aligned;
    return from->start - aligned;
}

static void *copy_of(const void *bytes, size_t size) {
    return memcpy(carve(&for_contents, size), bytes, size);
}

static size_t content_size(const content *self) {
    return offsetof(content, words) + (size_t)self->count * WORD;
}

static guint content_hash(gconstpointer key) {
    const content *self = key;
    uint64_t hash = self->present;
    for (size_t i = 0; i < self->count; i++) {
        hash = ((hash << 29 | hash >> 35) ^ self->words[i]) * UINT64_C(0x9E3779B97F4A7C15);
    }
    return (guint)(hash >> 32);
}

// Padding that differs costs a copy, never a wrong match.
static gboolean content_equal(gconstpointer one, gconstpointer other) {
    const content *a = one;
    const content *b = other;
    return a->present == b->present && a->count == b->count &&
           memcmp(a->words, b->words, (size_t)a->count * WORD) == 0;
}

void history_begin(void) {
    contents = g_hash_table_new(content_hash, content_equal);
    by_packet = g_ptr_array_new();
    for_packets = for_contents = (slab){0};
    spare = NULL;
}

void history_end(void) {
    g_clear_pointer(&contents, g_hash_table_unref);
    g_clear_pointer(&by_packet, g_ptr_array_unref);
}

segment *history_find_segment(const packet_info *pinfo, uint32_t key) {
    segment *found = pinfo->num < by_packet->len ? g_ptr_array_index(by_packet, pinfo->num) : NULL;
    while (found != NULL && found->key != key) {
        found = found->next;
    }
    return found;
}

segment *history_draft_segment(const packet_info *pinfo, uint32_t key, uint32_t limit) {
    spare = spare != NULL ? spare : carve(&for_packets, sizeof *spare);
    *spare = (segment){.key = key, .packet = pinfo->num, .limit = limit};
    return spare;
}

void history_keep_segment(segment *draft) {
    while (by_packet->len <= draft->packet) {
        g_ptr_array_add(by_packet, NULL);
    }
    segment *first = g_ptr_array_index(by_packet, draft->packet);
    if (first == NULL) {
        g_ptr_array_index(by_packet, draft->packet) = draft;
    } else {
        draft->next = first->next;
        first->next = draft;
    }
    spare = NULL;
}

static void forget_place_and_time(otsc_record *record) {
    record->n = 0;
    record->latency_ns = 0;
    record->piece.offset = 0;
    record->piece.stamp = (otsc_stamp){0};
    record->request.n = record->request.n != 0; // 0 would mean that there is no request
    record->request.stamp = (otsc_stamp){0};
}

static void pack(content *self, const otsc_record *record) {
    otsc_record copy = *record;
    copy.link = NULL;
    copy.display = NULL;
    copy.piece.bytes = NULL;
    if (record->findings == 0) {
        forget_place_and_time(&copy);
    }
    uint64_t present = 0;
    size_t count = 0;
    for (size_t i = 0; i < RECORD_WORDS; i++) {
        uint64_t word = 0;
        memcpy(&word, (const uint8_t *)&copy + i * WORD, WORD);
        self->words[count] = word;
        present |= (uint64_t)(word != 0) << i;
        count += word != 0;
    }
    self->summary = NULL;
    self->present = present;
    self->count = count + ((size_t)record->piece.size + WORD - 1) / WORD;
    if (record->piece.size > 0) {
        self->words[self->count - 1] = 0;
        memcpy(self->words + count, record->piece.bytes, record->piece.size);
    }
}

static content *share(const otsc_record *record) {
    content wanted;
    pack(&wanted, record);
    if (record->findings != 0) {
        return copy_of(&wanted, content_size(&wanted));
    }
    content *kept = g_hash_table_lookup(contents, &wanted);
    if (kept == NULL) {
        kept = copy_of(&wanted, content_size(&wanted));
        g_hash_table_add(contents, kept);
    }
    return kept;
}

entry *history_new_entry(const otsc_record *record, bool provisional) {
    entry *item =
        provisional ? wmem_new0(wmem_file_scope(), entry) : carve(&for_packets, sizeof *item);
    item->provisional = provisional;
    item->content = share(record);
    item->address = record->link->address->name;
    item->latency_ns = record->is_answer ? record->latency_ns : OTSC_NO_TIME;
    return item;
}

void history_drop(entry *provisional) { wmem_free(wmem_file_scope(), provisional); }

void history_append(segment *holder, entry *item) {
    entry **place = &holder->entries;
    while (*place != NULL) {
        place = &(*place)->next;
    }
    *place = item;
    item->packet = holder->packet;
}

otsc_record history_record(const entry *item) {
    const uint64_t *word = item->content->words;
    otsc_record record = {0};
    for (uint64_t left = item->content->present; left != 0; left &= left - 1) {
        memcpy((uint8_t *)&record + (size_t)__builtin_ctzll(left) * WORD, word++, WORD);
    }
    record.piece.bytes = (const uint8_t *)word;
    return record;
}

const char *history_summary(const entry *item) {
    if (item->content->summary == NULL) {
        const otsc_record record = history_record(item);
        otsc_readings readings;
        otsc_record_readings(&record, &readings);
        char buffer[OTSC_TEXT_MAX];
        otsc_text text = otsc_text_over(buffer, sizeof buffer);
        otsc_summary_text(&text, &record, &readings);
        item->content->summary = copy_of(text.chars, strlen(text.chars) + 1);
    }
    return item->content->summary;
}

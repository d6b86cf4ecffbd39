// Stores segments and records. Controllers poll, so records that say the same share one copy.
#include "history.h"

#include "core/describe/describe.h"
#include "core/track/link.h"

#include <epan/proto_data.h>

#include <stddef.h>
#include <string.h>

// The piece's bytes, and then the record without the zeros that it ends in, which are half of most.
typedef struct content {
    const char *summary; // once it has been asked for
    uint16_t piece_size;
    uint16_t size;
    uint8_t bytes[OTSC_PIECE_MAX + sizeof(otsc_record)]; // only `size` of them are allocated
} content;

enum { SLAB_SIZE = 16 * 1024 };

static GHashTable *contents; // not a wmem_map, which keeps no hashes and so compares far more

static segment *spare;

static struct {
    uint8_t *start;
    size_t left;
} slab;

// Zeroed room for a segment or entry that lasts as long as the file. There are two a packet, and
// wmem's own header and padding would make them a third larger.
static void *carve(size_t size) {
    if (slab.left < size) {
        slab.start = wmem_alloc0(wmem_file_scope(), SLAB_SIZE);
        slab.left = SLAB_SIZE;
    }
    slab.left -= size;
    return slab.start + slab.left;
}

static size_t content_size(const content *self) { return offsetof(content, bytes) + self->size; }

// By words: wmem's hash goes by bytes, which took a sixth of a packet's time.
static guint content_hash(gconstpointer key) {
    const content *self = key;
    uint64_t hash = 0;
    for (size_t at = 0; at + sizeof hash <= self->size; at += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, self->bytes + at, sizeof word);
        hash = ((hash << 29 | hash >> 35) ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    }
    return (guint)(hash >> 32);
}

// Padding that differs costs a copy, never a wrong match.
static gboolean content_equal(gconstpointer a, gconstpointer b) {
    const size_t from = offsetof(content, piece_size);
    return content_size(a) == content_size(b) &&
           memcmp((const uint8_t *)a + from, (const uint8_t *)b + from, content_size(a) - from) ==
               0;
}

void history_begin(void) {
    contents = g_hash_table_new(content_hash, content_equal);
    slab.left = 0;
    spare = NULL;
}

void history_end(void) { g_clear_pointer(&contents, g_hash_table_unref); }

static segment *first_segment(packet_info *pinfo) {
    return p_get_proto_data(wmem_file_scope(), pinfo, proto_otsc, PACKET_KEY_SEGMENTS);
}

segment *history_find_segment(packet_info *pinfo, uint32_t key) {
    segment *found = first_segment(pinfo);
    while (found != NULL && found->key != key) {
        found = found->next;
    }
    return found;
}

segment *history_draft_segment(const packet_info *pinfo, uint32_t key, uint32_t limit) {
    spare = spare != NULL ? spare : carve(sizeof *spare);
    *spare = (segment){.key = key, .packet = pinfo->num, .limit = limit};
    return spare;
}

void history_keep_segment(packet_info *pinfo, segment *draft) {
    segment *first = first_segment(pinfo);
    if (first == NULL) {
        p_add_proto_data(wmem_file_scope(), pinfo, proto_otsc, PACKET_KEY_SEGMENTS, draft);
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
    const uint64_t zero = 0;
    size_t size = sizeof copy;
    while (memcmp((const uint8_t *)&copy + size - sizeof zero, &zero, sizeof zero) == 0) {
        size -= sizeof zero; // its catalog is never NULL
    }
    self->summary = NULL;
    self->piece_size = record->piece.size;
    self->size = (uint16_t)(self->piece_size + size);
    if (self->piece_size > 0) {
        memcpy(self->bytes, record->piece.bytes, self->piece_size);
    }
    memcpy(self->bytes + self->piece_size, &copy, size);
}

static content *share(const otsc_record *record) {
    content wanted;
    pack(&wanted, record);
    if (record->findings != 0) {
        return wmem_memdup(wmem_file_scope(), &wanted, content_size(&wanted));
    }
    content *kept = g_hash_table_lookup(contents, &wanted);
    if (kept == NULL) {
        kept = wmem_memdup(wmem_file_scope(), &wanted, content_size(&wanted));
        g_hash_table_add(contents, kept);
    }
    return kept;
}

entry *history_new_entry(const otsc_record *record, bool provisional) {
    entry *item = provisional ? wmem_new0(wmem_file_scope(), entry) : carve(sizeof *item);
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
    const content *kept = item->content;
    otsc_record record = {0};
    memcpy(&record, kept->bytes + kept->piece_size, (size_t)kept->size - kept->piece_size);
    record.piece.bytes = kept->bytes;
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
        item->content->summary = wmem_strdup(wmem_file_scope(), text.chars);
    }
    return item->content->summary;
}

// Runs the core's analyzer during the first pass, and files each record under its packet.
#include "analysis.h"

#include "statistics.h"

#include "core/track/analyzer.h"
#include "stream/names.h"
#include "stream/packet.h"

#include <epan/proto_data.h>

// The segments of one lane that have bytes which are in no final record yet.
typedef struct {
    segment *first;
    segment *last;
    uint64_t fed;
    bool previewed;
} open_segments;

// A connection or serial line.
typedef struct {
    open_segments lanes[OTSC_LANES];
    otsc_link link;
} channel;

// Wireshark has one capture open at a time.
static struct {
    otsc_analyzer analyzer;
    wmem_map_t *addresses; // by name
    GHashTable *channels;
    GPtrArray *entries; // the final ones, by record number less one
    packet_info *pinfo; // the packet that is being analysed
    channel *last_fed;  // with bytes, by this packet
    uint8_t last_lane;
} state;

static entry *entry_of(uint64_t n) {
    return n >= 1 && n <= state.entries->len ? g_ptr_array_index(state.entries, n - 1) : NULL;
}

static entry *new_entry(const otsc_record *record, bool provisional) {
    entry *item = history_new_entry(record, provisional);
    item->request = record->is_answer ? entry_of(record->request.n) : NULL;
    const entry *earlier = entry_of(record->request.n);
    // In a preview the command may itself be pending, and so have no final entry.
    item->refers_to = earlier != NULL ? earlier->packet : (uint32_t)record->request.stamp.packet;
    return item;
}

wmem_array_t *analysis_hindsight(packet_info *pinfo) {
    return p_get_proto_data(pinfo->pool, pinfo, proto_otsc, PACKET_KEY_HINDSIGHT);
}

static void note_hindsight(uint32_t number, otsc_finding_set findings) {
    packet_info *pinfo = state.pinfo;
    if (findings == 0 || number == pinfo->num) {
        return;
    }
    wmem_array_t *notes = analysis_hindsight(pinfo);
    if (notes == NULL) {
        notes = wmem_array_new(pinfo->pool, sizeof(hindsight));
        p_add_proto_data(pinfo->pool, pinfo, proto_otsc, PACKET_KEY_HINDSIGHT, notes);
    }
    const hindsight note = {number, findings};
    wmem_array_append(notes, &note, 1);
}

static void drop_previews(open_segments *lane) {
    for (segment *each = lane->first; lane->previewed && each != NULL; each = each->next_in_lane) {
        each->continued_in = 0;
        for (entry **place = &each->entries; *place != NULL;) {
            entry *item = *place;
            if (!item->provisional) {
                place = &item->next;
                continue;
            }
            if (item->request != NULL && item->request->response_in == item->packet) {
                item->request->response_in = 0;
            }
            *place = item->next;
            history_drop(item);
        }
    }
    lane->previewed = false;
}

// The first segment, from this one on, that reaches as far as `end`.
static segment *segment_reaching(segment *from, uint64_t end) {
    while (from->offset + from->size < end && from->next_in_lane != NULL) {
        from = from->next_in_lane;
    }
    return from;
}

// Files a record that has bytes under the segment that holds the last of them.
static segment *file_piece(const open_segments *lane, const otsc_record *record, entry *item) {
    uint64_t end = record->piece.offset + record->piece.size;
    segment *start = segment_reaching(lane->first, record->piece.offset + 1);
    segment *holder = segment_reaching(start, end);
    for (segment *each = start; each != holder; each = each->next_in_lane) {
        each->continued_in = holder->packet;
    }
    item->start = start;
    item->end = (uint32_t)(end - holder->offset);
    history_append(holder, item);
    if (item->request != NULL && item->request->response_in == 0) {
        item->request->response_in = item->packet;
    }
    return holder;
}

static open_segments *lane_of(const otsc_record *record) {
    channel *owner = record->link->owner;
    return &owner->lanes[record->lane];
}

// Settling one lane may settle the other first, but that has a preview of its own.
static void on_preview(void *context, const otsc_record *record) {
    open_segments *lane = context;
    if (record->piece.size > 0 && lane_of(record) == lane) {
        entry *item = new_entry(record, true);
        segment *holder = file_piece(lane, record, item);
        holder->shown |= holder == lane->last ? record->findings : 0;
        lane->previewed = true;
    }
}

static void on_piece(const otsc_record *record, entry *item) {
    open_segments *lane = lane_of(record);
    drop_previews(lane);
    segment *holder = file_piece(lane, record, item);
    lane->first = item->end < holder->size ? holder : holder->next_in_lane;
    note_hindsight(holder->packet, record->findings & ~holder->shown);
}

static void on_event(const otsc_record *record, entry *item) {
    segment *place = analysis_host.origin;
    bool unanswered =
        record->event == OTSC_EVENT_TIMEOUT || record->event == OTSC_EVENT_CLOSED_UNANSWERED;
    entry *command = unanswered ? entry_of(record->request.n) : NULL;
    if (command != NULL) {
        command->timeout = item;
        note_hindsight(command->packet, record->findings);
    } else if (place != NULL) {
        history_append(place, item);
        note_hindsight(place->packet, record->findings);
    }
}

static void on_record(void *context, const otsc_record *record) {
    (void)context;
    entry *item = new_entry(record, false);
    g_ptr_array_add(state.entries, item);
    if (record->type == OTSC_RECORD_EVENT) {
        on_event(record, item);
    } else {
        on_piece(record, item);
    }
    statistics_count(state.pinfo, item);
}

static otsc_display *new_display(void *context, otsc_address *host, uint8_t monitor) {
    (void)context;
    (void)host;
    (void)monitor;
    return wmem_new0(wmem_file_scope(), otsc_display);
}

void analysis_begin(otsc_dialect_set dialect, int64_t timeout_ns) {
    const otsc_settings settings = {.catalog = &plugin_catalog,
                                    .dialect = dialect,
                                    .timeout_ns = timeout_ns,
                                    .on_record = on_record,
                                    .new_display = new_display};
    otsc_analyzer_init(&state.analyzer, &settings);
    history_begin();
    state.addresses = wmem_map_new(wmem_file_scope(), g_str_hash, g_str_equal);
    state.channels = g_hash_table_new_full(NULL, NULL, g_free, NULL);
    state.entries = g_ptr_array_new();
}

void analysis_end(void) {
    history_end();
    g_clear_pointer(&state.channels, g_hash_table_unref);
    g_clear_pointer(&state.entries, g_ptr_array_unref);
}

static otsc_address *address_named(const char *name) {
    otsc_address *host = wmem_map_lookup(state.addresses, name);
    if (host == NULL) {
        host = wmem_new0(wmem_file_scope(), otsc_address);
        host->name = wmem_strdup(wmem_file_scope(), name);
        wmem_map_insert(state.addresses, host->name, host);
    }
    return host;
}

static void *open_channel(void *context, const link_info *info) {
    (void)context;
    if (state.channels == NULL) {
        return &state; // the file is being closed
    }
    char name[LINK_NAME_MAX];
    char address_name[LINK_NAME_MAX];
    name_link(info, name, address_name);
    channel *self = g_new0(channel, 1);
    otsc_link_init(&self->link, address_named(address_name), &info->traits);
    self->link.name = self->link.address->name;
    self->link.owner = self;
    g_hash_table_add(state.channels, self);
    return self;
}

static void end_channel(void *context, void *link) {
    (void)context;
    if (state.channels != NULL) {
        otsc_analyzer_end_link(&state.analyzer, &((channel *)link)->link);
        state.last_fed = state.last_fed != link ? state.last_fed : NULL;
        g_hash_table_remove(state.channels, link);
    }
}

static void add_bytes(open_segments *lane, segment *place, size_t size) {
    drop_previews(lane);
    if (place != lane->last) {
        place->offset = lane->fed;
        if (lane->first != NULL) {
            lane->last->next_in_lane = place;
        }
        lane->last = place;
    }
    if (lane->first == NULL) {
        lane->first = place;
    }
    place->size += (uint32_t)size;
    lane->fed += size;
}

static void feed_channel(void *context, void *link, const otsc_chunk *chunk) {
    (void)context;
    channel *self = link;
    if (state.channels == NULL) {
        return;
    }
    otsc_link_prefetch(&self->link);
    if ((chunk->kind == OTSC_CHUNK_BYTES || chunk->kind == OTSC_CHUNK_BAD_BYTES) &&
        chunk->size > 0) {
        add_bytes(&self->lanes[chunk->lane], analysis_host.origin, chunk->size);
        state.last_fed = self;
        state.last_lane = chunk->lane;
    }
    otsc_analyzer_feed(&state.analyzer, &self->link, chunk);
}

static void advance(void *context, otsc_stamp now) {
    (void)context;
    otsc_analyzer_advance(&state.analyzer, now);
}

static bool has_pending(const void *link, uint8_t lane) {
    return ((const channel *)link)->lanes[lane].first != NULL;
}

tcp_host analysis_host = {.sink = {open_channel, feed_channel, end_channel, advance, NULL},
                          .memory = {g_malloc0_n, g_realloc_n, g_free},
                          .has_pending = has_pending};

static void preview(channel *self, uint8_t lane, otsc_settling how) {
    open_segments *open = &self->lanes[lane];
    if (open->first != NULL) {
        drop_previews(open);
        otsc_analyzer_preview(&state.analyzer, &self->link, lane, how, on_preview, open);
    }
}

otsc_stamp analysis_enter(packet_info *pinfo, segment *place) {
    state.pinfo = pinfo;
    state.last_fed = NULL;
    analysis_host.origin = place;
    // A damaged file may hold any time at all.
    const nstime_t *time = &pinfo->abs_ts;
    bool timed = (pinfo->presence_flags & PINFO_HAS_TS) != 0 && (uint64_t)time->secs >> 33 == 0;
    return (otsc_stamp){
        timed ? packet_time(time->secs * OTSC_NS_PER_S + time->nsecs) : OTSC_NO_TIME, pinfo->num};
}

void analysis_leave(void) {
    if (state.last_fed != NULL) {
        preview(state.last_fed, state.last_lane, OTSC_SETTLE_FINISHED);
    }
}

static void preview_to_the_end(gpointer self, gpointer value, gpointer context) {
    (void)value;
    (void)context;
    for (unsigned lane = 0; lane < OTSC_LANES; lane++) {
        preview(self, (uint8_t)lane, OTSC_SETTLE_ALL);
    }
}

// A preview and not the end of each link, so that nothing breaks if more packets do come.
void analysis_show_pending(void) {
    if (state.channels != NULL) {
        g_hash_table_foreach(state.channels, preview_to_the_end, NULL);
    }
}

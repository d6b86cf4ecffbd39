// Turns records, and the ends of their links, into the packets of a recording.
#include "output/record/recorder.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "output/record/pcapng.h"
#include "output/wording.h"
#include "session/session.h"
#include "stream/recording.h"

typedef struct watched_link {
    struct watched_link *next;
    struct watched_link **place; // what points to it
    void *handle;
    uint64_t number;
    bool in_use; // so a reader may have it open
    bool has_packets;
} watched_link;

struct recorder {
    pcapng_writer *file;
    chunk_sink session;
    watched_link *links;
    uint64_t links_opened;
    uint64_t id_base;          // keeps the links of two recordings apart when read together
    const otsc_chunk *feeding; // until a packet stands for it
    watched_link *fed;
    recorded_packet packet; // the last, with the links that have ended since
    uint64_t time_ns;
    bool has_packets;
};

recorder *recorder_open(const recorder_settings *settings) {
    pcapng_writer *file = pcapng_open(settings);
    if (file == NULL) {
        return NULL;
    }
    recorder *self = must_allocate(1, sizeof *self);
    self->file = file;
    return self;
}

static void add_packet(recorder *self, const char *comment) {
    recorded_packet *packet = &self->packet;
    uint8_t data[RECORDING_TAGS_MAX + OTSC_PIECE_MAX];
    const size_t piece = packet->chunk.bytes != NULL ? packet->chunk.size : 0;
    const size_t size = recording_write_tags(packet, data);
    if (piece > 0) {
        memcpy(data + size, packet->chunk.bytes, piece);
    }
    pcapng_add(self->file, self->time_ns, data, size + piece, comment);
    packet->ended_count = packet->busy_count = 0;
}

// News of links rides on the next packet, so that nearly every file holds nothing but records.
static void make_room_for_news(recorder *self) {
    recorded_packet *packet = &self->packet;
    if (packet->ended_count == RECORDING_ENDED_MAX || packet->busy_count == RECORDING_BUSY_MAX) {
        packet->chunk = (otsc_chunk){.kind = OTSC_CHUNK_SETTLE};
        packet->direction = OTSC_NO_DIRECTION;
        packet->info = (link_info){.name = "", .address = ""};
        packet->link = 0;
        add_packet(self, "News of other connections");
    }
}

static void note_lane(recorder *self, const otsc_link *link, uint8_t lane, otsc_chunk_kind kind) {
    recorded_packet *packet = &self->packet;
    const busy_lane busy = {self->id_base + session_link_number(link), lane, kind};
    bool is_news = self->has_packets;
    for (size_t i = 0; is_news && i < packet->busy_count; i++) {
        is_news = packet->busy[i].link != busy.link || packet->busy[i].lane != lane ||
                  packet->busy[i].kind != kind;
    }
    if (is_news) {
        make_room_for_news(self);
        packet->busy[packet->busy_count++] = busy;
    }
}

static void note_end(recorder *self, watched_link *link) {
    recorded_packet *packet = &self->packet;
    if (link->in_use && self->has_packets) {
        make_room_for_news(self);
        packet->ended[packet->ended_count++] = self->id_base + link->number;
    }
    link->in_use = link->has_packets = false;
}

static void *watch_open(void *context, const link_info *info) {
    recorder *self = context;
    watched_link *link = must_allocate(1, sizeof *link);
    *link = (watched_link){.next = self->links,
                           .place = &self->links,
                           .handle = self->session.open(self->session.context, info),
                           .number = ++self->links_opened};
    if (link->next != NULL) {
        link->next->place = &link->next;
    }
    self->links = link;
    return link;
}

static void watch_feed(void *context, void *handle, const otsc_chunk *chunk) {
    recorder *self = context;
    watched_link *link = handle;
    self->feeding = chunk;
    self->fed = link;
    self->session.feed(self->session.context, link->handle, chunk);
    const bool hung_up = chunk->kind == OTSC_CHUNK_CLOSED || chunk->kind == OTSC_CHUNK_RESET;
    link->in_use = link->in_use || !hung_up || self->feeding == NULL;
    self->feeding = NULL;
    self->fed = NULL;
    const otsc_link *state = session_link_of(link->handle);
    if (hung_up) {
        note_end(self, link);
    } else if (chunk->kind == OTSC_CHUNK_ACKED || chunk->kind == OTSC_CHUNK_RESENT) {
        if (state->waiting_count > 0 && chunk->lane == 0) {
            note_lane(self, state, 0, chunk->kind);
        }
    } else if (chunk->kind == OTSC_CHUNK_BUSY || state->lanes[chunk->lane].framer.size > 0) {
        note_lane(self, state, chunk->lane, OTSC_CHUNK_BUSY);
    }
}

static void watch_end(void *context, void *handle) {
    recorder *self = context;
    watched_link *link = handle;
    self->session.end(self->session.context, link->handle);
    note_end(self, link);
    *link->place = link->next;
    if (link->next != NULL) {
        link->next->place = link->place;
    }
    free(link);
}

static void watch_advance(void *context, otsc_stamp now) {
    const recorder *self = context;
    self->session.advance(self->session.context, now);
}

chunk_sink recorder_watch(recorder *self, chunk_sink session_sink) {
    self->session = session_sink;
    return (chunk_sink){watch_open, watch_feed, watch_end, watch_advance, self};
}

// The chunk that gives the record again.
static otsc_chunk cause_of(recorder *self, const otsc_record *record) {
    if (record->type != OTSC_RECORD_EVENT) {
        return (otsc_chunk){.kind =
                                record->piece.line_error ? OTSC_CHUNK_BAD_BYTES : OTSC_CHUNK_BYTES,
                            .lane = record->lane,
                            .bytes = record->piece.bytes,
                            .size = record->piece.size};
    }
    const otsc_chunk *news = self->feeding;
    if (record->event == OTSC_EVENT_TIMEOUT || news == NULL) {
        return (otsc_chunk){.kind = OTSC_CHUNK_SETTLE, .lane = record->lane};
    }
    self->feeding = NULL;
    return (otsc_chunk){.kind = news->kind, .lane = news->lane, .size = news->size};
}

static const char *say_comment(phrase *room, const otsc_record *record) {
    phrase summary;
    otsc_text text = phrase_text(room);
    otsc_text_add(&text, say_summary(&summary, record));
    const finding_list findings = list_findings(record->findings);
    for (size_t i = 0; i < findings.count; i++) {
        otsc_text_format(&text, " [%s]", otsc_finding_about(findings.items[i])->id);
    }
    return room->chars;
}

// Whether the lane has had bytes that are in no record yet.
static bool has_more(const otsc_record *record, size_t lane) {
    const otsc_framer *framer = &record->link->lanes[lane].framer;
    if (record->type == OTSC_RECORD_EVENT || record->lane != lane) {
        return framer->size > 0;
    }
    return framer->offset + framer->size > record->piece.offset + record->piece.size;
}

// Whether the other side's bytes or gap, which the next packets hold, are what settled this piece.
static bool is_settled_by_other_side(const recorder *self, const otsc_record *record) {
    const otsc_chunk *chunk = self->feeding;
    if (chunk == NULL || record->link != session_link_of(self->fed->handle) ||
        chunk->lane == record->lane || record->type == OTSC_RECORD_EVENT ||
        record->piece.shape == OTSC_SHAPE_JUNK || has_more(record, record->lane)) {
        return false;
    }
    return chunk->kind == OTSC_CHUNK_GAP ||
           (chunk->kind == OTSC_CHUNK_BYTES &&
            record->link->lanes[chunk->lane].heard.time_ns == chunk->stamp.time_ns);
}

// Only a link's first packet says that its start was seen: whoever reads on from a later one, as
// in a rotated file, has missed it.
static otsc_start start_to_record(const recorder *self, const otsc_record *record) {
    const otsc_start start = session_link_info(record->link)->traits.start;
    if (start != OTSC_START_CLEAN) {
        return start;
    }
    if (record->event == OTSC_EVENT_TIMEOUT) { // never the first, and not worth the search
        return OTSC_START_UNKNOWN;
    }
    const uint64_t number = session_link_number(record->link);
    watched_link *link = self->fed != NULL && self->fed->number == number ? self->fed : self->links;
    while (link->number != number) {
        link = link->next;
    }
    const bool is_first = !link->has_packets;
    link->has_packets = true;
    return is_first ? OTSC_START_CLEAN : OTSC_START_UNKNOWN;
}

void recorder_record(void *context, const otsc_record *record) {
    recorder *self = context;
    recorded_packet *packet = &self->packet;
    const int64_t time_ns = record->piece.stamp.time_ns;
    packet->untimed = time_ns == OTSC_NO_TIME;
    packet->early_ns = !packet->untimed && time_ns < 0 ? time_ns : 0;
    self->time_ns = time_ns < 0 ? 0 : (uint64_t)time_ns;
    if (!self->has_packets) {
        self->id_base = self->time_ns - (uint64_t)packet->early_ns;
        self->has_packets = true;
    }
    packet->link = self->id_base + session_link_number(record->link);
    packet->info = *session_link_info(record->link);
    packet->info.traits.both_sides = record->link->traits.both_sides;
    packet->info.traits.start = start_to_record(self, record);
    packet->chunk = cause_of(self, record);
    packet->direction = record->direction;
    packet->junk = record->type == OTSC_RECORD_JUNK && record->piece.shape == OTSC_SHAPE_JUNK;
    packet->cut_off = record->piece.cut_off || is_settled_by_other_side(self, record);
    // An answer that leaves nothing waiting makes the acknowledgement just before it needless.
    if (record->is_answer && record->link->waiting_count == 0 && packet->busy_count > 0) {
        const busy_lane *last = &packet->busy[packet->busy_count - 1];
        packet->busy_count -= last->link == packet->link && last->kind == OTSC_CHUNK_ACKED;
    }
    phrase comment;
    add_packet(self, say_comment(&comment, record));
    for (size_t lane = 0; lane < OTSC_LANES; lane++) {
        if (has_more(record, lane)) {
            note_lane(self, record->link, (uint8_t)lane, OTSC_CHUNK_BUSY);
        }
    }
}

int recorder_fd(const recorder *self) { return pcapng_fd(self->file); }
bool recorder_flush(recorder *self) { return pcapng_flush(self->file); }

bool recorder_close(recorder *self) {
    const bool whole = pcapng_close(self->file);
    while (self->links != NULL) {
        watched_link *link = self->links;
        self->links = link->next;
        free(link);
    }
    free(self);
    return whole;
}

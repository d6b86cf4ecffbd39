// Reads CommView's NCF and NCFX, Observer's BFR, and old kinds of pcap: packets behind headers.
#include "input/capture/vendor_files.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "platform/clock.h"
#include "stream/bytes.h"

enum { NCF_SIZE = 24, NCF_DATE_AT = 5, NCFX_SIZE = 20, NCFX_DATE_AT = 4, OBSERVER_SIZE = 48 };
enum { RECORD_MAX = 256 * 1024, PCAP_HEADER_SIZE = 24, LINK_TOKEN_RING = 6 };

// Where a packet lies in its record.
typedef struct {
    size_t size;
    size_t data_at;
    size_t data_size;
    size_t wire_size;
    uint32_t link_type;
    bool is_note; // of the program's own, and no packet
    int64_t seconds;
    int64_t ns;
} record;

typedef struct vendor_file {
    reader base;
    capture *into;
    source *from;
    size_t header_size;
    bool (*read_header)(struct vendor_file *self, record *next); // false if it is damaged
    uint64_t packets;
    size_t uncounted;                      // bytes of a record that its length leaves out
    uint32_t (*number)(const uint8_t *at); // of pcap, as is `link_type`
    uint32_t link_type;
    bool local_time;
    int64_t zone_hour; // the hour, plus 1, for which the offset holds
    int64_t zone_offset;
} vendor_file;

static bool is_date(const uint8_t *at) {
    const unsigned year = little16(at);
    return year >= 1970 && year < 2200 && at[2] >= 1 && at[2] <= 12 && at[3] >= 1 && at[3] <= 31 &&
           at[4] < 24 && at[5] < 60 && at[6] <= 60 && little32(at + 7) < 1000000;
}

static void read_date(const uint8_t *at, record *next) {
    const struct tm date = {.tm_year = little16(at) - 1900,
                            .tm_mon = at[2] - 1,
                            .tm_mday = at[3],
                            .tm_hour = at[4],
                            .tm_min = at[5],
                            .tm_sec = at[6]};
    next->seconds = seconds_of_date(date, ZONE_UTC);
    next->ns = (int64_t)little32(at + 7) * 1000;
}

static bool is_ncf(const uint8_t *header) {
    return header[4] == 0 && is_date(header + NCF_DATE_AT) && (header[16] & 0x8FU) <= 2;
}

static bool is_ncfx(const uint8_t *header) {
    return little32(header) <= RECORD_MAX && is_date(header + NCFX_DATE_AT) && header[15] <= 1;
}

bool is_commview(const source *from) {
    return from->size >= NCF_SIZE && (is_ncf(from->bytes) || is_ncfx(from->bytes));
}

static bool read_ncf(vendor_file *self, record *next) {
    enum { BROKEN = 0x20, COMPRESSED = 0x40 };
    static const uint32_t media[] = {LINK_ETHERNET, LINK_WIFI, LINK_TOKEN_RING};
    const uint8_t *header = self->from->bytes;
    if (!is_ncf(header) || (header[16] & COMPRESSED) != 0) {
        return false;
    }
    next->data_at = NCF_SIZE;
    next->size = NCF_SIZE + (size_t)little16(header);
    // One with a wrong checksum is counted as cut short.
    next->data_size = (header[16] & BROKEN) != 0 ? 0 : little16(header);
    next->wire_size = little16(header);
    next->link_type = media[header[16] & 3U];
    read_date(header + NCF_DATE_AT, next);
    return true;
}

static bool read_ncfx(vendor_file *self, record *next) {
    enum { BAD_CHECKSUM = 1 };
    source *from = self->from;
    if (!is_ncfx(from->bytes)) {
        return false;
    }
    read_date(from->bytes + NCFX_DATE_AT, next);
    next->size = little32(from->bytes) + self->uncounted;
    next->data_at = NCFX_SIZE;
    next->link_type = from->bytes[15] == 0 ? LINK_ETHERNET : LINK_WIFI;
    bool broken = false;
    if (next->link_type == LINK_WIFI && source_need(from, NCFX_SIZE + 4)) {
        next->data_at += little16(from->bytes + NCFX_SIZE);
        broken = (from->bytes[NCFX_SIZE + 2] & BAD_CHECKSUM) != 0;
    }
    next->wire_size = next->size - smaller(next->size, next->data_at);
    next->data_size = broken ? 0 : next->wire_size;
    return true;
}

static bool read_observer(vendor_file *self, record *next) {
    enum { ETHERNET = 0, WIRELESS = 9, SECONDS_TO_2000 = 946684800 };
    const uint8_t *header = self->from->bytes;
    const uint64_t ns = (uint64_t)little32(header + 44) << 32 | little32(header + 40);
    const uint32_t other = header[16] == WIRELESS ? LINK_WIFI : LINK_TOKEN_RING;
    *next = (record){.size = little16(header + 14),
                     .data_at = little16(header + 12),
                     .data_size = little16(header + 8),
                     .wire_size = little16(header + 10),
                     .link_type = header[16] == ETHERNET ? LINK_ETHERNET : other,
                     .is_note = header[19] != 0,
                     .seconds = (int64_t)(ns / OTSC_NS_PER_S % UINT32_MAX) + SECONDS_TO_2000,
                     .ns = (int64_t)(ns % OTSC_NS_PER_S)};
    return little32(header) == 0x88888888;
}

static bool read_old_pcap(vendor_file *self, record *next) {
    const uint8_t *header = self->from->bytes;
    const size_t size = self->number(header + 8);
    *next = (record){.size = self->header_size + size,
                     .data_at = self->header_size,
                     .data_size = size,
                     .wire_size = self->number(header + 12),
                     .link_type = self->link_type,
                     .seconds = self->number(header),
                     .ns = (int64_t)self->number(header + 4) * 1000};
    return size <= RECORD_MAX;
}

static int64_t time_of(vendor_file *self, const record *taken) {
    const int64_t hour = taken->seconds / 3600;
    if (self->local_time && self->zone_hour != hour + 1) {
        struct tm date = date_of_seconds(hour * 3600, ZONE_UTC);
        date.tm_isdst = -1;
        self->zone_hour = hour + 1;
        self->zone_offset = seconds_of_date(date, ZONE_LOCAL) - hour * 3600;
    }
    return packet_time((taken->seconds + self->zone_offset) * OTSC_NS_PER_S + taken->ns);
}

static bool read_record(vendor_file *self) {
    source *from = self->from;
    record next = {0};
    const bool has_header = source_need(from, self->header_size);
    if (has_header && (!self->read_header(self, &next) || next.size < self->header_size ||
                       (!next.is_note && next.data_at + next.data_size > next.size))) {
        context_report(from->in, INPUT_ERROR, 0, "damaged or compressed at packet %" PRIu64,
                       self->packets + 1);
        return false;
    }
    if (!has_header || !source_need(from, next.size)) {
        if (from->size > 0) {
            source_report_cut(from, "packet %" PRIu64, self->packets + 1);
        }
        return false;
    }
    if (!next.is_note) {
        self->packets++;
        capture_take(self->into, &(packet){.link_type = next.link_type,
                                           .stamp.time_ns = time_of(self, &next),
                                           .bytes = from->bytes + next.data_at,
                                           .size = next.data_size,
                                           .wire_size = next.wire_size});
    }
    source_skip(from, next.size);
    return true;
}

static bool vendor_step(reader *base) {
    size_t count = 0;
    while (count < READER_BATCH && read_record((vendor_file *)base)) {
        count++;
    }
    return count == READER_BATCH;
}

static void vendor_close(reader *base) { free(base); }

static reader *start(capture *into, source *from, vendor_file layout) {
    vendor_file *self = must_allocate(1, sizeof *self);
    *self = layout;
    self->base = (reader){vendor_step, vendor_close};
    self->into = into;
    self->from = from;
    capture_resume(into);
    return &self->base;
}

reader *commview_reader(capture *into, source *from) {
    if (!source_need(from, NCF_SIZE) || !is_ncfx(from->bytes)) {
        return start(
            into, from,
            (vendor_file){.header_size = NCF_SIZE, .read_header = read_ncf, .local_time = true});
    }
    // CommView counts the header in a record's length, and editcap does not.
    const size_t length = little32(from->bytes);
    const bool counted = source_need(from, length + NCFX_SIZE) ? is_ncfx(from->bytes + length)
                                                               : from->size == length;
    return start(into, from,
                 (vendor_file){.header_size = NCFX_SIZE,
                               .read_header = read_ncfx,
                               .uncounted = counted ? 0 : NCFX_SIZE,
                               .local_time = true});
}

bool is_observer(source *from) {
    static const char signature[] = "ObserverPktBufferVersion=";
    return source_starts_with(from, signature, sizeof signature - 1);
}

reader *observer_reader(capture *into, source *from) {
    enum { OPTIONS_AT = 36, OPTION_CLOCK = 4, CLOCK_UTC = 1 };
    const bool has_start = source_need(from, OPTIONS_AT);
    const size_t size = has_start ? little32(from->bytes + 32) & 0xFFFFFFU : 0;
    if (!has_start || !source_need(from, size)) {
        source_report_cut(from, "its Observer header");
        return NULL;
    }
    bool local_time = true;
    for (size_t at = OPTIONS_AT; at + 8 <= size;) {
        const size_t length = little16(from->bytes + at + 2);
        if (little16(from->bytes + at) == OPTION_CLOCK && length >= 8 && at + length <= size) {
            local_time = little32(from->bytes + at + length - 4) != CLOCK_UTC;
        }
        at += length >= 4 ? length : size;
    }
    source_skip(from, size);
    return start(into, from,
                 (vendor_file){.header_size = OBSERVER_SIZE,
                               .read_header = read_observer,
                               .local_time = local_time});
}

// Whether, with headers of this size, a second packet starts where the first one ends.
static bool has_second_packet(const source *from, size_t header_size) {
    enum { YEAR = 365 * 86400 };
    uint32_t (*const number)(const uint8_t *) = from->bytes[0] == 0xA1 ? big32 : little32;
    const uint8_t *first = from->bytes + PCAP_HEADER_SIZE;
    if (number(first + 8) > RECORD_MAX) {
        return false;
    }
    const size_t at = PCAP_HEADER_SIZE + header_size + number(first + 8);
    if (from->size < at + 16) {
        return false;
    }
    const uint8_t *second = from->bytes + at;
    return number(second) - number(first) + YEAR <= 2 * YEAR && number(second + 4) < 1000000 &&
           number(second + 8) > 0 && number(second + 8) <= number(second + 12) &&
           number(second + 12) <= RECORD_MAX;
}

// The size of a packet's header; 0 if it is the usual one for the signature.
static size_t old_pcap_header_size(const source *from) {
    if (from->size < PCAP_HEADER_SIZE + 16) {
        return 0;
    }
    const bool is_modified = from->bytes[1] == 0xCD || from->bytes[2] == 0xCD;
    const bool has_nanoseconds = from->bytes[1] == 0x3C || from->bytes[2] == 0x3C;
    const size_t usual = is_modified ? 24 : 16;
    if (has_nanoseconds || has_second_packet(from, usual)) {
        return 0;
    }
    if (has_second_packet(from, usual + 4)) {
        return usual + 4;
    }
    return !is_modified && has_second_packet(from, usual + 8) ? usual + 8 : 0;
}

bool is_old_pcap(const source *from) { return old_pcap_header_size(from) > 0; }

reader *old_pcap_reader(capture *into, source *from) {
    source_need(from, (size_t)2 * RECORD_MAX);
    vendor_file layout = {.header_size = old_pcap_header_size(from), .read_header = read_old_pcap};
    if (layout.header_size == 0) {
        context_report(from->in, INPUT_ERROR, 0,
                       "not a pcap file of Nokia's, RedHat 6.1's or SuSE 6.3's tcpdump");
        return NULL;
    }
    layout.number = from->bytes[0] == 0xA1 ? big32 : little32;
    layout.link_type = layout.number(from->bytes + 20) & 0xFFFFU;
    source_skip(from, PCAP_HEADER_SIZE);
    return start(into, from, layout);
}

// Reads the serial link types. Each interface is one line, as is each pair of exported ends.
#include "stream/serial.h"

#include <inttypes.h>
#include <stdio.h>

#include "core/frame/heuristic.h"
#include "stream/bytes.h"
#include "stream/ends.h"
#include "stream/exported_pdu.h"
#include "stream/playback.h"
#include "stream/usb/adapters.h"

enum {
    RTAC_HEADER_SIZE = 12,
    RTAC_EVENT_OFFSET = 8,
    RTAC_RX_START = 2,
    RTAC_RX_END = 4,
    RTAC_DATA_LOST = 5,
    RTAC_FRAMING_ERROR = 7,
    RTAC_PARITY_ERROR = 8,
    RTAC_BREAK = 9,
    RTAC_OVERFLOW = 10,
};

typedef struct {
    void *link;
    uint32_t interface;
    link_ends ends;
    uint8_t last_lane;
} serial_line;

struct serial_lines {
    chunk_sink sink;
    allocator memory;
    playback *recording;
    usb_adapters *usb;
    size_t opened;
    serial_line lines[SERIAL_LINES_MAX];
};

// What a packet's own header says.
typedef struct {
    size_t size;
    link_ends ends; // the sender first
    uint8_t lane;
    bool is_error;   // on the lane that was heard last
    bool is_foreign; // exported from another protocol
    otsc_chunk_kind kind;
} serial_header;

static bool read_rtac(const packet *taken, serial_header *header) {
    if (taken->size < RTAC_HEADER_SIZE) {
        return false;
    }
    const uint8_t event = taken->bytes[RTAC_EVENT_OFFSET];
    header->size = RTAC_HEADER_SIZE;
    header->lane = event == RTAC_RX_START || event == RTAC_RX_END;
    if (event == RTAC_DATA_LOST || event == RTAC_OVERFLOW) {
        header->kind = OTSC_CHUNK_GAP;
    } else if (event == RTAC_FRAMING_ERROR || event == RTAC_PARITY_ERROR) {
        header->kind = OTSC_CHUNK_BAD_BYTES;
    } else if (event == RTAC_BREAK) {
        header->kind = OTSC_CHUNK_BREAK;
    }
    header->is_error = header->kind != OTSC_CHUNK_BYTES;
    return true;
}

static bool read_exported(const packet *taken, serial_header *header) {
    exported_tags tags;
    const bool is_whole = exported_tags_read(taken->bytes, taken->size, &tags);
    header->is_foreign = tags.dissector_size < 4 ||
                         memcmp(tags.dissector, "otsc", smaller(tags.dissector_size, 5)) != 0;
    header->ends = tags.ends;
    header->lane = tags.direction == 1;
    header->size = tags.size;
    return is_whole;
}

// Where there are ends, they give the lane.
static serial_line *find_line(serial_lines *self, const packet *taken, serial_header *header) {
    for (size_t i = 0; i < smaller(self->opened, SERIAL_LINES_MAX); i++) {
        serial_line *line = &self->lines[i];
        for (uint8_t side = 0; side < OTSC_LANES && line->interface == taken->interface; side++) {
            if (end_equal(&line->ends, side, &header->ends, 0) &&
                end_equal(&line->ends, side ^ 1U, &header->ends, 1)) {
                header->lane = line->ends.version != ENDPOINT_IP_NONE ? side : header->lane;
                return line;
            }
        }
    }
    return NULL;
}

static serial_line *open_line(serial_lines *self, const packet *taken, serial_header *header) {
    serial_line *line = &self->lines[self->opened++ % SERIAL_LINES_MAX];
    sink_end(&self->sink, &line->link);
    char name[LINK_NAME_MAX];
    link_info info = {.ends = header->ends};
    if (header->ends.version != ENDPOINT_IP_NONE) {
        header->lane = taken->size > header->size &&
                       otsc_likely_sender(taken->bytes + header->size,
                                          taken->size - header->size) == OTSC_REPLY;
        info.ends = ends_from_side(&header->ends, header->lane);
        info.traits.tcp = true;
    } else {
        snprintf(name, sizeof name, "serial%" PRIu32, taken->interface);
        info.name = taken->interface_name != NULL ? taken->interface_name : name;
        info.address = info.name;
        info.traits.serial = taken->link_type != LINK_EXPORTED_PDU;
    }
    *line =
        (serial_line){self->sink.open(self->sink.context, &info), taken->interface, info.ends, 0};
    return line;
}

static serial_result feed_line(serial_lines *self, const packet *taken, serial_header *header) {
    otsc_chunk chunk = {.kind = OTSC_CHUNK_BYTES,
                        .stamp = taken->stamp,
                        .bytes = taken->bytes + header->size,
                        .size = taken->size - header->size};
    serial_line *line = find_line(self, taken, header);
    if (line == NULL && header->is_foreign && !otsc_holds_frame(chunk.bytes, chunk.size)) {
        return SERIAL_OTHER_PROTOCOL;
    }
    line = line != NULL ? line : open_line(self, taken, header);
    chunk.lane = header->is_error ? line->last_lane : header->lane;
    if (chunk.size > 0) {
        chunk.kind = header->kind == OTSC_CHUNK_BAD_BYTES ? header->kind : OTSC_CHUNK_BYTES;
        line->last_lane = chunk.lane;
        self->sink.feed(self->sink.context, line->link, &chunk);
    }
    otsc_chunk news = {.kind = header->kind, .lane = chunk.lane, .stamp = taken->stamp};
    if (taken->wire_size > taken->size) {
        news.kind = OTSC_CHUNK_GAP;
        news.size = taken->wire_size - taken->size;
    }
    if (news.kind == OTSC_CHUNK_GAP || news.kind == OTSC_CHUNK_BREAK) {
        self->sink.feed(self->sink.context, line->link, &news);
    }
    return SERIAL_TAKEN;
}

static serial_result take_exported(serial_lines *self, const packet *taken, serial_header *header) {
    recorded_packet recorded;
    switch (recording_parse(taken->bytes, taken->size, &recorded)) {
    case RECORDING_PARSED:
        if (self->recording == NULL) {
            self->recording = playback_new(self->sink, self->memory);
        }
        playback_packet(self->recording, &recorded, taken->stamp);
        return SERIAL_TAKEN;
    case RECORDING_FOREIGN:
        return read_exported(taken, header) ? feed_line(self, taken, header) : SERIAL_MALFORMED;
    case RECORDING_TOO_NEW:
        return SERIAL_RECORDING_TOO_NEW;
    default:
        return SERIAL_RECORDING_DAMAGED;
    }
}

static serial_result take_usb(serial_lines *self, const packet *taken) {
    usb_transfer transfer;
    if (!usb_read_transfer(taken, &transfer)) {
        return SERIAL_MALFORMED;
    }
    if (self->usb == NULL) {
        self->usb = usb_adapters_new(self->sink, self->memory);
    }
    return usb_adapters_take(self->usb, &transfer) ? SERIAL_TAKEN : SERIAL_OTHER_PROTOCOL;
}

serial_result serial_lines_take(serial_lines *self, const packet *taken) {
    serial_header header = {.lane = taken->inbound, .kind = OTSC_CHUNK_BYTES};
    if (taken->link_type == LINK_EXPORTED_PDU) {
        return take_exported(self, taken, &header);
    }
    if (usb_is_link_type(taken->link_type)) {
        return take_usb(self, taken);
    }
    if (taken->link_type == LINK_RTAC_SERIAL && !read_rtac(taken, &header)) {
        return SERIAL_MALFORMED;
    }
    return feed_line(self, taken, &header);
}

serial_lines *serial_lines_new(chunk_sink sink, allocator memory) {
    serial_lines *self = memory.allocate(1, sizeof *self);
    self->sink = sink;
    self->memory = memory;
    return self;
}

void serial_lines_free(serial_lines *self) {
    if (self->recording != NULL) {
        playback_close(self->recording);
    }
    if (self->usb != NULL) {
        usb_adapters_free(self->usb);
    }
    for (size_t i = 0; i < SERIAL_LINES_MAX; i++) {
        sink_end(&self->sink, &self->lines[i].link);
    }
    self->memory.release(self);
}

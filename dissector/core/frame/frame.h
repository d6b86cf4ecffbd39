// A frame's content as a value, in either framing, and the layout of the A6 frame on the wire.
//
//     command  A6  id  00 00 00  len  01  code  data...  xor
//     reply    21  id  00 00     len  01  code  data...  xor
//
// sicp.h has the layout of Philips SICP.
#ifndef OTSC_CORE_FRAME_FRAME_H
#define OTSC_CORE_FRAME_FRAME_H

#include "core/base/text.h"

#include <string.h>

enum {
    OTSC_COMMAND_HEADER = 0xA6,
    OTSC_REPLY_HEADER = 0x21,
    OTSC_CONTROL = 0x01,
    OTSC_BROADCAST = 0x00,   // the monitor id that all displays obey and none answers
    OTSC_STATUS_CODE = 0x00, // the code of a status reply, where it is not the Set's own
    OTSC_DATA_MAX = 36,
    OTSC_LENGTH_MIN = 3, // Length counts control, code and checksum besides the data
    OTSC_LENGTH_MAX = OTSC_DATA_MAX + OTSC_LENGTH_MIN,
    OTSC_FRAME_MIN = 8,
    OTSC_FRAME_MAX = 45,
    OTSC_TCP_PORT = 5000,
    OTSC_TIMEOUT_MS = 500,
    OTSC_BAUD_USUAL = 9600,
    OTSC_BAUD_FAST = 115200,
};

typedef enum {
    OTSC_NO_DIRECTION,
    OTSC_COMMAND, // from the controller
    OTSC_REPLY,   // from the display
} otsc_direction;

typedef enum {
    OTSC_STATUS_COMPLETED,
    OTSC_STATUS_ABOVE_LIMIT,
    OTSC_STATUS_BELOW_LIMIT,
    OTSC_STATUS_CANCELLED,   // also NACK: no such command
    OTSC_STATUS_PARSE_ERROR, // also NAV: bad checksum or parameter
} otsc_status;

typedef enum { OTSC_SICP_ACK = 0x06, OTSC_SICP_NACK = 0x15, OTSC_SICP_NAV = 0x18 } otsc_sicp_status;

typedef enum { OTSC_FRAMING_A6, OTSC_FRAMING_SICP, OTSC_FRAMING_SICP_NO_GROUP } otsc_framing;

enum { OTSC_FRAMING_COUNT = OTSC_FRAMING_SICP_NO_GROUP + 1 };

typedef struct {
    uint8_t kind;    // an otsc_direction: which header it has, or in SICP who sent it
    uint8_t framing; // an otsc_framing
    uint8_t monitor;
    uint8_t group; // 0 unless the framing is OTSC_FRAMING_SICP
    uint8_t code;
    uint8_t size; // of the data
    uint8_t data[OTSC_DATA_MAX];
} otsc_frame;

// The parts of an A6 frame in wire order, and then those of SICP alone. A reply has no function
// byte.
typedef enum {
    OTSC_PART_HEADER,
    OTSC_PART_MONITOR,
    OTSC_PART_CATEGORY,
    OTSC_PART_PAGE,
    OTSC_PART_FUNCTION,
    OTSC_PART_LENGTH,
    OTSC_PART_CONTROL,
    OTSC_PART_CODE,
    OTSC_PART_DATA,
    OTSC_PART_SIZE,
    OTSC_PART_GROUP,
} otsc_part;

enum { OTSC_PART_COUNT = OTSC_PART_GROUP + 1 };

static inline bool otsc_part_precedes_code(otsc_part part) {
    return part != OTSC_PART_CODE && part != OTSC_PART_DATA;
}

static inline bool otsc_is_sicp(const otsc_frame *frame) {
    return frame->framing != OTSC_FRAMING_A6;
}

// Whether it names one display, which then owes a reply.
static inline bool otsc_is_to_one(const otsc_frame *command) {
    return command->monitor != OTSC_BROADCAST && command->group == 0;
}

static inline otsc_direction otsc_header_kind(uint8_t byte) {
    if (byte == OTSC_COMMAND_HEADER) {
        return OTSC_COMMAND;
    }
    return byte == OTSC_REPLY_HEADER ? OTSC_REPLY : OTSC_NO_DIRECTION;
}

static inline uint8_t otsc_header_of(otsc_direction kind) {
    return kind == OTSC_REPLY ? OTSC_REPLY_HEADER : OTSC_COMMAND_HEADER;
}

static inline otsc_direction otsc_opposite(otsc_direction direction) {
    if (direction == OTSC_COMMAND) {
        return OTSC_REPLY;
    }
    return direction == OTSC_REPLY ? OTSC_COMMAND : OTSC_NO_DIRECTION;
}

static inline size_t otsc_part_offset(otsc_direction kind, otsc_part part) {
    return (size_t)part - (kind == OTSC_REPLY && part > OTSC_PART_FUNCTION ? 1U : 0U);
}

// Where the data begins on the wire, in any framing. The code is the byte before.
static inline size_t otsc_data_offset(const otsc_frame *frame) {
    if (otsc_is_sicp(frame)) {
        return frame->framing == OTSC_FRAMING_SICP ? 4 : 3;
    }
    return otsc_part_offset(frame->kind, OTSC_PART_DATA);
}

// The size on the wire, in any framing.
static inline size_t otsc_frame_size(const otsc_frame *frame) {
    return otsc_data_offset(frame) + frame->size + 1;
}

// The size on the wire of an A6 frame with this many data bytes.
static inline size_t otsc_wire_size(otsc_direction kind, size_t data_size) {
    return otsc_part_offset(kind, OTSC_PART_DATA) + data_size + 1;
}

// The checksum of a frame's leading bytes. Over a whole good frame it is 0.
static inline uint8_t otsc_xor(const uint8_t *bytes, size_t size) {
    uint64_t sum = 0;
    size_t at = 0;
    for (uint64_t word = 0; at + sizeof word <= size; at += sizeof word) {
        memcpy(&word, bytes + at, sizeof word);
        sum ^= word;
    }
    for (; at < size; at++) {
        sum ^= bytes[at];
    }
    sum ^= sum >> 32;
    sum ^= sum >> 16;
    return (uint8_t)(sum ^ sum >> 8);
}

// These two are for a reply that is a status.
static inline bool otsc_is_completion(const otsc_frame *status) {
    return status->size == 1 && status->data[0] == (otsc_is_sicp(status) ? OTSC_SICP_ACK : 0);
}

static inline bool otsc_is_refusal(const otsc_frame *status) {
    return status->size == 1 && !otsc_is_completion(status);
}

// Writes the frame with a right Length or size, and checksum. Returns its size.
size_t otsc_frame_write(const otsc_frame *frame, uint8_t out[OTSC_FRAME_MAX]);

// "A6 01 00 ...", as it goes on the wire.
void otsc_text_frame(otsc_text *text, const otsc_frame *frame);

bool otsc_frame_equal(const otsc_frame *a, const otsc_frame *b);

// "command", "reply", or NULL.
const char *otsc_direction_name(otsc_direction direction);

// "controller", "display", or "sender".
const char *otsc_sender_name(otsc_direction direction);

// "a6", "sicp" or "sicp-no-group"
const char *otsc_framing_name(otsc_framing framing);

// "Header", "Monitor ID", ...
const char *otsc_part_label(otsc_part part);

#endif

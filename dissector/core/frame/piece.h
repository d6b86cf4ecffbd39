// A stretch of a byte stream and what it is: a frame, a damaged frame, or something else.
#ifndef OTSC_CORE_FRAME_PIECE_H
#define OTSC_CORE_FRAME_PIECE_H

#include "core/base/chunk.h"
#include "core/frame/frame.h"

typedef enum {
    // Frames as they stand on the wire, each part in its place.
    OTSC_SHAPE_GOOD,
    OTSC_SHAPE_BAD_CHECKSUM,
    OTSC_SHAPE_BAD_LENGTH, // its last byte is the checksum, unless Length is out of bounds
    OTSC_SHAPE_TRUNCATED,  // it has no checksum
    // Frames in disguise.
    OTSC_SHAPE_NO_HEADER, // or another byte in its place
    OTSC_SHAPE_SLIPPED,   // a byte too few or too many, so that the others are out of place
    OTSC_SHAPE_HEX_TEXT,
    OTSC_SHAPE_DIGIT_BYTES,
    OTSC_SHAPE_UTF8,
    OTSC_SHAPE_NEWLINE,
    OTSC_SHAPE_DOUBLED_FF,
    OTSC_SHAPE_REPLACED, // each byte above 7F became '?' or U+FFFD
    // No frame of ours.
    OTSC_SHAPE_OTHER_PROTOCOL,
    OTSC_SHAPE_TELNET, // its negotiation
    OTSC_SHAPE_LINE_ENDING,
    OTSC_SHAPE_JUNK,
} otsc_shape;

// No piece is longer. A long run of junk comes out as several.
enum { OTSC_PIECE_MAX = 336 };

typedef struct {
    const uint8_t *bytes; // valid until the callback that got the piece returns
    uint64_t offset;      // of its first byte among all the bytes of its lane
    otsc_stamp stamp;     // of the chunk that held its last byte
    uint16_t size;
    uint8_t shape;    // an otsc_shape
    bool has_monitor; // a damaged frame may end before these
    bool has_code;
    bool odd_fixed;     // category, page, function or control has another value
    bool form_is_guess; // of SICP: it fits with and without a group byte
    bool line_error;    // it holds OTSC_CHUNK_BAD_BYTES
    bool cut_off;       // it is the last before a gap, and may go on in the lost bytes
    otsc_frame frame;   // what the sender meant, as far as that can be told
} otsc_piece;

// What a lane has carried lately. It says how much evidence a SICP frame needs there.
typedef struct {
    bool a6;
    bool sicp;
    uint8_t monitor; // of its last SICP frame
} otsc_habit;

static inline bool otsc_is_line_end(uint8_t byte) { return byte == '\r' || byte == '\n'; }

static inline bool otsc_shape_is_frame(unsigned shape) { return shape < OTSC_SHAPE_OTHER_PROTOCOL; }
static inline bool otsc_shape_is_in_place(unsigned shape) { return shape < OTSC_SHAPE_NO_HEADER; }

#endif

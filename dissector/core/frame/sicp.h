// The frame of Philips SICP, and what tells it from noise.
//
//     1.86 and later   size  id  group  code  data...  xor
//     before           size  id         code  data...  xor
//
// Nothing in it says which form it has or who sent it. These functions go by the bytes alone, and
// track/sicp_form.h then goes by the conversation.
#ifndef OTSC_CORE_FRAME_SICP_H
#define OTSC_CORE_FRAME_SICP_H

#include "core/frame/piece.h"

enum {
    OTSC_SICP_MIN = 4,
    OTSC_SICP_MAX = 41,
    OTSC_SICP_GROUP_AT = 2,
    OTSC_SICP_FIRST_CODE = 0x0F,
    OTSC_SICP_FACTORY_GROUP = 1,
    OTSC_SICP_GROUP_OFF = 0xFF,
};

static inline bool otsc_is_sicp_size(size_t size) {
    return size >= OTSC_SICP_MIN && size <= OTSC_SICP_MAX;
}

static inline bool otsc_is_sicp_status(uint8_t byte) {
    return byte == OTSC_SICP_ACK || byte == OTSC_SICP_NACK || byte == OTSC_SICP_NAV;
}

// Whether the id and the group byte are what most installations have: 1 to 31, and 0 or 1.
static inline bool otsc_sicp_head_is_usual(const uint8_t *bytes) {
    return bytes[OTSC_SICP_GROUP_AT] <= OTSC_SICP_FACTORY_GROUP &&
           bytes[OTSC_PART_MONITOR] - 1U < 31;
}

// A frame that would take `whole` bytes, of which `size` are there. Its size byte is not looked at.
typedef struct {
    const uint8_t *bytes;
    size_t size;
    size_t whole;
} otsc_sicp_start;

// Whether it has a known code and a length that fits it, in some form and direction.
bool otsc_sicp_is_known(otsc_sicp_start start);
// Known, with a group byte, and with a usual head: evidence enough wherever it stands.
bool otsc_sicp_is_plain(otsc_sicp_start start);
// Known, and plain or for the monitor that the lane has been about.
bool otsc_sicp_is_expected(otsc_sicp_start start, otsc_habit habit);

// The size of the frame that the bytes begin with if its size and XOR are right, or 0.
size_t otsc_sicp_closed_size(const uint8_t *bytes, size_t size);
// The same if it is also known.
size_t otsc_sicp_good_size(const uint8_t *bytes, size_t size);

// Of bytes that begin where a frame may: the size of the frame that ends with the last, or 0.
size_t otsc_sicp_at_end(const uint8_t *bytes, size_t size, otsc_habit habit);
// Whether such bytes are the start of a frame, and not yet all of it.
bool otsc_sicp_is_open(const uint8_t *bytes, size_t size, otsc_habit habit);

// Fills in the piece's frame in its likeliest form and direction. A checksum is not read.
void otsc_sicp_read(otsc_sicp_start start, otsc_piece *piece);

// Reads the same bytes in that form. False, with no change, if they are too few or too many for it.
bool otsc_sicp_recast(otsc_frame *frame, otsc_framing framing);

#endif

// The head of a frame, from its header to its control byte: what tells a frame from noise.
#ifndef OTSC_CORE_FRAME_FRAME_CHECK_H
#define OTSC_CORE_FRAME_FRAME_CHECK_H

#include "core/frame/piece.h"

static inline size_t otsc_length_offset(otsc_direction kind) {
    return otsc_part_offset(kind, OTSC_PART_LENGTH);
}

static inline bool otsc_length_in_bounds(uint8_t length) {
    return length >= OTSC_LENGTH_MIN && length <= OTSC_LENGTH_MAX;
}

// The size that Length gives the frame; SIZE_MAX if the bytes end before Length.
static inline size_t otsc_declared_size(otsc_direction kind, const uint8_t *bytes, size_t size) {
    const size_t at = otsc_length_offset(kind);
    return at < size ? at + 1 + bytes[at] : SIZE_MAX;
}

static inline bool otsc_part_is_fixed(otsc_direction kind, otsc_part part) {
    return part == OTSC_PART_CATEGORY || part == OTSC_PART_PAGE || part == OTSC_PART_CONTROL ||
           (part == OTSC_PART_FUNCTION && kind == OTSC_COMMAND);
}

static inline uint8_t otsc_fixed_value(otsc_part part) {
    return part == OTSC_PART_CONTROL ? OTSC_CONTROL : 0;
}

// How many of the zero bytes and the control byte, as far as they are there, have another value.
static inline unsigned otsc_odd_fixed_bytes(otsc_direction kind, const uint8_t *bytes,
                                            size_t size) {
    const size_t length_at = otsc_length_offset(kind);
    if (length_at + 1 < size) { // the usual case, without a loop
        return (unsigned)(bytes[length_at + 1] != OTSC_CONTROL) + (bytes[OTSC_PART_CATEGORY] != 0) +
               (bytes[OTSC_PART_PAGE] != 0) +
               (kind != OTSC_REPLY && bytes[OTSC_PART_FUNCTION] != 0);
    }
    unsigned odd = 0;
    for (size_t i = OTSC_PART_CATEGORY; i < length_at && i < size; i++) {
        odd += bytes[i] != 0;
    }
    return odd;
}

// Whether a whole head is regular enough for a right Length and checksum to make it a frame.
// With less, one in a few hundred bytes of noise would start one.
static inline bool otsc_head_is_credible(otsc_direction kind, const uint8_t *bytes) {
    const size_t length_at = otsc_length_offset(kind);
    return bytes[length_at + 1] == OTSC_CONTROL ||
           otsc_odd_fixed_bytes(kind, bytes, length_at) + 2 <= length_at - OTSC_PART_CATEGORY;
}

// Either the sender's length byte was wrong, or it changed on the way and the checksum did not.
static inline bool otsc_closes_despite(uint8_t sum, uint8_t sent_length, size_t right_length) {
    return sum == 0 || sum == (sent_length ^ right_length);
}

static inline bool otsc_closes_despite_length(otsc_direction kind, const uint8_t *bytes,
                                              size_t size) {
    const size_t at = otsc_length_offset(kind);
    return otsc_closes_despite(otsc_xor(bytes, size), bytes[at], size - at - 1);
}

// Whether the checksum would be right but for one byte that stands twice, after the header.
static inline bool otsc_has_doubled_byte(const uint8_t *bytes, size_t size) {
    const uint8_t sum = otsc_xor(bytes, size);
    for (size_t i = OTSC_PART_MONITOR + 1; i + 1 < size; i++) {
        if (bytes[i] == sum && bytes[i - 1] == sum) {
            return true;
        }
    }
    return false;
}

// The size of the good frame that the bytes begin with, or 0.
size_t otsc_good_frame_size(const uint8_t *bytes, size_t size);

// Whether the bytes are the start of a regular frame, and not yet all of it.
bool otsc_is_open_frame(const uint8_t *bytes, size_t size);

// Fills in the piece's frame from bytes that begin with a header and hold no checksum.
void otsc_read_frame(const uint8_t *bytes, size_t size, otsc_piece *piece);

#endif

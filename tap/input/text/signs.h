// Where frames start and end in some bytes. Text is cut by these signs, and the core gives them.
#ifndef OTSCOPE_INPUT_TEXT_SIGNS_H
#define OTSCOPE_INPUT_TEXT_SIGNS_H

#include "core/frame/frame_check.h"
#include "core/frame/heuristic.h"

// Among words, 0x and so many digits is a pointer, though 0x21040000 begins as a reply does.
enum { POINTER_DIGITS_MIN = 8, POINTER_DIGITS_MAX = 12 };

// Enough of a frame to know its start: the header, the monitor id and the first zeros.
enum { FRAME_OPENING = OTSC_PART_PAGE + 1 };

static inline bool starts_like_frame(const uint8_t *bytes, size_t size) {
    return size >= FRAME_OPENING &&
           (otsc_is_open_frame(bytes, FRAME_OPENING) || otsc_starts_like_sicp(bytes, size));
}

// Of the first frame that starts in the bytes.
static inline otsc_direction first_direction(const uint8_t *bytes, size_t size) {
    for (size_t at = 0; at < size; at++) {
        if (starts_like_frame(bytes + at, size - at)) {
            return otsc_likely_sender(bytes + at, size - at);
        }
    }
    // A command has one more zero than a reply, so a frame without its header tells too.
    uint8_t whole[OTSC_FRAME_MIN - 1] = {0};
    memcpy(whole + 1, bytes, size < sizeof whole - 1 ? size : sizeof whole - 1);
    for (otsc_direction kind = OTSC_COMMAND; kind <= OTSC_REPLY && size >= sizeof whole; kind++) {
        whole[0] = otsc_header_of(kind);
        if (otsc_is_open_frame(whole, sizeof whole)) {
            return kind;
        }
    }
    return OTSC_NO_DIRECTION;
}

static inline bool ends_with_frame(const uint8_t *bytes, size_t size) {
    for (size_t length = OTSC_FRAME_MIN; length <= size && length <= OTSC_FRAME_MAX; length++) {
        const uint8_t *start = bytes + size - length;
        if (otsc_header_kind(*start) != OTSC_NO_DIRECTION &&
            otsc_good_frame_size(start, length) == length) {
            return true;
        }
    }
    return otsc_ends_with_sicp(bytes, size);
}

#endif

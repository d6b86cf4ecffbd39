// Tries every start.
#include "support/reference.h"

static size_t length_offset(const uint8_t *bytes) { return bytes[0] == 0xA6 ? 5 : 4; }

bool reference_is_frame(const uint8_t *bytes, size_t size) {
    if (size < 8 || (bytes[0] != 0xA6 && bytes[0] != 0x21)) {
        return false;
    }
    const size_t length = bytes[length_offset(bytes)];
    if (length < 3 || length > 39 || size != length_offset(bytes) + 1 + length) {
        return false;
    }
    uint8_t checksum = 0;
    for (size_t i = 0; i < size - 1; i++) {
        checksum ^= bytes[i];
    }
    return checksum == bytes[size - 1];
}

bool reference_is_regular_frame(const uint8_t *bytes, size_t size) {
    return reference_is_frame(bytes, size) && bytes[2] == 0 && bytes[3] == 0 &&
           (bytes[0] == 0x21 || bytes[4] == 0) && bytes[length_offset(bytes) + 1] == 0x01;
}

bool reference_next_frame(const uint8_t *stream, size_t size, size_t from, size_t *start,
                          size_t *end) {
    *end = SIZE_MAX;
    for (size_t at = from; at + 8 <= size && at < *end; at++) {
        const size_t stop =
            at + length_offset(stream + at) + 1 + stream[at + length_offset(stream + at)];
        if (stop <= size && stop <= *end && reference_is_regular_frame(stream + at, stop - at)) {
            *start = at;
            *end = stop;
        }
    }
    return *end != SIZE_MAX;
}

bool reference_is_sicp(const uint8_t *bytes, size_t size) {
    uint8_t checksum = 0;
    for (size_t i = 0; i + 1 < size; i++) {
        checksum ^= bytes[i];
    }
    return size >= 4 && size <= 0x29 && bytes[0] == size && checksum == bytes[size - 1];
}

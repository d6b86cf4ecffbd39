// Judging and reading bytes that begin with a header.
#include "core/frame/frame_check.h"

#include <assert.h>
#include <string.h>

size_t otsc_good_frame_size(const uint8_t *bytes, size_t size) {
    const otsc_direction kind = size >= OTSC_FRAME_MIN ? otsc_header_kind(bytes[0]) : 0;
    if (kind == OTSC_NO_DIRECTION || !otsc_length_in_bounds(bytes[otsc_length_offset(kind)])) {
        return 0;
    }
    const size_t declared = otsc_declared_size(kind, bytes, size);
    const bool good =
        declared <= size && otsc_head_is_credible(kind, bytes) && otsc_xor(bytes, declared) == 0;
    return good ? declared : 0;
}

bool otsc_is_open_frame(const uint8_t *bytes, size_t size) {
    const otsc_direction kind = otsc_header_kind(bytes[0]);
    if (kind == OTSC_NO_DIRECTION || otsc_odd_fixed_bytes(kind, bytes, size) > 0) {
        return false;
    }
    const size_t length_at = otsc_length_offset(kind);
    return size <= length_at || (otsc_length_in_bounds(bytes[length_at]) &&
                                 size < otsc_declared_size(kind, bytes, size));
}

void otsc_read_frame(const uint8_t *bytes, size_t size, otsc_piece *piece) {
    assert(size > 0 && otsc_header_kind(bytes[0]) != OTSC_NO_DIRECTION);
    const otsc_direction kind = otsc_header_kind(bytes[0]);
    const size_t data_at = otsc_part_offset(kind, OTSC_PART_DATA);
    otsc_frame *frame = &piece->frame;
    piece->has_monitor = size > OTSC_PART_MONITOR;
    piece->has_code = size >= data_at;
    piece->odd_fixed = otsc_odd_fixed_bytes(kind, bytes, size) > 0;
    frame->kind = (uint8_t)kind;
    frame->monitor = piece->has_monitor ? bytes[OTSC_PART_MONITOR] : 0;
    if (piece->has_code) {
        frame->code = bytes[data_at - 1];
        frame->size = (uint8_t)(size - data_at < OTSC_DATA_MAX ? size - data_at : OTSC_DATA_MAX);
        memcpy(frame->data, bytes + data_at, frame->size);
    }
}

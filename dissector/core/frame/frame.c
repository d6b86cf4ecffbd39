// Frames as bytes, and the names of their parts.
#include "core/frame/frame.h"

#include <assert.h>
#include <string.h>

static void write_a6_head(const otsc_frame *frame, uint8_t *out) {
    const otsc_direction kind = frame->kind == OTSC_REPLY ? OTSC_REPLY : OTSC_COMMAND;
    memset(out, 0, otsc_part_offset(kind, OTSC_PART_DATA));
    out[OTSC_PART_HEADER] = otsc_header_of(kind);
    out[otsc_part_offset(kind, OTSC_PART_LENGTH)] = (uint8_t)(frame->size + OTSC_LENGTH_MIN);
    out[otsc_part_offset(kind, OTSC_PART_CONTROL)] = OTSC_CONTROL;
}

size_t otsc_frame_write(const otsc_frame *frame, uint8_t out[OTSC_FRAME_MAX]) {
    assert(frame->size <= OTSC_DATA_MAX);
    const size_t data_at = otsc_data_offset(frame);
    if (otsc_is_sicp(frame)) {
        out[0] = (uint8_t)otsc_frame_size(frame);
        out[OTSC_PART_MONITOR + 1] = frame->group; // without a group byte, the code takes its place
    } else {
        write_a6_head(frame, out);
    }
    out[OTSC_PART_MONITOR] = frame->monitor;
    out[data_at - 1] = frame->code;
    memcpy(out + data_at, frame->data, frame->size);
    out[data_at + frame->size] = otsc_xor(out, data_at + frame->size);
    return otsc_frame_size(frame);
}

void otsc_text_frame(otsc_text *text, const otsc_frame *frame) {
    uint8_t bytes[OTSC_FRAME_MAX];
    otsc_text_bytes(text, bytes, otsc_frame_write(frame, bytes));
}

bool otsc_frame_equal(const otsc_frame *a, const otsc_frame *b) {
    return memcmp(a, b, offsetof(otsc_frame, data)) == 0 && memcmp(a->data, b->data, a->size) == 0;
}

const char *otsc_direction_name(otsc_direction direction) {
    static const char *const names[] = {[OTSC_COMMAND] = "command", [OTSC_REPLY] = "reply"};
    return names[direction];
}

const char *otsc_sender_name(otsc_direction direction) {
    static const char *const names[] = {
        "sender", [OTSC_COMMAND] = "controller", [OTSC_REPLY] = "display"};
    return names[direction];
}

const char *otsc_framing_name(otsc_framing framing) {
    static const char *const names[OTSC_FRAMING_COUNT] = {[OTSC_FRAMING_A6] = "a6",
                                                          [OTSC_FRAMING_SICP] = "sicp",
                                                          [OTSC_FRAMING_SICP_NO_GROUP] =
                                                              "sicp-no-group"};
    return names[framing];
}

const char *otsc_part_label(otsc_part part) {
    static const char *const labels[] = {
        [OTSC_PART_HEADER] = "Header",     [OTSC_PART_MONITOR] = "Monitor ID",
        [OTSC_PART_CATEGORY] = "Category", [OTSC_PART_PAGE] = "Page",
        [OTSC_PART_FUNCTION] = "Function", [OTSC_PART_LENGTH] = "Length",
        [OTSC_PART_CONTROL] = "Control",   [OTSC_PART_CODE] = "Code",
        [OTSC_PART_DATA] = "Data",         [OTSC_PART_SIZE] = "Size",
        [OTSC_PART_GROUP] = "Group",
    };
    return labels[part];
}

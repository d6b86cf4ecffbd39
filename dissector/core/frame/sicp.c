// Weighs bytes as a SICP frame, and reads them as one.
#include "core/frame/sicp.h"

#include "core/frame/sicp_codes.h"

static size_t code_offset(otsc_framing framing) {
    return otsc_data_offset(&(otsc_frame){.framing = (uint8_t)framing}) - 1;
}

static bool fits_as(otsc_sicp_start start, otsc_direction kind, otsc_framing framing) {
    const size_t at = code_offset(framing);
    if (start.size <= at || start.whole < at + 2 ||
        (kind == OTSC_REPLY && start.bytes[OTSC_PART_MONITOR] == OTSC_BROADCAST)) {
        return false;
    }
    const size_t data_size = start.whole - at - 2;
    if (start.bytes[at] != OTSC_STATUS_CODE) {
        return otsc_sicp_code_fits(kind, start.bytes[at], data_size);
    }
    return kind == OTSC_REPLY && data_size == 1 &&
           (start.size == at + 1 || otsc_is_sicp_status(start.bytes[at + 1]));
}

static bool fits_form(otsc_sicp_start start, otsc_framing framing) {
    return fits_as(start, OTSC_COMMAND, framing) || fits_as(start, OTSC_REPLY, framing);
}

bool otsc_sicp_is_known(otsc_sicp_start start) {
    return fits_form(start, OTSC_FRAMING_SICP) || fits_form(start, OTSC_FRAMING_SICP_NO_GROUP);
}

bool otsc_sicp_is_plain(otsc_sicp_start start) {
    return start.size > OTSC_SICP_GROUP_AT && otsc_sicp_head_is_usual(start.bytes) &&
           fits_form(start, OTSC_FRAMING_SICP);
}

bool otsc_sicp_is_expected(otsc_sicp_start start, otsc_habit habit) {
    const bool is_habitual = habit.sicp && start.size > OTSC_PART_MONITOR &&
                             start.bytes[OTSC_PART_MONITOR] == habit.monitor;
    return is_habitual ? otsc_sicp_is_known(start) : otsc_sicp_is_plain(start);
}

size_t otsc_sicp_closed_size(const uint8_t *bytes, size_t size) {
    const size_t whole = size > 0 ? bytes[0] : 0;
    return otsc_is_sicp_size(whole) && whole <= size && otsc_xor(bytes, whole) == 0 ? whole : 0;
}

size_t otsc_sicp_good_size(const uint8_t *bytes, size_t size) {
    const size_t whole = otsc_sicp_closed_size(bytes, size);
    // A tab or a line feed is a size, and several characters are codes.
    const bool is_good = whole > 0 && otsc_sicp_is_known((otsc_sicp_start){bytes, whole, whole}) &&
                         !otsc_looks_like_text(bytes, whole);
    return is_good ? whole : 0;
}

// Where SICP is the habit, the code may be one that we lack, and the bytes may look like text.
static bool is_whole_frame(const uint8_t *bytes, size_t size, otsc_habit habit) {
    return habit.sicp && (!otsc_is_line_end(bytes[0]) ||
                          otsc_sicp_is_expected((otsc_sicp_start){bytes, size, size}, habit))
               ? otsc_sicp_closed_size(bytes, size) == size
               : otsc_sicp_good_size(bytes, size) == size;
}

size_t otsc_sicp_at_end(const uint8_t *bytes, size_t size, otsc_habit habit) {
    if (size >= OTSC_SICP_MIN && bytes[0] == size && is_whole_frame(bytes, size, habit)) {
        return size;
    }
    for (size_t at = size > OTSC_SICP_MAX ? size - OTSC_SICP_MAX : 0; at + OTSC_SICP_MIN <= size;
         at++) {
        const otsc_sicp_start start = {bytes + at, size - at, bytes[at]};
        if (start.whole < start.size || start.whole > OTSC_SICP_MAX ||
            !(at == 0 ? otsc_sicp_is_known(start) : otsc_sicp_is_expected(start, habit))) {
            continue;
        }
        if (start.whole > start.size) {
            return 0; // what ends here may be this frame's data
        }
        if (otsc_sicp_good_size(start.bytes, start.size) > 0) {
            return start.size;
        }
    }
    return 0;
}

bool otsc_sicp_is_open(const uint8_t *bytes, size_t size, otsc_habit habit) {
    if (size == 0 || habit.a6 || !otsc_is_sicp_size(bytes[0]) || size >= bytes[0]) {
        return false;
    }
    if (size >= OTSC_SICP_MIN) {
        return otsc_sicp_is_known((otsc_sicp_start){bytes, size, bytes[0]});
    }
    const uint8_t last = bytes[size - 1];
    return !otsc_is_line_end(bytes[0]) || !otsc_is_line_end(last);
}

static otsc_frame likeliest(otsc_sicp_start start) {
    for (otsc_framing framing = OTSC_FRAMING_SICP; framing <= OTSC_FRAMING_SICP_NO_GROUP;
         framing++) {
        for (otsc_direction kind = OTSC_COMMAND; kind <= OTSC_REPLY; kind++) {
            if (fits_as(start, kind, framing)) {
                return (otsc_frame){.kind = (uint8_t)kind, .framing = (uint8_t)framing};
            }
        }
    }
    const bool has_group = start.whole > OTSC_SICP_MIN &&
                           (start.size <= OTSC_SICP_GROUP_AT || start.whole == OTSC_SICP_MAX ||
                            !otsc_sicp_has_code(start.bytes[OTSC_SICP_GROUP_AT]));
    return (otsc_frame){.kind = OTSC_COMMAND,
                        .framing = has_group ? OTSC_FRAMING_SICP : OTSC_FRAMING_SICP_NO_GROUP};
}

void otsc_sicp_read(otsc_sicp_start start, otsc_piece *piece) {
    otsc_frame *frame = &piece->frame;
    *frame = likeliest(start);
    const size_t data_at = otsc_data_offset(frame);
    const size_t end = start.size < start.whole ? start.size : start.whole - 1;
    piece->has_monitor = end > OTSC_PART_MONITOR;
    piece->has_code = end >= data_at;
    frame->monitor = piece->has_monitor ? start.bytes[OTSC_PART_MONITOR] : 0;
    if (piece->has_code) {
        frame->group = frame->framing == OTSC_FRAMING_SICP ? start.bytes[OTSC_SICP_GROUP_AT] : 0;
        frame->code = start.bytes[data_at - 1];
        frame->size = (uint8_t)(end - data_at < OTSC_DATA_MAX ? end - data_at : OTSC_DATA_MAX);
        memcpy(frame->data, start.bytes + data_at, frame->size);
    }
}

bool otsc_sicp_recast(otsc_frame *frame, otsc_framing framing) {
    if (framing == frame->framing) {
        return true;
    }
    if (frame->size == (framing == OTSC_FRAMING_SICP ? 0 : OTSC_DATA_MAX)) {
        return false;
    }
    if (framing == OTSC_FRAMING_SICP) {
        frame->group = frame->code;
        frame->code = frame->data[0];
        memmove(frame->data, frame->data + 1, --frame->size);
        frame->data[frame->size] = 0;
    } else {
        memmove(frame->data + 1, frame->data, frame->size++);
        frame->data[0] = frame->code;
        frame->code = frame->group;
        frame->group = 0;
    }
    frame->framing = (uint8_t)framing;
    return true;
}

// Each slip is written from what people do, and shares no code with what undoes it.
#include "advice/spoil.h"

#include "support/reference.h"

#include <stdio.h>

enum { LENGTH_AT = 5 };

const char *const SLIP_NAMES[SLIP_COUNT] = {
    "none",           "wrong checksum",    "wrong Length",     "header missing or wrong",
    "a text layer",   "one byte left out", "one byte doubled", "a hex code in a decimal list",
    "one bit flipped"};

static void seal(uint8_t *bytes, size_t size) { bytes[size - 1] = otsc_xor(bytes, size - 1); }

static size_t wrong_checksum(uint32_t variant, uint8_t *bytes, size_t size) {
    uint8_t sum = 0;
    for (size_t i = 0; i + 1 < size; i++) {
        sum = (uint8_t)(sum + bytes[i]);
    }
    const uint8_t right = bytes[size - 1];
    const uint8_t wrong[] = {(uint8_t)(variant >> 2), sum, right ^ bytes[0], 0};
    bytes[size - 1] = wrong[variant % 4];
    return size;
}

static size_t wrong_length(uint32_t variant, size_t at, uint8_t *bytes, size_t size) {
    // Off by one or two, the data alone, and the whole frame.
    const int changes[] = {1, -1, 2, -2, -3, LENGTH_AT + 1};
    bytes[at] = (uint8_t)(bytes[at] + changes[variant / 2 % 6]);
    if (variant % 2 == 0) {
        seal(bytes, size);
    }
    return size;
}

static size_t left_out(size_t at, uint8_t *bytes, size_t size) {
    memmove(bytes + at, bytes + at + 1, size - at - 1);
    return size - 1;
}

static size_t wrong_header(uint32_t variant, uint8_t *bytes, size_t size) {
    const uint8_t typed[] = {0xAB, 0x6A, 0xA5};
    if (variant / 2 % 2 == 0) {
        size = left_out(0, bytes, size);
    } else {
        bytes[0] = typed[variant / 4 % 3];
    }
    if (variant % 2 == 0) {
        seal(bytes, size);
    }
    return size;
}

static size_t through_layer(uint32_t layer, uint8_t byte, bool is_first, uint8_t *out) {
    static const char *const spellings[][2] = {{"", ""}, {" ", ""}, {", ", "0x"}, {"", "\\x"}};
    const bool is_high = byte > INT8_MAX;
    out[0] = byte;
    switch (layer) {
    case 0: // one digit a byte
        out[0] = byte >> 4;
        out[1] = byte & 0x0F;
        return 2;
    case 1: // UTF-8
        out[0] = is_high ? 0xC0 | byte >> 6 : byte;
        out[1] = byte & 0xBF;
        return 1U + is_high;
    case 2: // ASCII
        out[0] = is_high ? '?' : byte;
        return 1;
    case 3: // a text-mode port
        out[0] = byte == '\n' ? '\r' : byte;
        out[1] = byte;
        return 1U + (byte == '\n');
    case 4: // Telnet
        out[1] = byte;
        return 1U + (byte == 0xFF);
    default:
        return (size_t)snprintf((char *)out, 8, "%s%s%02X", is_first ? "" : spellings[layer - 5][0],
                                spellings[layer - 5][1], byte);
    }
}

static size_t spoil_bytes(slip kind, uint32_t variant, const otsc_frame *command, uint8_t *out) {
    uint8_t right[OTSC_FRAME_MAX];
    const size_t size = otsc_frame_write(command, right);
    const uint8_t code = command->code;
    const size_t at = 1 + variant % (size - 1);
    size_t length = 0;
    memcpy(out, right, size);
    switch (kind) {
    case SLIP_CHECKSUM:
        return wrong_checksum(variant, out, size);
    case SLIP_LENGTH:
        return wrong_length(variant, otsc_is_sicp(command) ? 0 : LENGTH_AT, out, size);
    case SLIP_HEADER:
        return wrong_header(variant, out, size);
    case SLIP_TEXT_LAYER:
        for (size_t i = 0; i < size; i++) {
            length += through_layer(variant % 9, right[i], i == 0, out + length);
        }
        return length;
    case SLIP_LEFT_OUT:
        return left_out(at, out, size);
    case SLIP_DOUBLED:
        memcpy(out + at + 1, right + at, size - at);
        return size + 1;
    case SLIP_HEX_IN_DECIMAL:
        out[otsc_data_offset(command) - 1] = (uint8_t)(code / 16 * 10 + code % 16);
        return code / 16 < 10 && code % 16 < 10 ? size : 0;
    case SLIP_NOISE:
        out[variant / 8 % size] ^= (uint8_t)(1U << variant % 8);
        return size;
    default:
        return size;
    }
}

size_t spoil(slip kind, uint32_t variant, const otsc_frame *command, uint8_t out[OTSC_PIECE_MAX]) {
    const size_t size = spoil_bytes(kind, variant, command, out);
    // By chance the spoilt bytes can hold a good frame, which is then rightly taken for one.
    size_t start = 0;
    size_t end = 0;
    bool holds_frame = reference_next_frame(out, size, 0, &start, &end);
    for (size_t at = 0; otsc_is_sicp(command) && at < size; at++) {
        holds_frame |= at + out[at] <= size && reference_is_sicp(out + at, out[at]);
    }
    return kind == SLIP_NONE || !holds_frame ? size : 0;
}

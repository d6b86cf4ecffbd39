// Recognises frames that were spelled out: as hex text in any notation, or one digit a byte.
#include "core/base/text.h"
#include "core/frame/frame_check.h"
#include "core/frame/sicp.h"
#include "core/frame/unframed.h"

// "}, {0x" is the longest thing between two bytes.
enum { BETWEEN_MAX = 6, CLOSING_MAX = 3 };

typedef struct {
    uint8_t bytes[OTSC_FRAME_MAX];
    size_t size;
    size_t end; // in the spelling, after the last byte
} spelled_frame;

// 21 is a size too, but that of a report, which nobody spells out.
static bool is_sicp(const spelled_frame *frame) {
    return otsc_is_sicp_size(frame->bytes[0]) && frame->bytes[0] != OTSC_REPLY_HEADER;
}

// Returns whether the frame wants another byte.
static bool add_byte(spelled_frame *frame, unsigned byte, size_t end) {
    frame->bytes[frame->size] = (uint8_t)byte;
    if (is_sicp(frame)) {
        frame->end = end;
        return ++frame->size < frame->bytes[0];
    }
    const bool open = otsc_is_open_frame(frame->bytes, frame->size + 1);
    // After the head any byte belongs; within it, only one that keeps it regular.
    if (open || frame->size >= OTSC_FRAME_MIN - 1) {
        frame->size++;
        frame->end = end;
    }
    return open;
}

static bool read_sicp(const spelled_frame *frame, otsc_piece *piece) {
    const otsc_sicp_start start = {frame->bytes, frame->size, frame->size};
    const bool is_frame =
        frame->size == frame->bytes[0] &&
        (otsc_sicp_good_size(frame->bytes, frame->size) > 0 || otsc_sicp_is_plain(start));
    if (is_frame) {
        otsc_sicp_read(start, piece);
    }
    return is_frame;
}

static bool read_a6(const spelled_frame *frame, otsc_piece *piece) {
    const otsc_direction kind = otsc_header_kind(frame->bytes[0]);
    if (frame->size < otsc_part_offset(kind, OTSC_PART_DATA)) {
        return false;
    }
    const bool whole = frame->size == otsc_declared_size(kind, frame->bytes, frame->size);
    otsc_read_frame(frame->bytes, frame->size - whole, piece);
    return true;
}

static bool name_piece(const spelled_frame *frame, otsc_shape shape, otsc_piece *piece) {
    if (!(is_sicp(frame) ? read_sicp(frame, piece) : read_a6(frame, piece))) {
        return false;
    }
    piece->shape = (uint8_t)shape;
    piece->size = (uint16_t)frame->end;
    return true;
}

// People who mean digit A send 0A, or 10 if their tool reads what they type as hex.
static int digit_in(uint8_t byte) {
    if (byte <= 0x0F) {
        return byte;
    }
    return byte <= 0x15 ? byte - OTSC_DIGIT_TEN_AS_TYPED + 10 : -1;
}

static spelled_frame read_digit_bytes(const uint8_t *bytes, size_t size) {
    spelled_frame frame = {.size = 0};
    for (size_t at = 0; at + 2 <= size; at += 2) {
        const int high = digit_in(bytes[at]);
        const int low = digit_in(bytes[at + 1]);
        if (high < 0 || low < 0 || !add_byte(&frame, (unsigned)(high << 4 | low), at + 2)) {
            break;
        }
    }
    return frame;
}

bool otsc_recognise_digit_bytes(const uint8_t *bytes, size_t size, otsc_piece *piece) {
    if (size < 2 || (bytes[0] > OTSC_SICP_MAX >> 4 && bytes[1] != (OTSC_COMMAND_HEADER & 0x0F))) {
        return false;
    }
    const spelled_frame frame = read_digit_bytes(bytes, size);
    return name_piece(&frame, OTSC_SHAPE_DIGIT_BYTES, piece);
}

static bool is_closing(uint8_t c) {
    return c == ' ' || c == ',' || c == ';' || c == ']' || c == '}' || c == ')' || c == '"' ||
           c == '\'' || c == 'h' || c == 'H';
}

static bool is_between_bytes(uint8_t c) {
    return is_closing(c) || c == ':' || c == '-' || c == '\t' || c == '\\' || c == 'x' ||
           c == 'X' || c == '$' || c == '%' || c == '#' || c == '&' || c == '[' || c == '{' ||
           c == '(';
}

static size_t skip_between(const uint8_t *bytes, size_t size, size_t at, size_t most) {
    const size_t stop = at + most < size ? at + most : size;
    while (at < stop && (is_between_bytes(bytes[at]) ||
                         (bytes[at] == '0' && at + 1 < size && (bytes[at + 1] | 0x20) == 'x'))) {
        at++;
    }
    return at;
}

static spelled_frame read_hex_text(const uint8_t *bytes, size_t size) {
    spelled_frame frame = {.size = 0};
    bool open = true;
    while (open) {
        const size_t at = skip_between(bytes, size, frame.end, BETWEEN_MAX);
        const int high = at < size ? otsc_hex_digit(bytes[at]) : -1;
        const int low = at + 1 < size ? otsc_hex_digit(bytes[at + 1]) : -1;
        // A lone digit is a byte where something sets it apart: 0xa6,0x1,0x0.
        if (high < 0 || (low < 0 && at == frame.end)) {
            break;
        }
        open = low < 0 ? add_byte(&frame, (unsigned)high, at + 1)
                       : add_byte(&frame, (unsigned)(high << 4 | low), at + 2);
    }
    return frame;
}

size_t otsc_spelled_bytes(const otsc_piece *piece, uint8_t out[OTSC_FRAME_MAX]) {
    const spelled_frame frame = piece->shape == OTSC_SHAPE_HEX_TEXT
                                    ? read_hex_text(piece->bytes, piece->size)
                                    : read_digit_bytes(piece->bytes, piece->size);
    memcpy(out, frame.bytes, frame.size);
    return frame.size;
}

bool otsc_recognise_hex_text(const uint8_t *bytes, size_t size, otsc_piece *piece) {
    if (!otsc_is_printable(bytes[0])) {
        return false;
    }
    spelled_frame frame = read_hex_text(bytes, size);
    // The terminal's Enter belongs to the same mistake.
    const size_t digits_end = frame.end;
    while (frame.end < size && frame.end < digits_end + CLOSING_MAX &&
           is_closing(bytes[frame.end])) {
        frame.end++;
    }
    const size_t text_end = frame.end;
    while (frame.end < size && frame.end < text_end + 2 && otsc_is_line_end(bytes[frame.end])) {
        frame.end++;
    }
    return name_piece(&frame, OTSC_SHAPE_HEX_TEXT, piece);
}

// Recognises frames that a text layer has changed, by undoing what each such layer does.
#include "core/frame/frame_check.h"
#include "core/frame/sicp.h"
#include "core/frame/unframed.h"

enum { TELNET_ESCAPE = 0xFF, HEAD_SIZE = OTSC_FRAME_MIN - 1 };

// The byte that was meant at the front of `bytes`, and how many stand for it.
typedef struct {
    uint8_t byte;
    uint8_t size;
    bool lost;       // the layer left only a mark in its place
    bool was_spared; // the layer would have changed it, and has not
} undone;

typedef undone undo_fn(const uint8_t *bytes, size_t size);

static undone undo_utf8(const uint8_t *bytes, size_t size) {
    if (size >= 2 && (bytes[0] & 0xFE) == OTSC_UTF8_TWO_BYTES && (bytes[1] & 0xC0) == 0x80) {
        return (undone){.byte = (uint8_t)(bytes[0] << 6 | (bytes[1] & 0x3F)), .size = 2};
    }
    return (undone){.byte = bytes[0], .size = 1, .was_spared = bytes[0] > INT8_MAX};
}

static undone undo_replacement(const uint8_t *bytes, size_t size) {
    if (size >= 3 && bytes[0] == OTSC_UTF8_REPLACEMENT && bytes[1] == 0xBF && bytes[2] == 0xBD) {
        return (undone){.size = 3, .lost = true};
    }
    return (undone){.byte = bytes[0], .size = 1, .lost = bytes[0] == '?'};
}

static undone undo_pair(const uint8_t *bytes, size_t size, uint8_t first, uint8_t second,
                        uint8_t meant) {
    const bool is_pair = size >= 2 && bytes[0] == first && bytes[1] == second;
    return (undone){.byte = is_pair ? meant : bytes[0], .size = is_pair ? 2 : 1};
}

static undone undo_added_cr(const uint8_t *bytes, size_t size) {
    return undo_pair(bytes, size, '\r', '\n', '\n');
}

static undone undo_added_lf(const uint8_t *bytes, size_t size) {
    return undo_pair(bytes, size, '\r', '\n', '\r');
}

static undone undo_doubled_ff(const uint8_t *bytes, size_t size) {
    return undo_pair(bytes, size, TELNET_ESCAPE, TELNET_ESCAPE, TELNET_ESCAPE);
}

typedef struct {
    uint8_t bytes[OTSC_FRAME_MAX];
    size_t size;
    size_t taken;
    size_t lost;       // after the header
    size_t first_lost; // its place
    bool has_high_byte;
} restored;

// Whether a whole regular head stands here.
static bool begins_a_frame(const uint8_t *bytes, size_t size) {
    return otsc_header_kind(bytes[0]) != OTSC_NO_DIRECTION && size >= HEAD_SIZE &&
           otsc_is_open_frame(bytes, HEAD_SIZE);
}

// False unless undoing gives a whole frame with a regular head, and no other head inside.
static inline bool restore(const uint8_t *bytes, size_t size, undo_fn *undo, restored *out) {
    size_t wanted = OTSC_FRAME_MIN;
    size_t taken = 0;
    out->lost = out->first_lost = 0;
    out->has_high_byte = false;
    for (size_t at = 0; at < wanted; at++) {
        if (taken == size) {
            return false;
        }
        const undone next = undo(bytes + taken, size - taken);
        taken += next.size;
        if ((at > 0 && next.was_spared) ||
            (at >= HEAD_SIZE && begins_a_frame(bytes + taken - 1, size - taken + 1))) {
            return false;
        }
        out->has_high_byte |= !next.lost && next.byte > INT8_MAX;
        if (next.lost && at > 0 && out->lost++ == 0) {
            out->first_lost = at;
        }
        out->bytes[at] = next.lost && at == 0 ? OTSC_COMMAND_HEADER : next.byte;
        if (at + 1 == HEAD_SIZE) {
            if (!otsc_is_open_frame(out->bytes, HEAD_SIZE)) {
                return false;
            }
            wanted = otsc_declared_size(otsc_header_kind(out->bytes[0]), out->bytes, HEAD_SIZE);
        }
    }
    out->size = wanted;
    out->taken = taken;
    return true;
}

static bool name_piece(const restored *frame, otsc_shape shape, otsc_piece *piece) {
    otsc_read_frame(frame->bytes, frame->size - 1, piece);
    piece->shape = (uint8_t)shape;
    piece->size = (uint16_t)frame->taken;
    return true;
}

// Whether junk after `end` closes the frame as it stands. Then one wrong Length explains all.
// A mere line ending is no junk, and nor is the next frame.
static bool runs_on(const uint8_t *bytes, size_t size, size_t end) {
    const otsc_direction kind = otsc_header_kind(bytes[0]);
    while (end < size && otsc_is_line_end(bytes[end])) {
        end++;
    }
    return kind != OTSC_NO_DIRECTION && end < size && size <= OTSC_FRAME_MAX &&
           !begins_a_frame(bytes + end, size - end) &&
           otsc_closes_despite_length(kind, bytes, size);
}

static inline bool recognise_undone(const uint8_t *bytes, size_t size, undo_fn *undo,
                                    otsc_shape shape, otsc_piece *piece) {
    restored frame;
    return restore(bytes, size, undo, &frame) && frame.taken > frame.size &&
           otsc_xor(frame.bytes, frame.size) == 0 && !runs_on(bytes, size, frame.taken) &&
           name_piece(&frame, shape, piece);
}

// The checksum gives back one lost byte. With more, what was meant cannot be told.
static bool recognise_replaced(const uint8_t *bytes, size_t size, otsc_piece *piece) {
    restored frame;
    if (!restore(bytes, size, undo_replacement, &frame) || frame.lost == 0 || frame.has_high_byte) {
        return false;
    }
    frame.bytes[frame.first_lost] ^= otsc_xor(frame.bytes, frame.size);
    name_piece(&frame, OTSC_SHAPE_REPLACED, piece);
    const uint8_t found = frame.bytes[frame.first_lost];
    const bool cannot_be = found <= INT8_MAX && found != '?' && frame.first_lost + 1 < frame.size;
    if (frame.lost > 1 || cannot_be) {
        piece->has_code = false;
        piece->has_monitor = frame.first_lost != OTSC_PART_MONITOR;
        piece->frame = (otsc_frame){.kind = OTSC_COMMAND,
                                    .monitor = piece->has_monitor ? piece->frame.monitor : 0};
    }
    return true;
}

typedef struct {
    bool utf8;
    bool newline;
    bool doubled_ff;
} traces;

// The layers that leave a header alone each leave a pair of bytes inside the frame.
static traces traces_in(const uint8_t *bytes, size_t size) {
    const size_t end = size < OTSC_FRAME_MAX + 1 ? size : OTSC_FRAME_MAX + 1;
    traces found = {0};
    for (size_t i = OTSC_PART_MONITOR; i + 1 < end; i++) {
        // After the id 21, a command's head reads like a reply's.
        if (i > OTSC_PART_MONITOR && begins_a_frame(bytes + i, size - i)) {
            break;
        }
        found.utf8 |= (bytes[i] & 0xFE) == OTSC_UTF8_TWO_BYTES;
        found.newline |= bytes[i] == '\r' && bytes[i + 1] == '\n';
        found.doubled_ff |= bytes[i] == TELNET_ESCAPE && bytes[i + 1] == TELNET_ESCAPE;
    }
    return found;
}

static bool recognise_after_header(const uint8_t *bytes, size_t size, otsc_piece *piece) {
    const traces found = traces_in(bytes, size);
    if (!(found.utf8 || found.newline || found.doubled_ff) ||
        otsc_good_frame_size(bytes, size) > 0) {
        return false;
    }
    return (found.utf8 && recognise_undone(bytes, size, undo_utf8, OTSC_SHAPE_UTF8, piece)) ||
           (found.newline &&
            (recognise_undone(bytes, size, undo_added_cr, OTSC_SHAPE_NEWLINE, piece) ||
             recognise_undone(bytes, size, undo_added_lf, OTSC_SHAPE_NEWLINE, piece))) ||
           (found.doubled_ff &&
            recognise_undone(bytes, size, undo_doubled_ff, OTSC_SHAPE_DOUBLED_FF, piece));
}

bool otsc_recognise_mangled(const uint8_t *bytes, size_t size, otsc_piece *piece) {
    if (size <= OTSC_FRAME_MIN) {
        return false;
    }
    if (bytes[0] == '?' || bytes[0] == OTSC_UTF8_REPLACEMENT) {
        return recognise_replaced(bytes, size, piece);
    }
    if (bytes[0] == OTSC_UTF8_TWO_BYTES) {
        return recognise_undone(bytes, size, undo_utf8, OTSC_SHAPE_UTF8, piece);
    }
    return otsc_header_kind(bytes[0]) != OTSC_NO_DIRECTION && bytes[3] == 0 &&
           recognise_after_header(bytes, size, piece);
}

// False unless there are bytes enough for the size that the first of them gives.
static bool restore_sicp(const otsc_unframed *unframed, undo_fn *undo, restored *out) {
    *out = (restored){.size = 0};
    while (out->taken < unframed->size && (out->size == 0 || out->size < out->bytes[0])) {
        const undone next = undo(unframed->bytes + out->taken, unframed->size - out->taken);
        out->taken += next.size;
        out->lost += next.lost;
        out->has_high_byte |= !next.lost && next.byte > INT8_MAX;
        out->bytes[out->size++] = next.byte;
        if (!otsc_is_sicp_size(out->bytes[0]) || next.was_spared) {
            return false;
        }
    }
    return out->size == out->bytes[0];
}

// A frame has an even number of bytes above 7F, so its checksum gives none of them back.
static bool recognise_replaced_sicp(const otsc_unframed *unframed, otsc_piece *piece) {
    restored frame;
    if (!restore_sicp(unframed, undo_replacement, &frame) || frame.lost < 2 ||
        frame.has_high_byte) {
        return false;
    }
    const uint8_t monitor = frame.bytes[OTSC_PART_MONITOR];
    const bool has_monitor = monitor != '?' && monitor != OTSC_BROADCAST;
    if (!otsc_sicp_head_is_usual(frame.bytes) &&
        !(unframed->habit.sicp && (!has_monitor || monitor == unframed->habit.monitor))) {
        return false;
    }
    piece->frame = (otsc_frame){
        .kind = OTSC_COMMAND, .framing = OTSC_FRAMING_SICP, .monitor = has_monitor ? monitor : 0};
    piece->has_monitor = has_monitor;
    piece->shape = OTSC_SHAPE_REPLACED;
    piece->size = (uint16_t)frame.taken;
    return true;
}

bool otsc_recognise_mangled_sicp(const otsc_unframed *unframed, otsc_piece *piece) {
    static const struct {
        undo_fn *undo;
        otsc_shape shape;
    } layers[] = {{undo_utf8, OTSC_SHAPE_UTF8},
                  {undo_added_cr, OTSC_SHAPE_NEWLINE},
                  {undo_added_lf, OTSC_SHAPE_NEWLINE},
                  {undo_doubled_ff, OTSC_SHAPE_DOUBLED_FF}};
    if (unframed->habit.a6 || !otsc_is_sicp_size(unframed->bytes[0])) {
        return false;
    }
    for (size_t i = 0; i < sizeof layers / sizeof layers[0]; i++) {
        restored frame;
        if (restore_sicp(unframed, layers[i].undo, &frame) && frame.taken > frame.size &&
            otsc_sicp_size_in_junk(frame.bytes, frame.size, unframed->habit) > 0) {
            otsc_sicp_read((otsc_sicp_start){frame.bytes, frame.size, frame.size}, piece);
            piece->shape = (uint8_t)layers[i].shape;
            piece->size = (uint16_t)frame.taken;
            return true;
        }
    }
    return recognise_replaced_sicp(unframed, piece);
}

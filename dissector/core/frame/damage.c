// Recognises frames with a wrong checksum or Length, and those that lack their end or their header.
#include "core/frame/frame_check.h"
#include "core/frame/unframed.h"

#include <string.h>

// A place in a frame fits one byte, however far out of bounds its Length is.
enum { REACH_MAX = UINT8_MAX };

// With no checksum to vouch for it, a head may have one odd byte, and only if it is whole.
static bool begins_like_a_frame(const uint8_t *bytes, size_t size) {
    const otsc_direction kind = otsc_header_kind(bytes[0]);
    if (kind == OTSC_NO_DIRECTION) {
        return false;
    }
    const size_t length_at = otsc_length_offset(kind);
    if (size >= OTSC_TELLING_PREFIX &&
        otsc_odd_fixed_bytes(kind, bytes, size < length_at ? size : length_at) == 0) {
        return true;
    }
    return size > length_at + 1 && otsc_length_in_bounds(bytes[length_at]) &&
           otsc_odd_fixed_bytes(kind, bytes, size) == 1;
}

// A damaged frame reaches no further than the next one, good or not. But a command's data may well
// look like the start of a reply: 21 00 00 00 is DVI, and 21 01 00 00 begins a schedule.
static size_t reach_of(const uint8_t *bytes, size_t size) {
    const otsc_direction kind = otsc_header_kind(bytes[0]);
    const size_t declared = otsc_declared_size(kind, bytes, size);
    const bool has_length =
        declared != SIZE_MAX && otsc_length_in_bounds(bytes[otsc_length_offset(kind)]);
    const size_t data_end = has_length ? declared : OTSC_PART_DATA + 1;
    size = size < REACH_MAX ? size : REACH_MAX;
    size_t end = OTSC_PART_CATEGORY;
    for (; end < size; end++) {
        const otsc_direction next = otsc_header_kind(bytes[end]);
        const bool may_be_data = kind == OTSC_COMMAND && next == OTSC_REPLY && end < data_end;
        if (next != OTSC_NO_DIRECTION &&
            ((!may_be_data && begins_like_a_frame(bytes + end, size - end)) ||
             otsc_good_frame_size(bytes + end, size - end) > 0)) {
            break;
        }
    }
    return end < size ? end : size;
}

typedef struct {
    const uint8_t *bytes;
    otsc_direction kind;
    size_t reach;
    size_t bare_reach; // without a line ending
    size_t declared;
} candidate;

static bool ends_at(const candidate *frame, size_t size) {
    return size >= frame->bare_reach && size <= frame->reach;
}

static bool can_end_at(const candidate *frame, size_t size) {
    return size >= otsc_wire_size(frame->kind, 0) && size <= frame->reach;
}

static bool closes_at(const candidate *frame, size_t size) {
    return can_end_at(frame, size) && otsc_xor(frame->bytes, size) == 0;
}

static bool closes_somehow_at(const candidate *frame, size_t size) {
    return can_end_at(frame, size) && otsc_closes_despite_length(frame->kind, frame->bytes, size);
}

static bool has_doubled_byte(const candidate *frame) {
    const size_t size = frame->declared + 1;
    return ends_at(frame, size) && otsc_has_doubled_byte(frame->bytes, size);
}

// It would close before two equal CRs or LFs too, but that takes a second slip.
static bool closes_three_late(const candidate *frame) {
    return frame->reach == frame->declared + 3 && closes_at(frame, frame->reach);
}

// Where the frame ends if Length is what is wrong with it; else 0.
static size_t end_despite_length(const candidate *frame) {
    const bool in_bounds = otsc_length_in_bounds(frame->bytes[otsc_length_offset(frame->kind)]);
    const bool length_is_borne_out = in_bounds && ends_at(frame, frame->declared);
    const size_t near[] = {frame->declared + 1, frame->declared - 1, frame->declared};
    for (size_t i = 0; i < sizeof near / sizeof near[0]; i++) {
        if (ends_at(frame, near[i]) && closes_at(frame, near[i])) {
            return near[i];
        }
    }
    // One slip is likelier than two: what looks like a line ending is the checksum.
    if (frame->reach == frame->declared + 1 && closes_somehow_at(frame, frame->reach)) {
        return frame->reach;
    }
    for (size_t size = frame->reach; !length_is_borne_out && size >= frame->bare_reach; size--) {
        if (closes_somehow_at(frame, size)) {
            return size;
        }
    }
    for (size_t i = 0; !length_is_borne_out && i < sizeof near / sizeof near[0]; i++) {
        if (closes_at(frame, near[i]) && !has_doubled_byte(frame)) {
            return near[i];
        }
    }
    if (in_bounds) {
        // One more byte, unless it is a C string's NUL, may as well be the true checksum.
        const size_t longer = frame->declared + 1;
        const bool runs_on = frame->bare_reach == longer && frame->bytes[frame->declared] != 0;
        return runs_on || has_doubled_byte(frame) ? longer : 0;
    }
    // Where Length was left out, a checksum that looks like a line ending gives it back.
    if (frame->reach == frame->bare_reach + 1 &&
        otsc_xor(frame->bytes, frame->reach) == frame->reach - otsc_length_offset(frame->kind)) {
        return frame->reach;
    }
    return frame->bare_reach <= OTSC_FRAME_MAX ? frame->bare_reach : otsc_wire_size(frame->kind, 0);
}

static bool name_piece(const uint8_t *bytes, size_t size, otsc_shape shape, otsc_piece *piece) {
    const bool has_checksum =
        shape != OTSC_SHAPE_TRUNCATED && size >= otsc_wire_size(otsc_header_kind(bytes[0]), 0);
    otsc_read_frame(bytes, size - has_checksum, piece);
    piece->shape = (uint8_t)shape;
    piece->size = (uint16_t)size;
    return true;
}

bool otsc_recognise_damage(const uint8_t *bytes, size_t size, bool after_piece, otsc_piece *piece) {
    const otsc_direction kind = otsc_header_kind(bytes[0]);
    if (kind == OTSC_NO_DIRECTION) {
        return false;
    }
    const size_t good = otsc_good_frame_size(bytes, size);
    if (good > 0) { // one with odd fixed bytes, which the framer held back
        return name_piece(bytes, good, OTSC_SHAPE_GOOD, piece);
    }
    if (!begins_like_a_frame(bytes, size)) {
        // A stub proves nothing, unless it stands alone where a frame should. A lone '!' is text.
        const bool is_stub = after_piece && size < OTSC_TELLING_PREFIX &&
                             (size > 1 || kind == OTSC_COMMAND) && otsc_is_open_frame(bytes, size);
        return is_stub && name_piece(bytes, size, OTSC_SHAPE_TRUNCATED, piece);
    }
    candidate frame = {.bytes = bytes, .kind = kind, .reach = reach_of(bytes, size)};
    if (frame.reach <= otsc_length_offset(kind)) {
        return name_piece(bytes, frame.reach, OTSC_SHAPE_TRUNCATED, piece);
    }
    frame.declared = otsc_declared_size(kind, bytes, size);
    frame.bare_reach = frame.reach;
    while (frame.bare_reach + 2 > frame.reach && otsc_is_line_end(bytes[frame.bare_reach - 1])) {
        frame.bare_reach--;
    }
    const size_t end = closes_three_late(&frame) ? frame.reach : end_despite_length(&frame);
    if (end > 0) {
        return name_piece(bytes, end, OTSC_SHAPE_BAD_LENGTH, piece);
    }
    if (frame.declared <= frame.reach) {
        return name_piece(bytes, frame.declared, OTSC_SHAPE_BAD_CHECKSUM, piece);
    }
    return name_piece(bytes, frame.reach, OTSC_SHAPE_TRUNCATED, piece);
}

// `skip` is 1 where another byte stands in the header's place.
static bool recognise_body(const uint8_t *bytes, size_t size, size_t skip, otsc_piece *piece) {
    const uint8_t *body = bytes + skip;
    if (size < skip + OTSC_FRAME_MIN - 1 || body[1] != 0 || body[2] != 0) {
        return false;
    }
    const otsc_direction kind = body[3] == 0 ? OTSC_COMMAND : OTSC_REPLY;
    if (kind == OTSC_REPLY && body[0] == OTSC_BROADCAST) {
        return false; // no reply comes from id 0: this is a command that lacks its id
    }
    const size_t length_at = otsc_length_offset(kind) - 1;
    const size_t body_size = length_at + 1 + body[length_at];
    if (!otsc_length_in_bounds(body[length_at]) || body[length_at + 1] != OTSC_CONTROL ||
        skip + body_size > size) {
        return false;
    }
    // The sender may have counted the header that it left off, or just what it sent. If that begins
    // with a command's header, it is a zero that is missing.
    const uint8_t sum = otsc_xor(body, body_size);
    if (sum != otsc_header_of(kind) &&
        (sum != (skip > 0 ? bytes[0] : 0) || bytes[0] == OTSC_COMMAND_HEADER)) {
        return false;
    }
    uint8_t whole[OTSC_FRAME_MAX] = {otsc_header_of(kind)};
    memcpy(whole + 1, body, body_size);
    otsc_read_frame(whole, body_size, piece);
    piece->shape = OTSC_SHAPE_NO_HEADER;
    piece->size = (uint16_t)(skip + body_size);
    return true;
}

bool otsc_recognise_headless(const uint8_t *bytes, size_t size, bool after_piece,
                             otsc_piece *piece) {
    return recognise_body(bytes, size, 0, piece) ||
           (after_piece && !otsc_is_line_end(bytes[0]) && recognise_body(bytes, size, 1, piece));
}

bool otsc_recognise_slipped_head(const uint8_t *bytes, size_t size, otsc_piece *piece) {
    enum { SHORTEST = 6, ZEROS_MAX = 5 };
    if (size < SHORTEST) {
        return false;
    }
    const otsc_direction kind = otsc_header_kind(bytes[0]);
    const size_t right_at = otsc_length_offset(kind);
    const bool id_is_doubled = bytes[1] != 0 && bytes[2] == bytes[1] && bytes[3] == 0;
    size_t at = OTSC_PART_CATEGORY + id_is_doubled;
    while (at + 2 < size && at < OTSC_PART_CATEGORY + ZEROS_MAX && bytes[at] == 0) {
        at++;
    }
    const size_t end = at + 1 + bytes[at];
    if (at == right_at || !otsc_length_in_bounds(bytes[at]) || bytes[at + 1] != OTSC_CONTROL ||
        end > size || otsc_good_frame_size(bytes, size) > 0) {
        return false;
    }
    const uint8_t sum = otsc_xor(bytes, end);
    const bool shows_itself = at + 1 == right_at && (kind == OTSC_COMMAND || bytes[1] == 0);
    if (sum != 0 && !shows_itself && !(id_is_doubled && sum == bytes[1])) {
        return false;
    }
    uint8_t whole[OTSC_FRAME_MAX] = {bytes[0], bytes[1]};
    memcpy(whole + right_at, bytes + at, end - at);
    otsc_read_frame(whole, right_at + bytes[at], piece);
    piece->shape = OTSC_SHAPE_SLIPPED;
    piece->size = (uint16_t)end;
    return true;
}

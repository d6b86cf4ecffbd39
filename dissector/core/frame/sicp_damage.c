// Recognises the SICP frames that the framer has left: damaged ones, and good ones that it could
// not be sure of when they ended.
#include "core/frame/frame_check.h"
#include "core/frame/sicp.h"
#include "core/frame/sicp_codes.h"
#include "core/frame/unframed.h"

typedef struct {
    const uint8_t *bytes;
    otsc_habit habit;
    size_t declared;
    size_t reach;      // it goes no further
    size_t bare_reach; // without a line ending
} candidate;

static bool name_piece(const uint8_t *bytes, size_t size, otsc_shape shape, otsc_piece *piece) {
    otsc_sicp_read((otsc_sicp_start){bytes, size, shape == OTSC_SHAPE_TRUNCATED ? bytes[0] : size},
                   piece);
    piece->shape = (uint8_t)shape;
    piece->size = (uint16_t)size;
    return true;
}

size_t otsc_sicp_size_in_junk(const uint8_t *bytes, size_t size, otsc_habit habit) {
    const size_t whole = otsc_sicp_good_size(bytes, size);
    return whole > 0 && otsc_sicp_is_expected((otsc_sicp_start){bytes, whole, whole}, habit) ? whole
                                                                                             : 0;
}

// With a code or a length that we do not know, it must also end where something ends.
static size_t size_after_piece(const uint8_t *bytes, size_t size, otsc_habit habit) {
    const size_t end = otsc_sicp_closed_size(bytes, size);
    if (end == 0 || otsc_sicp_good_size(bytes, size) > 0) {
        return end;
    }
    const bool has_likely_head =
        habit.sicp || (end > OTSC_SICP_MIN && otsc_sicp_head_is_usual(bytes)) ||
        (bytes[OTSC_PART_MONITOR] == 1 && otsc_sicp_has_code(bytes[OTSC_SICP_GROUP_AT]));
    const bool ends_well = end == size || otsc_is_line_end(bytes[end]) ||
                           otsc_sicp_closed_size(bytes + end, size - end) > 0;
    return has_likely_head && ends_well && !otsc_looks_like_text(bytes, end) ? end : 0;
}

bool otsc_recognise_sicp(const otsc_unframed *unframed, bool after_piece, otsc_piece *piece) {
    const size_t end = (after_piece ? size_after_piece : otsc_sicp_size_in_junk)(
        unframed->bytes, unframed->size, unframed->habit);
    return end > 0 && name_piece(unframed->bytes, end, OTSC_SHAPE_GOOD, piece);
}

// One wrong size is likelier than two damaged frames that meet at `at`. But two whole frames whose
// checksums are wrong in the same way close together too.
static bool closes_as_one(const otsc_unframed *unframed, size_t at) {
    const otsc_sicp_start all = {unframed->bytes, unframed->size, unframed->size};
    if (!otsc_is_sicp_size(all.size) || !otsc_sicp_is_known(all)) {
        return false;
    }
    const uint8_t sum = otsc_xor(all.bytes, all.size);
    return sum == (all.bytes[0] ^ all.size) ||
           (sum == 0 && (at != all.bytes[0] || at + all.bytes[at] != all.size));
}

// Its data may look like a head, so a damaged frame counts as the next only near the declared end.
static bool begins_another(const otsc_unframed *unframed, size_t at) {
    const otsc_sicp_start next = {unframed->bytes + at, unframed->size - at, unframed->bytes[at]};
    const otsc_habit habit = {.sicp = true, .monitor = unframed->bytes[OTSC_PART_MONITOR]};
    const bool is_near_end = at + 1 >= unframed->bytes[0] && at >= OTSC_SICP_MIN;
    if (otsc_sicp_size_in_junk(next.bytes, next.size, habit) > 0 ||
        (at >= unframed->bytes[0] && next.size >= OTSC_TELLING_PREFIX &&
         otsc_is_open_frame(next.bytes, OTSC_TELLING_PREFIX))) {
        return true;
    }
    return is_near_end && next.whole <= next.size + 1 && otsc_sicp_is_expected(next, habit) &&
           !closes_as_one(unframed, at);
}

static candidate measure(const otsc_unframed *unframed) {
    candidate frame = {unframed->bytes, unframed->habit, unframed->bytes[0], .reach = 2};
    while (frame.reach < unframed->size && frame.reach <= OTSC_FRAME_MAX &&
           !begins_another(unframed, frame.reach)) {
        frame.reach++;
    }
    frame.bare_reach = frame.reach;
    while (frame.bare_reach + 2 > frame.reach && frame.bare_reach > 2 &&
           otsc_is_line_end(frame.bytes[frame.bare_reach - 1])) {
        frame.bare_reach--;
    }
    return frame;
}

static bool ends_at(const candidate *frame, size_t size) {
    return size >= frame->bare_reach && size <= frame->reach;
}

// With no checksum to vouch for it, the head must. `is_borne_out` if the size or the XOR does.
static bool is_credible(const candidate *frame, size_t whole, bool is_borne_out) {
    const otsc_sicp_start start = {frame->bytes, whole < frame->reach ? whole : frame->reach,
                                   whole};
    const bool needs_less =
        is_borne_out && (frame->habit.sicp || frame->bytes[OTSC_PART_MONITOR] == 1);
    return otsc_is_sicp_size(whole) &&
           (needs_less ? otsc_sicp_is_known(start) : otsc_sicp_is_expected(start, frame->habit));
}

// The longest reading comes first, since it needs no line ending as a second slip.
static size_t end_despite_size(const candidate *frame) {
    for (size_t end = frame->reach; end >= frame->bare_reach; end--) {
        const uint8_t sum = otsc_xor(frame->bytes, end);
        // The end of an A6 frame, from its Length on, is one byte longer than that says.
        const bool is_borne_out =
            sum == 0 && end != frame->declared + 1 && frame->bytes[OTSC_PART_MONITOR] == 1;
        if (otsc_closes_despite(sum, frame->bytes[0], end) &&
            is_credible(frame, end, is_borne_out)) {
            return end;
        }
    }
    return 0;
}

// One slip is likelier than two: the size is one short or a byte stands twice, and what looks like
// a line ending is the checksum.
static bool ends_in_its_checksum(const candidate *frame) {
    const size_t size = frame->declared + 1;
    return frame->reach == size && size <= OTSC_SICP_MAX &&
           (otsc_closes_despite(otsc_xor(frame->bytes, size), frame->bytes[0], size) ||
            otsc_has_doubled_byte(frame->bytes, size));
}

// The sender may have counted the size that it left off, or just what it sent. Fills in `whole`.
static bool lacks_its_size(const candidate *frame, uint8_t whole[OTSC_SICP_MAX]) {
    const size_t size = frame->reach;
    const uint8_t sum = otsc_xor(frame->bytes, size);
    // Any first byte but the expected id may as well be a wrong size.
    const uint8_t monitor = frame->habit.sicp ? frame->habit.monitor : 1;
    const bool has_id_1_twice = monitor == 1 && frame->bytes[1] == 1; // seldom in group 1
    if (frame->bytes[0] != monitor || has_id_1_twice || !otsc_is_sicp_size(size + 1) ||
        (sum != 0 && sum != size + 1)) {
        return false;
    }
    whole[0] = (uint8_t)(size + 1);
    memcpy(whole + 1, frame->bytes, size);
    return otsc_sicp_is_expected((otsc_sicp_start){whole, size + 1, size + 1}, frame->habit);
}

static bool name_sizeless(const uint8_t *whole, otsc_piece *piece) {
    name_piece(whole, whole[0], OTSC_SHAPE_NO_HEADER, piece);
    piece->size--;
    return true;
}

// On a lane of SICP, what has the right id or XOR and nearly its size is a frame, whatever its
// code.
static bool recognise_by_habit(const candidate *frame, otsc_piece *piece) {
    const uint8_t *bytes = frame->bytes;
    const uint8_t sum = otsc_xor(bytes, frame->reach);
    if (!frame->habit.sicp || !otsc_is_sicp_size(frame->declared) || otsc_is_line_end(bytes[1]) ||
        (bytes[OTSC_PART_MONITOR] != frame->habit.monitor && sum != frame->habit.monitor &&
         sum != frame->declared)) {
        return false;
    }
    if (frame->declared > frame->reach) {
        return (frame->reach < OTSC_SICP_MIN || frame->reach + 1 == frame->declared) &&
               name_piece(bytes, frame->reach, OTSC_SHAPE_TRUNCATED, piece);
    }
    if (ends_at(frame, frame->declared)) {
        return name_piece(bytes, frame->declared, OTSC_SHAPE_BAD_CHECKSUM, piece);
    }
    return ends_at(frame, frame->declared + 1) && frame->declared < OTSC_SICP_MAX &&
           name_piece(bytes, frame->declared + 1, OTSC_SHAPE_BAD_LENGTH, piece);
}

bool otsc_recognise_sicp_damage(const otsc_unframed *unframed, otsc_piece *piece) {
    if (unframed->habit.a6 || unframed->size < 2 ||
        (!unframed->habit.sicp && otsc_looks_like_text(unframed->bytes, unframed->size))) {
        return false;
    }
    const candidate frame = measure(unframed);
    const size_t declared = frame.declared;
    if (otsc_sicp_closed_size(frame.bytes, frame.reach) > 0) {
        return false;
    }
    uint8_t whole[OTSC_SICP_MAX];
    // With no size to go by, its own data may have been taken for the next frame.
    const candidate uncut = {frame.bytes, frame.habit, .reach = unframed->size};
    const bool is_sizeless = lacks_its_size(&frame, whole) ||
                             (uncut.reach < OTSC_SICP_MAX && lacks_its_size(&uncut, whole));
    if (is_sizeless && frame.bytes[0] != frame.bytes[1]) {
        return name_sizeless(whole, piece);
    }
    if (ends_at(&frame, declared) && is_credible(&frame, declared, true)) {
        return ends_in_its_checksum(&frame)
                   ? name_piece(frame.bytes, declared + 1, OTSC_SHAPE_BAD_LENGTH, piece)
                   : name_piece(frame.bytes, declared, OTSC_SHAPE_BAD_CHECKSUM, piece);
    }
    const size_t end = end_despite_size(&frame);
    if (is_sizeless) {
        // With another id twice at the start, the first may be a wrong size, and nothing tells
        // which.
        return end == 0 && name_sizeless(whole, piece);
    }
    if (end > 0) {
        return name_piece(frame.bytes, end, OTSC_SHAPE_BAD_LENGTH, piece);
    }
    const bool head_fits = frame.reach >= OTSC_SICP_MIN && is_credible(&frame, declared, false);
    if (head_fits && declared > frame.reach) {
        return name_piece(frame.bytes, frame.reach, OTSC_SHAPE_TRUNCATED, piece);
    }
    if (head_fits && (is_credible(&frame, frame.bare_reach, false) ||
                      (frame.bare_reach == declared + 1 && declared < OTSC_SICP_MAX))) {
        return name_piece(frame.bytes, frame.bare_reach, OTSC_SHAPE_BAD_LENGTH, piece);
    }
    return head_fits ? name_piece(frame.bytes, declared, OTSC_SHAPE_BAD_CHECKSUM, piece)
                     : recognise_by_habit(&frame, piece);
}

// Runs a framer over some bytes to see whether they are ours.
#include "core/frame/heuristic.h"

#include "core/base/text.h"
#include "core/frame/frame_check.h"
#include "core/frame/framer.h"
#include "core/frame/sicp.h"

#include <string.h>

static otsc_sign sign_in(const otsc_piece *piece) {
    const bool regular = piece->has_code && !piece->odd_fixed;
    if (piece->shape == OTSC_SHAPE_GOOD && regular) {
        return OTSC_SIGN_FRAME;
    }
    if (piece->shape == OTSC_SHAPE_TRUNCATED && !piece->odd_fixed) {
        const bool shows_zeros = piece->size > OTSC_PART_PAGE;
        if (!regular) {
            return shows_zeros ? OTSC_SIGN_PARTIAL : OTSC_SIGN_NOTHING;
        }
    }
    // Deep in another protocol's bytes, what is less than a regular head is chance.
    const bool leads = piece->offset == 0 && piece->shape != OTSC_SHAPE_JUNK &&
                       piece->shape != OTSC_SHAPE_TELNET &&
                       (piece->shape != OTSC_SHAPE_TRUNCATED || regular);
    return regular || leads ? OTSC_SIGN_MISTAKE : OTSC_SIGN_NOTHING;
}

typedef struct {
    size_t size; // of all the bytes
    otsc_sign strongest;
    bool follows_sicp;
} survey;

// One SICP frame counts only at the start. It is enough on any port if it is plain, if it is all
// there is, or if another follows it.
static otsc_sign sicp_sign_in(survey *self, const otsc_piece *piece) {
    const bool is_good = otsc_sicp_good_size(piece->bytes, piece->size) == piece->size;
    const bool is_second = is_good && self->follows_sicp;
    self->follows_sicp = is_good;
    if (piece->offset > 0) {
        return is_second ? OTSC_SIGN_FRAME : OTSC_SIGN_NOTHING;
    }
    const otsc_sicp_start start = {piece->bytes, piece->size, piece->size};
    if (is_good && (piece->size == self->size || otsc_sicp_is_plain(start))) {
        return OTSC_SIGN_FRAME;
    }
    return piece->shape == OTSC_SHAPE_TRUNCATED ? OTSC_SIGN_PARTIAL : OTSC_SIGN_MISTAKE;
}

static void keep_strongest(void *context, otsc_piece *piece) {
    survey *self = context;
    const bool is_sicp = otsc_is_sicp(&piece->frame);
    const otsc_sign sign = is_sicp ? sicp_sign_in(self, piece) : sign_in(piece);
    self->follows_sicp &= is_sicp || piece->shape == OTSC_SHAPE_LINE_ENDING;
    self->strongest = sign > self->strongest ? sign : self->strongest;
}

otsc_sign otsc_strongest_sign(const uint8_t *bytes, size_t size) {
    const size_t first = otsc_good_frame_size(bytes, size);
    if (first > 0 && otsc_odd_fixed_bytes(otsc_header_kind(bytes[0]), bytes, first) == 0) {
        return OTSC_SIGN_FRAME;
    }
    otsc_framer framer;
    otsc_framer_init(&framer);
    survey found = {.size = size};
    const otsc_chunk chunk = {.kind = OTSC_CHUNK_BYTES, .bytes = bytes, .size = size};
    otsc_framer_feed(&framer, &chunk, keep_strongest, &found);
    otsc_framer_settle(&framer, OTSC_SETTLE_ALL, keep_strongest, &found);
    return found.strongest;
}

bool otsc_holds_frame(const uint8_t *bytes, size_t size) {
    for (size_t at = 0; at < size; at++) {
        if (otsc_may_begin_frame(bytes[at]) && (otsc_good_frame_size(bytes + at, size - at) > 0 ||
                                                otsc_sicp_good_size(bytes + at, size - at) > 0)) {
            return otsc_strongest_sign(bytes, size) == OTSC_SIGN_FRAME;
        }
    }
    return false;
}

bool otsc_starts_like_sicp(const uint8_t *bytes, size_t size) {
    // Zeros are common, so the code 00 counts only with the status that follows it.
    const bool ends_in_zero_code = size == OTSC_SICP_MIN && bytes[size - 1] == OTSC_STATUS_CODE;
    return size >= OTSC_SICP_MIN && otsc_is_sicp_size(bytes[0]) && !ends_in_zero_code &&
           (otsc_sicp_is_plain((otsc_sicp_start){bytes, size, bytes[0]}) ||
            otsc_sicp_good_size(bytes, size) > 0);
}

bool otsc_ends_with_sicp(const uint8_t *bytes, size_t size) {
    for (size_t whole = OTSC_SICP_MIN; whole <= size && whole <= OTSC_SICP_MAX; whole++) {
        const otsc_sicp_start start = {bytes + size - whole, whole, whole};
        if (start.bytes[0] == whole && otsc_sicp_good_size(start.bytes, whole) > 0 &&
            (whole == size || otsc_sicp_is_plain(start))) {
            return true;
        }
    }
    return false;
}

otsc_direction otsc_likely_sender(const uint8_t *bytes, size_t size) {
    otsc_piece piece = {.frame.kind = (uint8_t)otsc_header_kind(size > 0 ? bytes[0] : 0)};
    if (otsc_starts_like_sicp(bytes, size)) {
        otsc_sicp_read((otsc_sicp_start){bytes, size, bytes[0]}, &piece);
    }
    return piece.frame.kind;
}

static bool begins_with(const uint8_t *bytes, size_t size, const char *word) {
    const size_t length = strlen(word);
    return length <= size && memcmp(bytes, word, length) == 0;
}

bool otsc_begins_foreign(const uint8_t *bytes, size_t size) {
    if (begins_with(bytes, size, "SSH-") || begins_with(bytes, size, "\x16\x03\x01") ||
        begins_with(bytes, size, "\x16\x03\x03")) {
        return true;
    }
    // A status line begins with the version, and a request line ends with it.
    for (size_t i = 0; i < size && i < OTSC_HEURISTIC_BYTES && otsc_is_printable(bytes[i]); i++) {
        if ((i == 0 || bytes[i - 1] == ' ') && (begins_with(bytes + i, size - i, "HTTP/") ||
                                                begins_with(bytes + i, size - i, "RTSP/"))) {
            return true;
        }
    }
    return false;
}

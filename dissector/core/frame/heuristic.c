// Runs a framer over some bytes to see whether they are ours.
#include "core/frame/heuristic.h"

#include "core/base/text.h"
#include "core/frame/frame_check.h"
#include "core/frame/framer.h"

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

static void keep_strongest(void *context, otsc_piece *piece) {
    otsc_sign *strongest = context;
    const otsc_sign sign = sign_in(piece);
    *strongest = sign > *strongest ? sign : *strongest;
}

otsc_sign otsc_strongest_sign(const uint8_t *bytes, size_t size) {
    const size_t first = otsc_good_frame_size(bytes, size);
    if (first > 0 && otsc_odd_fixed_bytes(otsc_header_kind(bytes[0]), bytes, first) == 0) {
        return OTSC_SIGN_FRAME;
    }
    otsc_framer framer;
    otsc_framer_init(&framer);
    otsc_sign strongest = OTSC_SIGN_NOTHING;
    const otsc_chunk chunk = {.kind = OTSC_CHUNK_BYTES, .bytes = bytes, .size = size};
    otsc_framer_feed(&framer, &chunk, keep_strongest, &strongest);
    otsc_framer_settle(&framer, OTSC_SETTLE_ALL, keep_strongest, &strongest);
    return strongest;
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

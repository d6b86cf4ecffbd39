// SICP has no header, and short lists of small numbers are everywhere. So the literal must be one
// frame and no more, with a valid content, and without a right checksum also a usual head.
#include "input/code/sicp_likeness.h"

#include "core/frame/sicp.h"

typedef struct {
    otsc_fit fit;
    otsc_frame frame;
} content;

// The bytes as a frame of `whole` bytes, with zeros for those that are not there.
static content content_of(const otsc_catalog *catalog, const uint8_t *bytes, size_t size,
                          size_t whole) {
    content out = {.fit = OTSC_FIT_UNKNOWN_CODE};
    if (!otsc_is_sicp_size(whole)) {
        return out;
    }
    uint8_t padded[OTSC_SICP_MAX] = {0};
    memcpy(padded, bytes, size < whole ? size : whole);
    otsc_piece piece = {0};
    otsc_sicp_read((otsc_sicp_start){padded, whole, whole}, &piece);
    out.frame = piece.frame;
    for (size_t d = 0; otsc_set_reaches(catalog->sicp, d); d++) {
        const otsc_fit fit = otsc_decode(catalog, d, &piece.frame, NULL).fit;
        out.fit = fit > out.fit ? fit : out.fit;
    }
    return out;
}

static bool is_to_first_display(const uint8_t *bytes) {
    return bytes[OTSC_PART_MONITOR] == 1 && bytes[OTSC_SICP_GROUP_AT] == 0;
}

static likeness_level level_of_good(const literal *self, const content *found) {
    const bool is_hex = self->written[0].radix == 16;
    const bool is_usual =
        found->frame.framing == OTSC_FRAMING_SICP && otsc_sicp_head_is_usual(self->bytes);
    if (!otsc_fits(found->fit)) {
        const bool is_telling = is_hex && found->fit > OTSC_FIT_UNKNOWN_CODE;
        const likeness_level level = is_telling ? LIKE_LIKELY : LIKE_MAYBE;
        return is_usual ? level : LIKE_NOTHING;
    }
    if (is_usual && found->frame.kind == OTSC_COMMAND &&
        (is_hex || is_to_first_display(self->bytes))) {
        return LIKE_SURELY;
    }
    return is_hex && (is_usual || found->frame.monitor <= 1) ? LIKE_LIKELY : LIKE_MAYBE;
}

static likeness measure_damaged(const literal *self, const otsc_catalog *catalog) {
    const uint8_t *bytes = self->bytes;
    const size_t size = self->size;
    const uint8_t sum = otsc_xor(bytes, size);
    const content whole = content_of(catalog, bytes, size, size);
    const content body = content_of(catalog, bytes, size, size + 1);
    likeness like = {
        .form = FORM_OTHER,
        .direction = (bytes[0] > size ? body : whole).frame.kind,
        .is_sicp = true,
        .missing = bytes[0] - (int)size,
        .closes = sum == 0 || (sum == (bytes[0] ^ size) && otsc_fits(whole.fit)),
        .ends_in_blank = bytes[size - 1] == 0 || bytes[size - 1] == UINT8_MAX,
        .as_whole = whole.fit,
        .as_body = body.fit,
        .as_prefix = content_of(catalog, bytes, size, bytes[0]).fit,
    };
    const bool is_frame = like.missing == 1 && otsc_fits(body.fit)
                              ? body.frame.framing == OTSC_FRAMING_SICP
                              : otsc_fits(whole.fit) && whole.frame.framing == OTSC_FRAMING_SICP &&
                                    (like.missing == 0 || like.closes);
    const bool is_telling = self->written[0].radix == 16 && is_to_first_display(bytes) &&
                            like.direction == OTSC_COMMAND;
    const likeness_level level = is_telling ? LIKE_LIKELY : LIKE_MAYBE;
    like.level = is_frame ? level : LIKE_NOTHING;
    return like;
}

likeness sicp_likeness_of(const literal *self, const otsc_catalog *catalog) {
    if (self->size < OTSC_SICP_MIN || self->size > OTSC_SICP_MAX + 2 ||
        !otsc_is_sicp_size(self->bytes[0])) {
        return (likeness){.level = LIKE_NOTHING};
    }
    const size_t good = otsc_sicp_closed_size(self->bytes, self->size);
    if (good == 0) {
        return otsc_sicp_head_is_usual(self->bytes) ? measure_damaged(self, catalog)
                                                    : (likeness){.level = LIKE_NOTHING};
    }
    const content found = content_of(catalog, self->bytes, good, good);
    const bool is_all = is_only_line_ending(self->bytes + good, self->size - good);
    return (likeness){.level = is_all ? level_of_good(self, &found) : LIKE_NOTHING,
                      .form = FORM_GOOD,
                      .direction = found.frame.kind,
                      .is_sicp = true};
}

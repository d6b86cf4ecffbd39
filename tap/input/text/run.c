// Tells a run's bytes from the numbers around them, by where its frames start and end.
#include "input/text/run.h"

#include "input/text/scan.h"
#include "input/text/signs.h"

enum { LABEL_TOKENS_MAX = 8, REMARK_TOKENS_MAX = 64, SNIFFED_BYTES = 256 };

static const number_base bases[] = {NUMBER_BASE_HEX, NUMBER_BASE_DECIMAL};

size_t run_bytes(run self, number_base base, uint8_t *out, size_t capacity, const token **stop) {
    size_t size = 0;
    *stop = NULL;
    for (const token *at = self.first; at < self.end && size < capacity; at++) {
        const size_t added = token_bytes(at, base, out + size, capacity - size);
        if (added == TOKEN_UNREADABLE) {
            *stop = at;
            break;
        }
        size += added;
    }
    return size;
}

static bool opening_passes(run self, bool (*test)(const uint8_t *, size_t)) {
    for (size_t i = 0; i < 2; i++) {
        uint8_t bytes[FRAME_OPENING];
        const token *stop = NULL;
        if (test(bytes, run_bytes(self, bases[i], bytes, sizeof bytes, &stop))) {
            return true;
        }
    }
    return false;
}

static bool has_header(const uint8_t *bytes, size_t size) {
    return size > 0 && otsc_header_kind(bytes[0]) != OTSC_NO_DIRECTION;
}

bool run_starts_frame(run self) { return opening_passes(self, starts_like_frame); }

bool run_starts_with_header(run self) { return opening_passes(self, has_header); }

otsc_sign run_sniff(run self) {
    otsc_sign best = OTSC_SIGN_NOTHING;
    for (size_t i = 0; i < 2; i++) {
        uint8_t bytes[SNIFFED_BYTES];
        const token *stop = NULL;
        const otsc_sign sign =
            otsc_strongest_sign(bytes, run_bytes(self, bases[i], bytes, sizeof bytes, &stop));
        best = sign > best ? sign : best;
    }
    return best;
}

// A long string of digits is cut to its end.
static size_t closing_bytes(run self, number_base base, uint8_t *out, size_t capacity) {
    size_t size = 0;
    for (const token *at = self.end; at > self.first && size < OTSC_FRAME_MAX;) {
        token last = *--at;
        uint8_t bytes[SNIFFED_BYTES];
        if (last.kind != TOKEN_STRING && last.length > 2 * OTSC_FRAME_MAX) {
            last.text += last.length - 2 * OTSC_FRAME_MAX;
            last.length = 2 * OTSC_FRAME_MAX;
        }
        const size_t added = token_bytes(&last, base, bytes, sizeof bytes);
        if (added == TOKEN_UNREADABLE || added > capacity - size) {
            break;
        }
        size += added;
        memcpy(out + capacity - size, bytes, added);
    }
    return size;
}

bool run_ends_frame(run self) {
    for (size_t i = 0; i < 2; i++) {
        uint8_t bytes[SNIFFED_BYTES + OTSC_FRAME_MAX];
        const size_t size = closing_bytes(self, bases[i], bytes, sizeof bytes);
        if (ends_with_frame(bytes + sizeof bytes - size, size)) {
            return true;
        }
    }
    return false;
}

static unsigned punctuation(const token *after) { return after->gap & ~(unsigned)GAP_BLANK; }

// Whether the punctuation before a token is other than that between the bytes.
static bool is_set_off(const token *at, unsigned separator) {
    const unsigned ignored = punctuation(at) == GAP_COMMA ? GAP_BLANK : 0;
    return punctuation(at) != 0 && (at->gap | ignored) != (separator | ignored);
}

static bool is_decimal(const token *self) {
    return self->kind == TOKEN_BARE && count_while(self->text, is_digit) == self->length;
}

// Pairs of digits, or one long string of them, beside which `other` stands out.
static bool differs_in_form(const token *other, run bytes) {
    if (other->kind != TOKEN_BARE ||
        (bytes.first->kind == TOKEN_BARE && other->length == 2 && !is_decimal(other))) {
        return false;
    }
    for (const token *at = bytes.first; at < bytes.end; at++) {
        if (at->kind == TOKEN_BARE &&
            (at->length != bytes.first->length || at->length < 2 || at->length == other->length)) {
            return false;
        }
    }
    return true;
}

static bool ends_label(const token *at, const token *end) {
    const bool is_separator = at + 1 < end && at[1].gap == at->gap;
    return (at->gap & (GAP_COLON | GAP_EQUALS)) != 0 && !is_separator &&
           (at->gap != GAP_COLON || run_starts_frame((run){at, end}));
}

static seam seam_before_frame(run self, const token *start, bool follows_word) {
    const run opening = {start,
                         self.end - start < FRAME_OPENING ? self.end : start + FRAME_OPENING};
    bool all_decimal = true;
    for (const token *at = self.first; at < start; at++) {
        if (at->kind != TOKEN_BARE) {
            return SEAM_NONE;
        }
        if (is_set_off(at + 1, start + 1 < self.end ? start[1].gap : 0)) {
            return SEAM_CERTAIN;
        }
        all_decimal &= is_decimal(at);
    }
    const bool is_listed = (start->gap & GAP_COMMA) != 0;
    return !is_listed && ((follows_word && all_decimal) || differs_in_form(start - 1, opening))
               ? SEAM_LIKELY
               : SEAM_NONE;
}

const token *run_after_label(run self, bool follows_word, bool goes_on, seam *found) {
    const token *start = self.first;
    *found = SEAM_NONE;
    for (const token *at = self.first; at < self.end && at - self.first <= LABEL_TOKENS_MAX; at++) {
        if (at > self.first && ends_label(at, self.end)) {
            start = at;
            *found = SEAM_CERTAIN;
        }
        if (run_starts_frame((run){at, self.end})) {
            const seam kind = at == start || (goes_on && start == self.first)
                                  ? SEAM_NONE
                                  : seam_before_frame((run){start, self.end}, at,
                                                      follows_word && start == self.first);
            *found = kind != SEAM_NONE ? kind : *found;
            return kind != SEAM_NONE ? at : start;
        }
    }
    return start;
}

static bool is_line_ending(const token *self) {
    return is_among(self->text, self->length, "0d 0a 0d0a ");
}

static seam seam_after_frame(run self, const token *at) {
    const token *last = at - 1;
    // The whole frame, because a few decimal numbers may well have two digits each.
    const run closing = {at - self.first < OTSC_FRAME_MAX ? self.first : at - OTSC_FRAME_MAX, at};
    if (at->kind != TOKEN_BARE || is_line_ending(at)) {
        return SEAM_NONE;
    }
    if (is_set_off(at, last > self.first ? last->gap : 0)) {
        return SEAM_CERTAIN;
    }
    const bool is_prose =
        is_decimal(at) || (at->length > 2 && count_while(at->text, is_letter) == at->length);
    const bool leads_word = self.end - at <= 2 && self.end->length > 0 && is_prose &&
                            self.end->kind == TOKEN_WORD && self.end->gap == GAP_BLANK;
    return (at->gap & GAP_COMMA) == 0 && (leads_word || differs_in_form(at, closing)) ? SEAM_LIKELY
                                                                                      : SEAM_NONE;
}

const token *run_before_remark(run self, seam *found) {
    const token *first =
        run_count(self) > REMARK_TOKENS_MAX ? self.end - REMARK_TOKENS_MAX : self.first + 1;
    for (const token *at = first; at < self.end; at++) {
        *found = seam_after_frame(self, at);
        if (*found != SEAM_NONE && run_ends_frame((run){self.first, at})) {
            return at;
        }
    }
    *found = SEAM_NONE;
    return self.end;
}

// Lines the new bytes up with the old, and spells each one that differs like a neighbour.
#include "input/code/literal/rewrite.h"

#include "base/byte_notation.h"
#include "input/code/literal/syntax.h"
#include "input/text/scan.h"

typedef struct {
    writer *out;
    const literal *old;
    const uint8_t *bytes;
    size_t size;
    bool on_one_line;
    size_t split; // new bytes from here on are lined up with the old from their ends
} rewriting;

#define NO_BYTE SIZE_MAX

// The old byte in whose place a new one stands.
static size_t old_index(const rewriting *self, size_t at) {
    if (at < self->split) {
        return at;
    }
    const size_t shifted = at + self->old->size;
    return shifted >= self->size + self->split ? shifted - self->size : NO_BYTE;
}

static size_t best_split(rewriting *self) {
    const size_t shorter = self->size < self->old->size ? self->size : self->old->size;
    size_t best = shorter;
    size_t most_kept = 0;
    for (self->split = 0; self->split <= shorter; self->split++) {
        size_t kept = 0;
        for (size_t at = 0; at < self->size; at++) {
            const size_t old = old_index(self, at);
            kept += old != NO_BYTE && self->old->bytes[old] == self->bytes[at];
        }
        best = kept >= most_kept ? self->split : best;
        most_kept = kept >= most_kept ? kept : most_kept;
    }
    return best;
}

static void write_span(writer *out, const char *start, const char *end) {
    write_chars(out, start, (size_t)(end - start));
}

static byte_digits digits_like(const literal *old, const written_byte *model) {
    if (model->radix != 16) {
        const byte_digits in_list = *model->digits == '-' ? DIGITS_SIGNED : DIGITS_DECIMAL;
        const byte_digits in_string = model->radix == 8 ? DIGITS_OCTAL : DIGITS_PADDED_DECIMAL;
        return old->is_escaped ? in_string : in_list;
    }
    for (const written_byte *at = old->written; at < old->written + old->size; at++) {
        for (size_t i = 0; at->radix == 16 && i < at->digit_count; i++) {
            if (is_letter(at->digits[i])) {
                return at->digits[i] >= 'a' ? DIGITS_LOWER_HEX : DIGITS_UPPER_HEX;
            }
        }
    }
    return DIGITS_UPPER_HEX;
}

// A byte above 7F is written like the header, which has any cast or sign that the language needs.
static const written_byte *model_for(const literal *old, size_t at, uint8_t byte) {
    const written_byte *model = &old->written[at];
    if (model->digits == NULL || old->is_escaped || byte > INT8_MAX) {
        model = old->written;
    }
    while (model->digits == NULL && model + 1 < old->written + old->size) {
        model++;
    }
    return model;
}

static void write_like(const rewriting *self, size_t at, uint8_t byte) {
    const written_byte *model = model_for(self->old, at, byte);
    if (model->digits == NULL) {
        return;
    }
    const size_t zeros = model->radix == 16 && model->digit_count > 2 ? model->digit_count - 2U : 0;
    const char *suffix = model->digits + model->digit_count;
    write_span(self->out, model->start, model->digits + zeros);
    if (model->radix == 16 && model->start == model->digits && is_one_of(*suffix, "hH") &&
        byte >= 0xA0 && is_digit(*model->digits)) {
        write_char(self->out, '0'); // an assembler's number begins with a digit
    }
    write_byte_digits(self->out, digits_like(self->old, model), byte);
    write_span(self->out, suffix, model->end);
}

static size_t gap_size(const literal *old, size_t at) {
    return (size_t)(old->written[at].start - old->written[at - 1].end);
}

static bool is_plain_gap(const literal *old, size_t at) {
    const char *start = old->written[at - 1].end;
    const char *end = old->written[at].start;
    return !old->written[at].after_break && !holds_word(start, end, "\n") &&
           !holds_word(start, end, "\r") && !holds_word(start, end, "*");
}

// The gap before an old byte; for a new one, or in place of a line break, the usual gap.
static void write_gap(const rewriting *self, size_t at) {
    const literal *old = self->old;
    if (at == 0 || at == NO_BYTE || (self->on_one_line && !is_plain_gap(old, at))) {
        at = 1;
        while (at + 1 < old->size && !is_plain_gap(old, at)) {
            at++;
        }
        if (self->on_one_line && !is_plain_gap(old, at)) {
            write_string(self->out, old->is_escaped ? "" : ", ");
            return;
        }
    }
    write_chars(self->out, old->written[at - 1].end, gap_size(old, at));
}

static void write_bytes(rewriting *self) {
    const literal *old = self->old;
    self->split = best_split(self);
    for (size_t at = 0; at < self->size; at++) {
        const size_t index = old_index(self, at);
        if (at > 0) {
            write_gap(self, index);
        }
        // In a string, a letter that stays could run into the digits of a new escape before it.
        if (index != NO_BYTE && old->bytes[index] == self->bytes[at] &&
            (old->written[index].digits != NULL || !old->is_escaped ||
             !is_digit((char)self->bytes[at]) || old->written[0].radix == 16 || at == 0)) {
            write_span(self->out, old->written[index].start, old->written[index].end);
        } else {
            const size_t before = self->split > 0 ? self->split - 1 : 0;
            write_like(self, index != NO_BYTE ? index : before, self->bytes[at]);
        }
    }
}

void write_replacement(writer *out, const literal *old, const uint8_t *bytes, size_t size) {
    write_bytes(&(rewriting){.out = out, .old = old, .bytes = bytes, .size = size});
}

void write_for_showing(writer *out, const char *text, const literal *old, const uint8_t *bytes,
                       size_t size) {
    static const char openings[] = "[{(<\"'";
    static const char closings[] = "]})>\"'";
    const char *start = literal_start(old);
    const char *open = start - (start > text && start[-1] == ' ');
    const char *close = literal_end(old) + (open < start && *literal_end(old) == ' ');
    const char *pair = open > text ? strchr(openings, open[-1]) : NULL;
    const bool is_enclosed = pair != NULL && *close == closings[pair - openings];
    if (is_enclosed) {
        const bool is_bytes = is_quote(*pair) && open - text > 1 && open[-2] == 'b';
        write_span(out, open - 1 - is_bytes, start);
    }
    write_bytes(
        &(rewriting){.out = out, .old = old, .bytes = bytes, .size = size, .on_one_line = true});
    if (is_enclosed) {
        write_span(out, literal_end(old), close + 1);
    }
}

// Passes words at once, and reads a literal only where a list of numbers or a string begins.
#include "input/code/scanner.h"

#include "core/frame/sicp.h"
#include "input/code/literal/escaped.h"
#include "input/code/literal/list.h"
#include "input/code/literal/syntax.h"
#include "input/text/scan.h"

// So many numbers may stand before a frame as its label or its size. After more it is in a table.
enum { LABELS_MAX = 3 };
enum { ZEROS_REACH = 64 }; // in characters

typedef enum { CHAR_OTHER, CHAR_LETTER, CHAR_HEX_LETTER, CHAR_DIGIT, CHAR_MARK } char_class;

static char_class class_of(char c) {
    // By ASCII code: 1 a letter, 2 a hex letter, 3 a digit, 4 what may begin a number or an escape.
    static const char classes[] = "40000000000000000000000000000000"
                                  "04004440000004003333333333000000"
                                  "02222221111111111111111111104001"
                                  "02222221111111111111111111100000";
    return (uint8_t)c < 0x80 ? (char_class)(classes[(uint8_t)c] - '0') : CHAR_OTHER;
}

static const char *skip_word(const char *at) {
    while (class_of(*at) != CHAR_OTHER && class_of(*at) != CHAR_MARK) {
        at++;
    }
    return at;
}

// The next place at which a number or an escape may begin, or the text's end.
static const char *next_candidate(const char *at) {
    for (;;) {
        const char_class class = class_of(*at);
        if (class >= CHAR_DIGIT || (class == CHAR_HEX_LETTER && is_digit(at[1]))) {
            return at;
        }
        at = class == CHAR_OTHER ? at + 1 : skip_word(at);
    }
}

// Whether only a separator stands between the last number and this one.
static bool goes_on_list(const scanner *self, const char *at) {
    if (self->last_end == NULL || at < self->last_end) {
        return false;
    }
    const char *next = skip_blanks(self->last_end);
    bool broke = false;
    return next == at || (*next == ',' && skip_space(next + 1, &broke) == at);
}

// Where the second of two zero bytes in a row ends, in any notation; else where the search ends.
static const char *after_two_zeros(const char *at, size_t reach) {
    const char *start = at;
    size_t zero_words = 0;
    size_t zero_digits = 0;
    bool is_zero = true; // the word so far
    for (; (size_t)(at - start) < reach && *at != '\0' && zero_words < 2 && zero_digits < 4; at++) {
        const char_class class = class_of(*at);
        const bool is_in_word = class == CHAR_DIGIT || class == CHAR_HEX_LETTER;
        zero_words += !is_in_word && is_zero && zero_digits > 0 && *at != 'x';
        zero_words = is_in_word && *at != '0' ? 0 : zero_words;
        is_zero = !is_in_word || (is_zero && *at == '0');
        zero_digits = *at == '0' ? zero_digits + 1 : 0;
    }
    return at;
}

// A frame that lacks its header still has two zeros near its start. Looking for them spares us
// the reading of nearly all other lists and strings.
static bool has_zeros_ahead(scanner *self, const char *at) {
    if (self->no_zeros_before == NULL || self->no_zeros_before - at <= ZEROS_REACH) {
        self->no_zeros_before = after_two_zeros(at, 2 * (size_t)ZEROS_REACH);
    }
    return self->no_zeros_before - at <= ZEROS_REACH;
}

// Whether the literal just read is one to stop at.
static bool weigh(scanner *self) {
    literal *found = &self->found;
    literal_cut(found);
    self->like = likeness_of(found, self->catalog);
    if (self->like.level != LIKE_NOTHING && self->like.form != FORM_HEADER) {
        self->at = literal_end(found);
        self->last_end = NULL;
    }
    return self->like.level != LIKE_NOTHING;
}

// SICP need have no zeros, and begins with a small number.
static bool escapes_a_size(const char *at) {
    at += strspn(at, "\\");
    return at[0] == 'x' && is_one_of(at[1], "012") && is_hex(at[2]) &&
           otsc_is_sicp_size((size_t)digits_value(at + 1, 2, 16));
}

static bool starts_with_size(const written_number *number) {
    const token *digits = &number->digits;
    const size_t length = digits->length < 2 ? digits->length : 2;
    const bool may_be_frame = digits->length <= 2 || digits->length >= 2 * OTSC_SICP_MIN;
    return may_be_frame && otsc_is_sicp_size((size_t)digits_value(digits->text, length, 16));
}

static bool take_escaped(scanner *self, const char *at) {
    enum { LONE_ESCAPE_MAX = 8 };
    const bool is_inside = at == self->last_end;
    size_t length = 0;
    while (length < LINE_REACH && (at[length] == '\\' || at[length] == 'x' || is_hex(at[length]))) {
        length++;
    }
    if (length > LONE_ESCAPE_MAX &&
        (is_inside || !(has_zeros_ahead(self, at) || escapes_a_size(at)))) {
        self->at = at + length;
        self->last_end = NULL;
        return false;
    }
    escaped_read(self->text, at, &self->found);
    self->at = self->found.size > 0 ? literal_end(&self->found) : at + 1;
    self->last_end = self->found.ending == ENDS_LATER ? self->at : NULL;
    return !is_inside && weigh(self);
}

static bool starts_with_header(const written_number *number) {
    uint8_t byte = 0;
    return token_bytes(&number->digits, number_own_base(number), &byte, 1) == 1 &&
           otsc_header_kind(byte) != OTSC_NO_DIRECTION;
}

static bool take_number(scanner *self, const char *at) {
    written_number number;
    const bool may_be_signed = *at == '-' && is_one_of(mark_before(self->text, at), ",([{)");
    if (!number_read(&self->room, at, may_be_signed, &number) && !number_read_start(at, &number)) {
        self->at = skip_word(at + 1);
        self->at = *at == '-' || *at == '!' ? at + 1 : self->at;
        return false;
    }
    self->numbers_before = goes_on_list(self, at) ? self->numbers_before + 1 : 0;
    self->at = self->last_end = number.end;
    const bool is_header = self->numbers_before <= LABELS_MAX && starts_with_header(&number);
    if (is_header) {
        number_widen(&self->room, self->text, &number);
    } else if (self->numbers_before > 0 || *number.end == ';' ||
               !(has_zeros_ahead(self, at) || starts_with_size(&number))) {
        return false;
    }
    list_read(&self->room, self->text, &number, &self->found);
    return weigh(self);
}

bool scanner_next(scanner *self) {
    for (;;) {
        const char *at = next_candidate(self->at);
        if (*at == '\0') {
            self->at = at;
            return false;
        }
        if (class_of(*at) == CHAR_MARK && escaped_starts(at)) {
            if (take_escaped(self, at)) {
                return true;
            }
        } else if (*at == '\\') {
            self->at = at + 1 + is_one_of(at[1], "nrt");
        } else if (take_number(self, at)) {
            return true;
        }
    }
}

void scanner_free(scanner *self) { tokens_free(&self->room); }

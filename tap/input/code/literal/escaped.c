// Reads a string byte by byte, and takes what a program would fill in as a variable.
#include "input/code/literal/escaped.h"

#include "base/string_tools.h"
#include "core/frame/frame_check.h"
#include "input/code/literal/syntax.h"
#include "input/text/escapes.h"
#include "input/text/scan.h"

// How digits right after a backslash are meant.
typedef struct {
    escape_style escapes;
    uint8_t radix;
    bool after_zero; // \0246, of echo -e
} digit_style;

static const digit_style STYLES[] = {{ESCAPES_C, 8, false},
                                     {ESCAPES_LUA, 10, false},
                                     {ESCAPES_C, 8, true},
                                     {ESCAPES_PAIR, 16, false}};

typedef struct {
    literal *out;
    digit_style style;
    size_t backslashes; // two in a string within a string
    char quote;         // NUL where the string has none, or its start is not known
    bool after_break;
    bool has_bare_digits;
    size_t piece_start; // the size at the opening quote
} string_reader;

static bool is_numeric_escape(const char *at) {
    const size_t count = at[0] == '\\' ? 1U + (at[1] == '\\') : 0;
    const char *next = at + count;
    return count > 0 && (is_digit(*next) || (is_one_of(*next, "xX") && is_hex(next[1])) ||
                         strncmp(next, "u00", 3) == 0 || (is_hex(*next) && is_digit(next[1])));
}

bool escaped_starts(const char *at) {
    return is_numeric_escape(at + (otsc_header_kind((uint8_t)*at) != OTSC_NO_DIRECTION));
}

// Returns its end. What is no escape that we know, such as \xNN or \x%02x, is a variable.
static const char *read_escape(string_reader *self, const char *start, written_byte *written,
                               uint64_t *value) {
    enum { ESCAPE_MAX = 6 };
    const char *mark = start + (self->backslashes > 1 && start[1] == '\\');
    const bool has_zero = self->style.after_zero && mark[1] == '0' && is_digit(mark[2]);
    // The shared reader gets the escape without its second backslash or its extra zero.
    char plain[ESCAPE_MAX] = {'\\'};
    const char *body = mark + 1 + has_zero;
    const size_t length = length_up_to(body, sizeof plain - 1);
    memcpy(plain + 1, body, length);
    const char *end = body + escape_read(plain, plain + 1 + length, self->style.escapes, value) - 1;
    const bool is_hex_escape = is_one_of(*body, "xXu");
    self->has_bare_digits |= is_hex(*body);
    if (is_hex_escape || is_digit(*body) || end - body > 1) {
        written->digits = body + is_hex_escape;
        written->digit_count = (uint8_t)(end > written->digits ? end - written->digits : 0);
        written->radix = is_hex_escape ? 16 : self->style.radix;
    }
    return end;
}

static bool is_name_part(char c) { return is_word_char(c) || is_one_of(c, ".:[]"); }

// The end of "%c", "$id", "${id}", "{0}" or "<level>"; `at` if none starts there.
static const char *skip_placeholder(const char *at) {
    const char *opening = at + is_one_of(*at, "$#");
    if (is_one_of(*opening, "{<[") || (*at == '$' && *opening == '(')) {
        const char *end = opening + 1;
        while (!is_line_end(*end) && end - at < LINE_REACH && !is_one_of(*end, "}>])\\")) {
            end++;
        }
        return is_one_of(*end, "}>])") ? end + 1 : at;
    }
    return is_one_of(*at, "$%") && is_word_char(at[1]) ? at + 1 + count_while(at + 1, is_name_part)
                                                       : at;
}

// Adds one byte, and returns what follows it; NULL if the literal is full.
static const char *add_byte(string_reader *self, const char *at) {
    written_byte written = {.start = at, .end = skip_placeholder(at)};
    uint64_t value = UINT64_MAX;
    if (*at == '\\') {
        written.end = read_escape(self, at, &written, &value);
        written.end = value > UINT8_MAX ? skip_placeholder(written.end) : written.end;
    } else if (written.end == at) {
        value = (uint8_t)*at < 0x80 ? (uint8_t)*at : UINT64_MAX;
        written.end++;
    }
    written.is_variable = value > UINT8_MAX;
    written.after_break = self->after_break;
    self->after_break = false;
    return literal_add(self->out, (uint8_t)value, written) ? written.end : NULL;
}

// Manuals and forums write "\xA6 \x01" and "\xA6,\x01". A string that does so between its first
// two bytes does not hold those characters.
static const char *skip_separator(const string_reader *self, const char *at) {
    const literal *out = self->out;
    const char *next = skip_blanks(at + (*at == ','));
    const bool is_spaced =
        out->size == 1 || (out->size > 1 && out->written[1].start > out->written[0].end &&
                           !out->written[1].after_break);
    return is_spaced && is_numeric_escape(next) ? next : at;
}

static bool ends_unquoted(const char *at) {
    if (*at == '\\') {
        return !is_numeric_escape(at) && !(is_hex(at[1]) && is_hex(at[2]));
    }
    const char *end = at;
    while (end - at < OTSC_DATA_MAX && (uint8_t)*end > ' ' && !is_quote(*end) && *end != '\\') {
        end++;
    }
    return !is_numeric_escape(end);
}

static bool ends_piece(const string_reader *self, const char *at) {
    if (self->quote == '\0') {
        return ends_unquoted(at);
    }
    return is_line_end(*at) || *at == self->quote ||
           (self->backslashes > 1 && at[0] == '\\' && at[1] == self->quote);
}

// Returns the inside of the next string of the same bytes, or NULL.
static const char *next_piece(string_reader *self, const char *at) {
    bool through_variable = false;
    bool broke = false;
    const char *inside = joined_string(at, &through_variable);
    if (*at == ',' && self->out->size == self->piece_start + 1) { // {'\xA6', '\x01'}
        inside = string_inside(skip_space_and_comments(at + 1, &broke));
        through_variable = false;
    }
    if (inside == NULL || *inside != '\\' ||
        (through_variable && !literal_add_variable(self->out, at, inside))) {
        return NULL;
    }
    self->quote = inside[-1];
    self->after_break = !through_variable;
    self->piece_start = self->out->size;
    return inside;
}

static void read_string(string_reader *self, const char *at) {
    literal *out = self->out;
    out->size = 0;
    out->is_escaped = true;
    out->has_odd_digit = false;
    for (const char *next = at; next != NULL;) {
        at = next;
        while (at != NULL && (out->size == 0 || !ends_piece(self, at))) {
            at = add_byte(self, at);
            at = at != NULL ? skip_separator(self, at) : NULL;
        }
        if (at == NULL) {
            return;
        }
        out->ending = self->quote != '\0' && is_line_end(*at) ? ENDS_IN_TEXT : ending_at(at);
        next = self->quote != '\0' && *at == self->quote ? next_piece(self, at + 1) : NULL;
    }
    literal_trim(out, ENDS_IN_CODE);
}

static unsigned rank_of(const literal *read) {
    if (read->size == 0 || read->written[0].is_variable ||
        otsc_header_kind(read->bytes[0]) == OTSC_NO_DIRECTION) {
        return 0;
    }
    const otsc_direction kind = otsc_header_kind(read->bytes[0]);
    return 1U + (otsc_declared_size(kind, read->bytes, read->size) == read->size) +
           2U * (otsc_good_frame_size(read->bytes, read->size) > 0);
}

void escaped_read(const char *text, const char *at, literal *out) {
    const char *escape = at + (*at != '\\');
    const string_reader start = {
        .out = out,
        .style = STYLES[0],
        .backslashes = escape[1] == '\\' ? 2 : 1,
        .quote = (char)(at > text && is_quote(at[-1]) ? at[-1] : '\0'),
    };
    string_reader self = start;
    read_string(&self, at);
    for (size_t i = 1; self.has_bare_digits && i < sizeof STYLES / sizeof *STYLES; i++) {
        literal other;
        string_reader again = start;
        again.out = &other;
        again.style = STYLES[i];
        read_string(&again, at);
        if (rank_of(&other) > rank_of(out)) {
            *out = other;
        }
    }
}

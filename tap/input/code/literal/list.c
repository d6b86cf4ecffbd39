// What stands between a list's first two numbers is its separator: a comma, a blank, "|" or
// "</b><b>". The list goes on for as long as that comes again.
#include "input/code/literal/list.h"

#include "core/frame/frame_check.h"
#include "input/code/literal/syntax.h"
#include "input/text/scan.h"

enum { MARKS_MAX = 6, WORDY_MARKS_MAX = 48 };

// The text after a number, up to the next item, without its space and comments.
typedef struct {
    char marks[WORDY_MARKS_MAX + 1];
    const char *end;
    bool broke;
    bool has_number;
    written_number number; // the next item
} gap;

typedef struct {
    token_list *room;
    literal *out;
    written_number first;
    number_base base;
    char separator[WORDY_MARKS_MAX + 1];
    bool is_bracketed;
    bool is_packed;  // some word had several bytes
    bool may_join;   // so it is text in a string, and not a list of the language
    const char *end; // of the last item
} list_reader;

static bool has_commas(const list_reader *self) { return strcmp(self->separator, ",") == 0; }

// "$a" and "%02d" are numbers only in a list that begins with that mark.
static bool next_number(const list_reader *self, const char *at, char last_mark, gap *next) {
    next->has_number =
        number_read(self->room, at, last_mark == ',', &next->number) &&
        (!is_one_of(*next->number.word, "$%") || *next->number.word == *self->first.word);
    return next->has_number;
}

// Each number has a call or a tag of its own: "write(0xA6); write(0x01);".
static void read_wordy_gap(const list_reader *self, const char *at, gap *next) {
    for (size_t count = 0; count < WORDY_MARKS_MAX && *at != '\0'; count++) {
        const char mark = next->marks[count] = *at;
        at = skip_space_and_comments(at + 1, &next->broke);
        if (is_one_of(mark, "(>\"") && (next_number(self, at, '\0', next) || mark == '(')) {
            break;
        }
    }
    next->end = at;
}

static gap read_gap(const list_reader *self, const char *at) {
    gap next = {.has_number = false};
    if ((at[0] == '<' && at[1] == '/') || (at[0] == ')' && at[1] != ',') ||
        (at[0] == '"' && strncmp(skip_blanks(at + 1), "/>", 2) == 0)) {
        read_wordy_gap(self, at, &next);
        return next;
    }
    const bool is_call = self->first.start < self->first.word;
    bool broke = false;
    const char *comma = skip_space_and_comments(at, &broke);
    at = *comma == ',' ? comma : skip_space(at, &next.broke);
    char mark = '\0';
    for (size_t count = 0; !next_number(self, at, mark, &next) && count < MARKS_MAX; count++) {
        const bool is_mark =
            is_one_of(*at, ",;:-|.!#\"'`[]{}()<>") || (is_call && is_one_of(*at, "+&"));
        if (!is_mark || (mark == ',' && count == 1)) {
            break;
        }
        mark = next.marks[count] = *at++;
        at = mark == ',' ? skip_space_and_comments(at, &next.broke) : skip_space(at, &next.broke);
    }
    next.end = at;
    return next;
}

// In "A6 01 ... 44 dd cc" the last two are names.
static bool is_other_case(const list_reader *self, const token *digits) {
    const char own = self->first.digits.text[0];
    return digits->length == 2 && is_letter(own) && is_letter(digits->text[0]) &&
           digits->text[0] == digits->text[1] && (own >= 'a') != (digits->text[0] >= 'a');
}

static bool add_hex_pairs(list_reader *self, const char *at, size_t count, bool after_break) {
    self->is_packed = true;
    for (const char *end = at + count; at + 2 <= end; at += 2, after_break = false) {
        const written_byte written = {at, at + 2, at, 2, 16, false, after_break};
        if (!literal_add(self->out, (uint8_t)digits_value(at, 2, 16), written)) {
            return false;
        }
        self->end = at + 2;
    }
    self->out->has_odd_digit = count % 2 != 0 && !is_word_char(at[1]);
    return count % 2 == 0;
}

static bool add_number(list_reader *self, const written_number *number, bool after_break) {
    const token *digits = &number->digits;
    const bool is_bare = digits->kind == TOKEN_BARE;
    const bool is_hex_pairs = is_bare ? self->base == NUMBER_BASE_HEX && digits->length >= 4
                                      : digits->length >= 2 * (OTSC_FRAME_MIN - 1);
    if (is_hex_pairs && !has_commas(self)) {
        return add_hex_pairs(self, digits->text, digits->length, after_break);
    }
    uint8_t byte = 0;
    // Without a letter in its first byte, only their width shows numbers to be hex.
    const bool is_narrow = digits->length == 1 &&
                           (is_letter(digits->text[0]) || !is_letter(self->first.digits.text[0]));
    // Beside 0xA6, 030 is octal in some languages and decimal in others.
    const bool is_octal = is_bare && self->first.digits.kind == TOKEN_MARKED &&
                          digits->length > 2 && digits->text[0] == '0' && digits->text[1] != '0';
    if (is_octal || !number_byte(number, self->base, &byte) ||
        (is_bare && self->base == NUMBER_BASE_HEX && (is_narrow || is_other_case(self, digits)))) {
        return false;
    }
    const bool is_signed = digits->kind == TOKEN_NEGATIVE;
    const written_byte written = {
        .start = number->start,
        .end = number->end,
        .digits = digits->text - is_signed,
        .digit_count = (uint8_t)(digits->length + is_signed),
        .radix = digits->kind == TOKEN_MARKED || self->base == NUMBER_BASE_HEX ? 16 : 10,
        .after_break = after_break,
    };
    self->end = number->end;
    return literal_add(self->out, byte, written);
}

// 'D' in C, and 'LH55' in NetLinx.
static bool add_characters(list_reader *self, const char *at) {
    const char *end = at + 1;
    while (*at == '\'' && end - at <= OTSC_DATA_MAX && otsc_is_printable((uint8_t)*end) &&
           !is_one_of(*end, "'\\")) {
        end++;
    }
    if (*at != '\'' || *end != '\'' || (end - at != 2 && *self->first.word != '$')) {
        return false;
    }
    for (const char *c = at + 1; c < end; c++) {
        const written_byte written = {.start = c - (c == at + 1), .end = c + 1 + (c + 1 == end)};
        if (!literal_add(self->out, (uint8_t)*c, written)) {
            return false;
        }
    }
    self->end = end + 1;
    return true;
}

// In "0x30 | mode" the number is not the byte.
static bool is_operand(const list_reader *self, const written_number *number) {
    const char *next = skip_blanks(number->end);
    if (!has_commas(self) || !is_one_of(*next, self->is_bracketed ? "+-*/^&|<>?%=" : "+*^?") ||
        strncmp(next, "--", 2) == 0 || (*next == '/' && is_one_of(next[1], "/*"))) {
        return false;
    }
    const char *other = skip_blanks(next + 1 + (next[1] == next[0]));
    return is_word_char(*other) || is_one_of(*other, "($#~@");
}

// Past the head, it is enough to know that a variable has come.
static bool add_variable(list_reader *self, const char *at) {
    literal *out = self->out;
    const otsc_direction kind = otsc_header_kind(out->bytes[0]);
    if (kind == OTSC_NO_DIRECTION || is_line_end(*at) || is_one_of(*at, ")]}\"'`;|")) {
        return false;
    }
    self->end = has_commas(self) ? skip_expression(at) : at;
    while (!has_commas(self) && !is_blank(*self->end) && !is_line_end(*self->end) &&
           self->end - at < LINE_REACH) {
        self->end++;
    }
    return literal_add_variable(out, at, self->end) && self->end > at &&
           out->size < otsc_part_offset(kind, OTSC_PART_DATA);
}

// "A6 01 00 " + "00 00", and "A6" .. id .. "000000"
static bool add_joined(list_reader *self) {
    const char *quote = skip_blanks(self->end);
    bool through_variable = false;
    const char *inside = is_quote(*quote) ? joined_string(quote + 1, &through_variable) : NULL;
    const bool is_argument = inside != NULL && skip_blanks(quote + 1) + 1 == inside;
    gap next;
    if (inside == NULL || is_argument || !next_number(self, skip_blanks(inside), '\0', &next)) {
        return false;
    }
    return (!through_variable || literal_add_variable(self->out, quote, inside)) &&
           add_number(self, &next.number, !through_variable);
}

static bool may_go_on_below(const literal *out) {
    return otsc_is_open_frame(out->bytes, out->size);
}

static bool add_next(list_reader *self) {
    const gap next = read_gap(self, self->end);
    const bool is_blank_list = self->separator[0] == '\0';
    if (self->may_join && is_quote(*skip_blanks(self->end))) {
        return add_joined(self);
    }
    if (is_blank_list && !next.broke && is_blank(*self->end) && is_one_of(next.marks[0], "{[<")) {
        return add_variable(self, skip_blanks(self->end));
    }
    if (strcmp(next.marks, self->separator) != 0 ||
        (is_blank_list && next.broke && !may_go_on_below(self->out))) {
        return false;
    }
    if (next.has_number && !is_operand(self, &next.number) &&
        add_number(self, &next.number, is_blank_list && next.broke)) {
        return true;
    }
    if (self->out->ending == ENDS_LATER || self->out->has_odd_digit) {
        return false;
    }
    if (has_commas(self)) {
        return add_characters(self, next.end) || add_variable(self, next.end);
    }
    return is_blank_list && !next.broke && next.end > self->end && add_variable(self, next.end);
}

static void choose_separator(list_reader *self) {
    const gap next = read_gap(self, self->end);
    const bool is_quoted_list = is_quote(next.marks[0]) && strchr(next.marks, ',') != NULL;
    const bool is_join = is_quote(next.marks[0]) && is_one_of(next.marks[1], ".\"'");
    if (!self->is_packed && !is_join &&
        (next.has_number || is_quoted_list || next.marks[0] == ',')) {
        memcpy(self->separator, next.marks, sizeof self->separator);
    }
    self->may_join = self->separator[0] == '\0' || strcmp(self->separator, ",") == 0;
    // As the compiler reads them, bare numbers beside 0xA6 are decimal. In prose they are hex.
    if (self->first.digits.kind == TOKEN_MARKED && self->separator[0] != '\0' &&
        strchr(self->separator, '|') == NULL) {
        self->base = NUMBER_BASE_DECIMAL;
    }
}

static literal_ending list_ending(const list_reader *self) {
    bool broke = false;
    const char *at = self->end;
    if (has_commas(self)) {
        const char *next = skip_space_and_comments(at, &broke);
        next = *next == ',' ? skip_space_and_comments(next + 1, &broke) : next;
        at = is_one_of(*next, ")]}") ? next : at;
        return *skip_blanks(at) == ',' ? ENDS_IN_TEXT : ending_at(at);
    }
    const gap next = read_gap(self, at);
    const literal_ending ending = ending_at(at);
    // An empty cell of a table or a call with a variable: more may follow than we can read.
    const size_t length = strlen(self->separator);
    const bool goes_on = length > 0 && strncmp(next.marks, self->separator, length) == 0;
    return ending == ENDS_CLOSED && (goes_on || length > MARKS_MAX) ? ENDS_IN_TEXT : ending;
}

// Passes "[8] =" and gives the index; NULL for other text.
static const char *skip_index(const char *at, size_t *index) {
    const size_t count = *at == '[' ? count_while(at + 1, is_digit) : 0;
    if (count == 0 || count > 2 || at[count + 1] != ']') {
        return NULL;
    }
    *index = (size_t)digits_value(at + 1, count, 10);
    at = skip_blanks(at + count + 2);
    return at[0] == '=' && at[1] != '=' ? skip_blanks(at + 1) : NULL;
}

// "frame[0] = 0xA6; frame[1] = 0x01;". False if the first number is not stored so.
static bool add_stores(list_reader *self, const char *text) {
    const char *bracket = self->first.start;
    size_t first_index = 0;
    while (bracket > text && self->first.start - bracket < MARKS_MAX + 2 && *bracket != '[') {
        bracket--;
    }
    if (skip_index(bracket, &first_index) != self->first.start) {
        return false;
    }
    const char *name = bracket;
    while (name > text && bracket - name < LINE_REACH &&
           (is_word_char(name[-1]) || name[-1] == '.')) {
        name--;
    }
    self->base = NUMBER_BASE_DECIMAL;
    for (gap next = {.broke = false};;) {
        size_t index = 0;
        const char *at = skip_blanks(self->end);
        at = skip_space_and_comments(at + (*at == ';'), &next.broke);
        at = strncmp(at, name, (size_t)(bracket - name)) == 0
                 ? skip_index(at + (bracket - name), &index)
                 : NULL;
        if (at == NULL || index != first_index + self->out->size ||
            !next_number(self, at, ',', &next) || ending_at(next.number.end) != ENDS_CLOSED ||
            *skip_blanks(next.number.end) == '|' || !add_number(self, &next.number, false)) {
            return true;
        }
    }
}

void list_read(token_list *room, const char *text, const written_number *first, literal *out) {
    list_reader self = {.room = room, .out = out, .first = *first, .end = first->end};
    out->size = 0;
    out->ending = ENDS_CLOSED;
    out->is_escaped = out->has_odd_digit = false;
    self.base = number_own_base(first);
    self.is_bracketed = is_one_of(mark_before(text, first->start), "([{\"");
    if (add_number(&self, first, false)) {
        if (add_stores(&self, text)) {
            out->ending = ENDS_IN_TEXT; // other statements may store more
            return;
        }
        choose_separator(&self);
        while (add_next(&self)) {
        }
    }
    if (out->size > 0 && out->ending != ENDS_LATER) {
        out->ending = list_ending(&self);
        literal_trim(out, has_commas(&self) && self.is_bracketed ? ENDS_IN_CODE : ENDS_IN_TEXT);
    }
}

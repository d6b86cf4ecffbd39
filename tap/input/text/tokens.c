// The lexer for bytes as drivers, manuals and forums write them.
#include "input/text/tokens.h"

#include <stdlib.h>

#include "base/memory.h"
#include "input/text/scan.h"
#include "input/text/signs.h"

typedef struct {
    token_list *list;
    const char *line;
    const char *at;
    uint16_t gap;
    bool colons_are_bytes;
    const char *plain_until[2]; // no string of bytes starts with ' or " before this
} lexer;

static void add(lexer *self, token_kind kind, const char *text, size_t length, const char *end) {
    token_list *list = self->list;
    if (list->count == list->capacity) {
        list->capacity = list->capacity * 2 + 64;
        list->tokens = must_resize(list->tokens, list->capacity, sizeof(token));
    }
    list->tokens[list->count++] = (token){text, (uint32_t)length, self->gap, (uint8_t)kind};
    self->gap = 0;
    self->at = end;
}

static const token *last_token(const lexer *self) {
    static const token none = {.text = "", .kind = TOKEN_WORD};
    return self->list->count > 0 ? &self->list->tokens[self->list->count - 1] : &none;
}

static char before(const lexer *self, const char *at) {
    return (char)(at > self->line ? at[-1] : ' ');
}

// "tcp://" is an address.
static bool take_comment(lexer *self) {
    const char *at = self->at;
    if (self->list->in_comment || (at[0] == '/' && at[1] == '*')) {
        const char *end = strstr(self->list->in_comment ? at : at + 2, "*/");
        self->list->in_comment = end == NULL;
        self->at = end != NULL ? end + 2 : at + strlen(at);
        return true;
    }
    if (starts_comment(at) && (*at == '#' || before(self, at) != ':')) {
        self->at += strlen(at);
        return true;
    }
    return false;
}

static bool has_byte_escape(const char *at, const char *end) {
    for (; at + 1 < end; at++) {
        if (at[0] == '\\' && (is_digit(at[1]) || (is_one_of(at[1], "xX") && is_hex(at[2])) ||
                              strncmp(at + 1, "u00", 3) == 0)) {
            return true;
        }
    }
    return false;
}

// Other quotes are punctuation: they may hold hex digits, or be apostrophes.
static bool take_quoted(lexer *self) {
    const bool is_python = is_one_of(*self->at, "bB") && is_one_of(self->at[1], "'\"");
    const char *quote = self->at + is_python;
    const bool closes_other = !is_python && is_word_char(before(self, quote));
    if (!is_one_of(*quote, "'\"") || closes_other || quote < self->plain_until[*quote == '"']) {
        return false;
    }
    const char *end = quote + 1;
    while (*end != '\0' && *end != *quote) {
        end += *end == '\\' && end[1] != '\0' ? 2 : 1;
    }
    const token *last = last_token(self);
    const bool is_amx = *quote == '\'' && *end != '\0' && self->gap == GAP_COMMA &&
                        last->kind == TOKEN_MARKED && before(self, last->text) == '$';
    // A log may quote a whole message that holds b'...'.
    const bool wraps = *quote == '"' && holds_word(quote, end, "b'");
    if (!is_python && !is_amx && (wraps || !has_byte_escape(quote, end))) {
        self->plain_until[*quote == '"'] = end + (*end != '\0');
        return false;
    }
    add(self, TOKEN_STRING, quote + 1, (size_t)(end - quote - 1), end + (*end != '\0'));
    return true;
}

// A frame may end in a letter such as ')', so punctuation is only what follows a whole one.
static const char *without_punctuation(const char *start, const char *end) {
    enum { MARKS_MAX = 4, BYTES_MAX = 256 };
    for (const char *at = end; end - at < MARKS_MAX && is_one_of(at[-1], ".,;)]}`'\"");) {
        const token rest = {
            .text = start, .length = (uint32_t)(--at - start), .kind = TOKEN_STRING};
        uint8_t bytes[BYTES_MAX];
        const size_t size = token_bytes(&rest, NUMBER_BASE_HEX, bytes, sizeof bytes);
        if (size < sizeof bytes && ends_with_frame(bytes, size)) {
            return at;
        }
    }
    return end;
}

// A shell takes the quotes off b'!\x01\x00%', and leaves letters among the escapes.
static bool take_unquoted(lexer *self) {
    const char *at = self->at + (self->at[0] == 'b' && is_one_of(self->at[1], "!\\"));
    if (*at != '\\' && (*at != '!' || !is_one_of(at[1], "\\"))) {
        return false;
    }
    const char *end = at;
    while (end[0] == '\\' && is_one_of(end[1], "xX") && is_hex(end[2]) && is_hex(end[3])) {
        end += 4;
    }
    const bool is_listed = end - at == 4 &&
                           (is_one_of(*end, ",;") || (self->gap & GAP_COMMA) != 0) &&
                           *end != '\\' && !is_word_char(*end);
    if (!is_listed) {
        end += strcspn(end, " \t");
    }
    if (!has_byte_escape(at, end)) {
        self->at = end;
        return true;
    }
    end = without_punctuation(at, end);
    add(self, TOKEN_STRING, at, (size_t)(end - at), end);
    return true;
}

static size_t marker_length(const lexer *self) {
    static const char *const markers[] = {"0x", "&h", "16#", "$", "%", "x"};
    for (size_t i = 0; i < sizeof markers / sizeof *markers; i++) {
        if (otsc_lower(*self->at) == markers[i][0] && starts_with_word(self->at, markers[i])) {
            return strlen(markers[i]);
        }
    }
    return 0;
}

// The length of a number's type, as in 0xa6u8, 166_u8, 0xA6UL and 166uy.
static size_t type_length(const char *at) {
    const size_t joint = *at == '_';
    const size_t length = count_while(at + joint, is_word_char);
    return is_among(at + joint, length, "u8 i8 u16 i16 u32 i32 usize u l ul uy ") ? joint + length
                                                                                  : 0;
}

// A shell makes xA6x01 of \xA6\x01, and some write 0xA60x01.
static bool take_marked(lexer *self) {
    const size_t marker = marker_length(self);
    const char *digits =
        self->at + marker + (marker > 0 ? sign_extension_length(self->at + marker) : 0);
    size_t count = marker > 0 ? count_while(digits, is_hex) : 0;
    if (count == 3 && digits[2] == '0' && is_one_of(digits[3], "xX")) {
        add(self, TOKEN_MARKED, digits, 2, digits + 2);
        return true;
    }
    const char *end = digits + count + type_length(digits + count);
    const bool goes_on = count == 2 && is_one_of(*end, "xX") && is_hex(end[1]);
    const bool lone_x = is_one_of(*self->at, "xX") && count != 2;
    if (count == 0 || lone_x || (is_word_char(*end) && !goes_on)) {
        if (marker == 1 && is_word_char(*digits) && !is_word_char(*self->at)) {
            count = 1 + count_while(digits, is_word_char);
            add(self, TOKEN_WORD, self->at, count, self->at + count);
            return true;
        }
        return false;
    }
    add(self, TOKEN_MARKED, digits, count, end);
    return true;
}

// Dates, times, "0.125" and "192.0.2.7" are no bytes; "21.01.00.00.04" is.
static bool take_figure(lexer *self) {
    const bool in_list =
        is_one_of(before(self, self->at), ":.-") && token_is_data(last_token(self));
    if (!is_digit(*self->at) || (in_list && (self->gap & GAP_BLANK) == 0)) {
        return false;
    }
    written_time time;
    size_t length = written_time_scan(self->at, &time);
    const bool may_be_bytes =
        time.date_mark == '\0' && time.fraction_digits == 0 &&
        (self->colons_are_bytes || (last_token(self)->gap & GAP_COLON) != 0) &&
        (self->list->count == 0 ? self->at[length] == '\0' : token_is_data(last_token(self)));
    if (length > 0 && !may_be_bytes) {
        add(self, TOKEN_TIME, self->at, length, self->at + length);
        return true;
    }
    size_t groups = 1;
    length = count_while(self->at, is_digit);
    for (; groups <= 4 && self->at[length] == '.' && is_digit(self->at[length + 1]); groups++) {
        length += 1 + count_while(self->at + length + 1, is_digit);
    }
    const char *end = self->at + length;
    if ((groups != 2 && groups != 4) || is_hex(*end) || (*end == '.' && is_hex(end[1]))) {
        return false;
    }
    length += groups == 4 && *end == ':' ? 1 + count_while(end + 1, is_digit) : 0;
    add(self, TOKEN_WORD, self->at, length, self->at + length);
    return true;
}

// "Add" and "Face" are words; "ADD" and "bad" are too, since no bytes have three letters.
static bool is_word_of_hex_letters(const char *at, size_t length) {
    for (size_t i = 0; i < length; i++) {
        if (!is_letter(at[i]) || (length % 2 == 0 && (at[i] >= 'a') != (i > 0))) {
            return false;
        }
    }
    return length > 2;
}

static bool take_word(lexer *self) {
    const char *at = self->at + sign_extension_length(self->at);
    const size_t length = count_while(at, is_word_char);
    const size_t digits = count_while(at, is_hex);
    const char *end = at + length;
    const bool is_typed = digits > 0 && digits <= 3 && digits == count_while(at, is_digit) &&
                          (self->gap & (GAP_COMMA | GAP_OPENS)) != 0 &&
                          type_length(at + digits) > 0;
    if (length == 0) {
        return false;
    }
    const bool is_cast = *end == '(' || *end == '$' || (*end == ')' && before(self, at) == '(');
    if (is_cast && is_among(at, length, "byte char chr uint8_t uint8 tobyte toubyte ")) {
        self->at = end + (*end == '$');
    } else if (is_typed || (digits == length && !is_word_of_hex_letters(at, length))) {
        const bool is_signed =
            before(self, at) == '-' && (self->gap & (GAP_COMMA | GAP_OPENS)) != 0;
        self->gap &= (uint16_t) ~(is_signed ? GAP_DASH : 0);
        add(self, is_signed ? TOKEN_NEGATIVE : TOKEN_BARE, at, digits, end);
    } else if (digits + 1 == length && is_one_of(at[digits], "hH") &&
               (digits == 2 || (digits == 3 && *at == '0') || (digits == 1 && is_digit(*at)))) {
        add(self, TOKEN_MARKED, at + (digits == 3), digits - (digits == 3), end);
    } else {
        add(self, TOKEN_WORD, at, length, end);
    }
    return true;
}

static uint16_t gap_of(const char *at) {
    static const uint16_t gaps[UINT8_MAX + 1] = {
        [' '] = GAP_BLANK,  ['\t'] = GAP_BLANK | GAP_OTHER,
        [','] = GAP_COMMA,  [':'] = GAP_COLON,
        ['='] = GAP_EQUALS, ['('] = GAP_OPENS,
        ['['] = GAP_OPENS,  ['{'] = GAP_OPENS,
        [')'] = GAP_CLOSES, [']'] = GAP_CLOSES,
        ['}'] = GAP_CLOSES, ['>'] = GAP_RIGHT,
        ['<'] = GAP_LEFT,   ['-'] = GAP_DASH,
        ['?'] = GAP_OMITS,
    };
    if (gaps[(uint8_t)*at] != 0) {
        return gaps[(uint8_t)*at];
    }
    return at[0] == '.' && at[1] == '.' ? GAP_OMITS : GAP_OTHER;
}

// Most of most lines: two hex digits and a space.
static bool take_plain_byte(lexer *self) {
    const char *at = self->at;
    if (self->gap != GAP_BLANK || !is_hex(at[0]) || !is_hex(at[1]) || at[2] != ' ' ||
        self->list->in_comment) {
        return false;
    }
    add(self, TOKEN_BARE, at, 2, at + 3);
    self->gap = GAP_BLANK;
    return true;
}

void tokens_split(token_list *list, const char *line, bool colons_are_bytes) {
    lexer self = {list, line, line, 0, colons_are_bytes, {line, line}};
    list->count = 0;
    while (*self.at != '\0') {
        if (!take_plain_byte(&self) && !take_comment(&self) && !take_quoted(&self) &&
            !take_unquoted(&self) && !take_marked(&self) && !take_figure(&self) &&
            !take_word(&self)) {
            self.gap |= gap_of(self.at++);
        }
    }
    add(&self, TOKEN_WORD, self.at, 0, self.at);
    list->count--;
}

void tokens_free(token_list *list) { free(list->tokens); }

// Finds where a number and its cast begin and end. The lexer of notations says what it is worth.
#include "input/code/literal/number.h"

#include "input/code/literal/literal.h"
#include "input/text/scan.h"

enum { WORD_MAX = 15, CAST_MAX = 32, DIGITS_MAX = 2 * LITERAL_MAX + 2 };

static bool is_name_char(char c) { return is_word_char(c) && (uint8_t)c < 0x80; }

// A line of hex digits may be one word of any length, of which a literal takes only the start.
static inline size_t count_some(const char *at, bool (*test)(char)) {
    size_t count = 0;
    while (count < DIGITS_MAX && test(at[count])) {
        count++;
    }
    return count;
}

static bool is_cast_char(char c) { return is_name_char(c) || is_one_of(c, ".:<>$"); }

// "byte", "unsigned char", "uint8_t", "Chr$", "string.char", "static_cast<uint8_t>"
static bool names_a_byte(const char *at, const char *end) {
    return end - at <= CAST_MAX && !holds_word(at, end, "bytes") && !holds_word(at, end, "array") &&
           (holds_word(at, end, "byte") || holds_word(at, end, "char") ||
            holds_word(at, end, "chr") || holds_word(at, end, "int8") || holds_word(at, end, "u8"));
}

// Passes "(byte)", "[char]" or "chr(", of which the last is a call.
static const char *skip_cast(const char *at, bool *is_call) {
    if (*at == '(' || *at == '[') {
        const char *end = at + 1;
        while (end - at < CAST_MAX && (is_name_char(*end) || *end == ' ')) {
            end++;
        }
        return is_one_of(*end, ")]") && names_a_byte(at, end) ? skip_blanks(end + 1) : at;
    }
    const char *end = at;
    while (end - at < CAST_MAX && is_letter(*at) && is_cast_char(*end)) {
        end++;
    }
    *is_call = *end == '(' && names_a_byte(at, end);
    return *is_call ? skip_blanks(end + 1) : at;
}

static const char *skip_conversion(const char *at) {
    static const char *const conversions[] = {".tobyte()", ".toubyte()", ".tobyte", " as u8"};
    if (at[0] == '.' && at[1] == '0' && is_one_of(at[2], ",] \r\n")) { // as some write JSON
        return at + 2;
    }
    for (size_t i = 0; is_one_of(*at, ". ") && i < sizeof conversions / sizeof *conversions; i++) {
        if (starts_with_word(at, conversions[i])) {
            return at + strlen(conversions[i]);
        }
    }
    return at;
}

static bool lex_word(token_list *room, const char *at, size_t length, token *digits) {
    char word[WORD_MAX + 1] = {0};
    if (length > WORD_MAX) {
        return false;
    }
    memcpy(word, at, length);
    tokens_split(room, word, true);
    if (room->count != 1 || room->tokens[0].kind > TOKEN_MARKED) {
        return false;
    }
    *digits = room->tokens[0];
    digits->text = at + (digits->text - word);
    return true;
}

// Returns its end, or NULL.
static const char *read_word(token_list *room, const char *at, bool may_be_signed, token *digits) {
    if (*at == '-') {
        const size_t count = count_while(at + 1, is_digit);
        *digits = (token){.text = at + 1, .length = (uint32_t)count, .kind = TOKEN_NEGATIVE};
        return may_be_signed && count > 0 ? at + 1 + count : NULL;
    }
    const size_t marker = strncmp(at, "16#", 3) == 0 ? 3 : is_one_of(*at, "$%&");
    const size_t length = marker + count_some(at + marker, is_name_char);
    // Tables hold millions of these two forms, so they do not go through the lexer.
    const size_t lead = at[0] == '0' && at[1] == 'x' ? 2 : 0;
    if (length > lead && lead + count_some(at + lead, is_hex) >= length) {
        *digits = (token){.text = at + lead,
                          .length = (uint32_t)(length - lead),
                          .kind = lead > 0 ? TOKEN_MARKED : TOKEN_BARE};
        return at + length;
    }
    return length > marker && lex_word(room, at, length, digits) ? at + length : NULL;
}

bool number_read(token_list *room, const char *at, bool may_be_signed, written_number *number) {
    bool is_call = false;
    number->start = at;
    number->word = is_digit(*at) ? at : skip_cast(at, &is_call);
    const char *end =
        read_word(room, number->word, may_be_signed || number->word > at, &number->digits);
    if (end == NULL || (is_call && *skip_blanks(end) != ')')) {
        return false;
    }
    number->end = is_call ? skip_blanks(end) + 1 : skip_conversion(end);
    return true;
}

bool number_read_start(const char *at, written_number *number) {
    const size_t count = count_some(at, is_hex) / 2;
    *number = (written_number){at, at + 2 * count, at, {at, (uint32_t)(2 * count), 0, TOKEN_BARE}};
    return count >= OTSC_PART_LENGTH;
}

void number_widen(token_list *room, const char *text, written_number *number) {
    const char *word = number->word;
    for (const char *at = word; at > text && word - at < CAST_MAX && at[-1] != '\n';) {
        at--;
        written_number wider;
        if ((!is_letter(*at) || at == text || !is_cast_char(at[-1])) &&
            number_read(room, at, false, &wider) && wider.word == word) {
            *number = wider;
            return;
        }
    }
}

number_base number_own_base(const written_number *number) {
    const token *digits = &number->digits;
    uint8_t byte = 0;
    if (digits->kind == TOKEN_MARKED || !number_byte(number, NUMBER_BASE_DECIMAL, &byte)) {
        return NUMBER_BASE_HEX;
    }
    if (digits->length != 2 || otsc_header_kind(byte) != OTSC_NO_DIRECTION) {
        return NUMBER_BASE_DECIMAL;
    }
    return NUMBER_BASE_HEX;
}

bool number_byte(const written_number *number, number_base base, uint8_t *byte) {
    uint8_t bytes[2];
    const bool is_byte = token_bytes(&number->digits, base, bytes, sizeof bytes) == 1;
    *byte = is_byte ? bytes[0] : 0;
    return is_byte;
}

// Small steps through a NUL-terminated line, which no locale can change.
#ifndef OTSCOPE_INPUT_TEXT_SCAN_H
#define OTSCOPE_INPUT_TEXT_SCAN_H

#include <string.h>

#include "base/string_tools.h"
#include "core/base/text.h"

static inline bool is_blank(char c) { return c == ' ' || c == '\t'; }
static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
static inline bool is_hex(char c) { return otsc_hex_digit((uint8_t)c) >= 0; }
static inline bool is_letter(char c) { return (unsigned)(((uint8_t)c | 0x20U) - 'a') < 26U; }
static inline bool is_one_of(char c, const char *set) {
    while (*set != '\0' && *set != c) {
        set++;
    }
    return *set != '\0';
}

// All that is not ASCII counts as a letter.
static inline bool is_word_char(char c) {
    return is_letter(c) || is_digit(c) || c == '_' || (uint8_t)c >= 0x80;
}

static inline size_t count_while(const char *at, bool (*test)(char)) {
    size_t count = 0;
    while (test(at[count])) {
        count++;
    }
    return count;
}

static inline const char *skip_blanks(const char *at) { return at + count_while(at, is_blank); }

static inline const char *next_word(const char *at) {
    while (*at != '\0' && !is_word_char(*at)) {
        at++;
    }
    return at;
}

// "#1" numbers a label, and "#$A6" is Pascal.
static inline bool starts_comment(const char *at) {
    return (at[0] == '/' && at[1] == '/') || (at[0] == '#' && !is_digit(at[1]) && at[1] != '$');
}

// The value of at most 16 digits, or UINT64_MAX if one is not of the radix.
static inline uint64_t digits_value(const char *at, size_t count, unsigned radix) {
    uint64_t value = 0;
    for (size_t i = 0; i < count; i++) {
        const unsigned digit = (unsigned)otsc_hex_digit((uint8_t)at[i]);
        if (digit >= radix) {
            return UINT64_MAX;
        }
        value = value * radix + digit;
    }
    return value;
}

// C and Java print a signed byte as ffffffa6. Returns how many digits to skip.
static inline size_t sign_extension_length(const char *at) {
    enum { EXTENSION = 6, WORD = 8 };
    if (otsc_lower(*at) != 'f' || strspn(at, "fF") < EXTENSION ||
        count_while(at, is_word_char) != WORD ||
        digits_value(at + EXTENSION, 2, 16) - 0x80 > 0x7F) {
        return 0;
    }
    const char *next = next_word(at + WORD); // a dump may show all its bytes in fours
    return count_while(next, is_hex) != WORD || strspn(next, "fF") >= EXTENSION ? EXTENSION : 0;
}

// Whether the text starts with so many characters of the lower-case word, in either letter case.
static inline bool starts_with_part(const char *text, const char *word, size_t length) {
    size_t same = 0;
    while (same < length && otsc_lower(text[same]) == word[same]) {
        same++;
    }
    return same == length;
}

static inline bool starts_with_word(const char *text, const char *word) {
    return starts_with_part(text, word, strlen(word));
}

// Whether the lower-case word starts anywhere before `end`, in either letter case.
static inline bool holds_word(const char *text, const char *end, const char *word) {
    while (text < end && (otsc_lower(*text) != *word || !starts_with_word(text, word))) {
        text++;
    }
    return text < end;
}

// Whether the text is in a list of lower-case words with a space after each.
static inline bool is_among(const char *text, size_t length, const char *list) {
    const char first = (char)(length > 0 ? otsc_lower(*text) : ' ');
    for (const char *at = list; first != ' ' && (at = strchr(at, first)) != NULL; at++) {
        if ((at == list || at[-1] == ' ') && starts_with_part(text, at, length) &&
            at[length] == ' ') {
            return true;
        }
    }
    return false;
}

// For quoting in a message with "%.*s".
static inline int quoted_length(size_t length) { return length < 40 ? (int)length : 40; }

#endif

// Bounded text building in the caller's buffer. All text that the core makes is printable, and is
// ASCII but for the labels of a user's dialect file.
#ifndef OTSC_CORE_BASE_TEXT_H
#define OTSC_CORE_BASE_TEXT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Holds any summary, value or finding text that the core makes.
enum { OTSC_TEXT_MAX = 2048 };

// Always NUL-terminated. What does not fit is cut.
typedef struct {
    char *chars;
    size_t capacity;
    size_t length;
} otsc_text;

otsc_text otsc_text_over(char *buffer, size_t capacity);

void otsc_text_char(otsc_text *text, char c);
void otsc_text_add(otsc_text *text, const char *string);
void otsc_text_append(otsc_text *text, const char *chars, size_t count);
// Adds the string with its first letter in upper case.
void otsc_text_capitalised(otsc_text *text, const char *string);
// Puts the letter that was added when the length was `at` in upper case.
void otsc_text_capitalise_at(otsc_text *text, size_t at);
void otsc_text_number(otsc_text *text, int64_t number);
// "1 byte", "2 bytes"
void otsc_text_count(otsc_text *text, size_t count, const char *noun);
// "A6"
void otsc_text_byte(otsc_text *text, uint8_t byte);
// "A6 01 00"
void otsc_text_bytes(otsc_text *text, const uint8_t *bytes, size_t size);
// Bytes from outside as text: a backslash is doubled, and all but printable ASCII becomes \xNN.
void otsc_text_escaped(otsc_text *text, const uint8_t *bytes, size_t size);

// A small printf: %s (string), %u (unsigned), %X (unsigned, as two hex digits) and %%.
void otsc_text_format(otsc_text *text, const char *format, ...)
#ifdef __GNUC__
    __attribute__((format(printf, 2, 3)))
#endif
    ;
void otsc_text_vformat(otsc_text *text, const char *format, va_list arguments);

static inline bool otsc_is_printable(unsigned c) { return c >= ' ' && c <= '~'; }

// Whether the bytes are a few or more characters of ordinary ASCII text.
bool otsc_looks_like_text(const uint8_t *bytes, size_t size);

static inline char otsc_lower(char c) { return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c); }

// The value of a hex digit in either case, or -1.
static inline int otsc_hex_digit(unsigned c) {
    if (c - '0' < 10U) {
        return (int)(c - '0');
    }
    return (c | 0x20U) - 'a' < 6U ? (int)((c | 0x20U) - 'a' + 10U) : -1;
}

#endif

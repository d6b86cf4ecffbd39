// Bounded text building.
#include "core/base/text.h"

#include <assert.h>
#include <stdarg.h>
#include <string.h>

otsc_text otsc_text_over(char *buffer, size_t capacity) {
    assert(capacity > 0);
    buffer[0] = '\0';
    return (otsc_text){.chars = buffer, .capacity = capacity};
}

void otsc_text_append(otsc_text *text, const char *chars, size_t count) {
    const size_t room = text->capacity - 1 - text->length;
    const size_t taken = count < room ? count : room;
    memcpy(text->chars + text->length, chars, taken);
    text->length += taken;
    text->chars[text->length] = '\0';
}

void otsc_text_char(otsc_text *text, char c) {
    if (text->length + 1 < text->capacity) {
        text->chars[text->length++] = c;
        text->chars[text->length] = '\0';
    }
}

void otsc_text_add(otsc_text *text, const char *string) {
    otsc_text_append(text, string, strlen(string));
}

void otsc_text_capitalise_at(otsc_text *text, size_t at) {
    if (at < text->length && text->chars[at] >= 'a' && text->chars[at] <= 'z') {
        text->chars[at] = (char)(text->chars[at] - 'a' + 'A');
    }
}

void otsc_text_capitalised(otsc_text *text, const char *string) {
    const size_t start = text->length;
    otsc_text_add(text, string);
    otsc_text_capitalise_at(text, start);
}

void otsc_text_number(otsc_text *text, int64_t number) {
    char digits[20];
    size_t first = sizeof digits;
    uint64_t rest = number < 0 ? 0U - (uint64_t)number : (uint64_t)number;
    do {
        digits[--first] = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (number < 0) {
        otsc_text_char(text, '-');
    }
    otsc_text_append(text, digits + first, sizeof digits - first);
}

void otsc_text_byte(otsc_text *text, uint8_t byte) {
    static const char digits[] = "0123456789ABCDEF";
    otsc_text_char(text, digits[byte >> 4]);
    otsc_text_char(text, digits[byte & 0x0F]);
}

void otsc_text_bytes(otsc_text *text, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        if (i > 0) {
            otsc_text_char(text, ' ');
        }
        otsc_text_byte(text, bytes[i]);
    }
}

void otsc_text_escaped(otsc_text *text, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        if (bytes[i] == '\\') {
            otsc_text_add(text, "\\\\");
        } else if (otsc_is_printable(bytes[i])) {
            otsc_text_char(text, (char)bytes[i]);
        } else {
            otsc_text_add(text, "\\x");
            otsc_text_byte(text, bytes[i]);
        }
    }
}

void otsc_text_count(otsc_text *text, size_t count, const char *noun) {
    otsc_text_number(text, (int64_t)count);
    otsc_text_format(text, " %s%s", noun, count == 1 ? "" : "s");
}

void otsc_text_vformat(otsc_text *text, const char *format, va_list arguments) {
    for (const char *at = format; *at != '\0'; at++) {
        if (*at != '%' || *++at == '%') {
            otsc_text_char(text, *at);
        } else if (*at == 's') {
            otsc_text_add(text, va_arg(arguments, const char *));
        } else if (*at == 'u') {
            otsc_text_number(text, va_arg(arguments, unsigned));
        } else {
            otsc_text_byte(text, (uint8_t)va_arg(arguments, unsigned));
        }
    }
}

void otsc_text_format(otsc_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    otsc_text_vformat(text, format, arguments);
    va_end(arguments);
}

bool otsc_looks_like_text(const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        if (!otsc_is_printable(bytes[i]) && bytes[i] != '\r' && bytes[i] != '\n' &&
            bytes[i] != '\t') {
            return false;
        }
    }
    return size > 2;
}

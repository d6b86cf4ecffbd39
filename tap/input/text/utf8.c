// UTF-8, a character at a time.
#include "input/text/utf8.h"

size_t utf8_decode(const uint8_t *bytes, size_t size, uint32_t *character) {
    static const uint32_t lowest[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0x80) {
        *character = bytes[0];
        return 1;
    }
    size_t length = 0;
    while ((bytes[0] & (0x80U >> length)) != 0) {
        length++;
    }
    if (length < 2 || length > 4 || length > size) {
        return 0;
    }
    uint32_t value = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0U) != 0x80) {
            return 0;
        }
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (value < lowest[length] || value > 0x10FFFF || (value >= 0xD800 && value < 0xE000)) {
        return 0;
    }
    *character = value;
    return length;
}

static bool is_printable(uint32_t c) {
    const bool control = c < 0x20 || (c >= 0x7F && c < 0xA0);
    const bool reorders = (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    return !control && !reorders;
}

void utf8_add_printable(otsc_text *text, const uint8_t *bytes, size_t size) {
    enum { WIDEST = 4 };
    for (size_t at = 0; at < size && text->length + WIDEST < text->capacity;) {
        uint32_t character = 0;
        const size_t length = utf8_decode(bytes + at, size - at, &character);
        if (length > 0 && is_printable(character)) {
            otsc_text_append(text, (const char *)bytes + at, length);
            at += length;
        } else {
            otsc_text_format(text, "\\x%X", (unsigned)bytes[at++]);
        }
    }
}

// Decodes UTF-8, and tells the characters that may be shown from those that must be escaped.
#include "core/base/printable.h"

// Unicode's categories Cc, Zl, Zp and Cf (but for the visible number signs of Arabic, Syriac and
// Kaithi), its blank fillers, and its block of noncharacters. In ascending order.
static const struct {
    uint32_t first, last;
} HIDDEN[] = {
    {0x0000, 0x001F},   // C0 controls
    {0x007F, 0x009F},   // delete, C1 controls
    {0x00AD, 0x00AD},   // soft hyphen
    {0x034F, 0x034F},   // grapheme joiner
    {0x061C, 0x061C},   // Arabic letter mark
    {0x115F, 0x1160},   // Hangul fillers
    {0x180E, 0x180E},   // Mongolian vowel separator
    {0x200B, 0x200F},   // zero-width space and joiners, direction marks
    {0x2028, 0x202E},   // line and paragraph separators, direction embeddings and overrides
    {0x2060, 0x206F},   // word joiner, invisible operators, direction isolates
    {0x3164, 0x3164},   // Hangul filler
    {0xFDD0, 0xFDEF},   // noncharacters
    {0xFEFF, 0xFEFF},   // byte-order mark
    {0xFFA0, 0xFFA0},   // half-width Hangul filler
    {0xFFF9, 0xFFFB},   // annotation marks
    {0x13430, 0x1343F}, // hieroglyph format controls
    {0x1BCA0, 0x1BCA3}, // shorthand format controls
    {0x1D173, 0x1D17A}, // musical format controls
    {0xE0000, 0xE007F}, // tags
};

static bool is_hidden(uint32_t character) {
    for (size_t i = 0; i < sizeof HIDDEN / sizeof *HIDDEN && HIDDEN[i].first <= character; i++) {
        if (character <= HIDDEN[i].last) {
            return true;
        }
    }
    return (character & 0xFFFEU) == 0xFFFE; // each plane ends with two noncharacters
}

size_t otsc_utf8_decode(const uint8_t *bytes, size_t size, uint32_t *character) {
    static const uint32_t LEAST[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    if (bytes[0] < 0x80) {
        *character = bytes[0];
        return 1;
    }
    const size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8 || length > size) {
        return 0;
    }
    uint32_t value = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0U) != 0x80) {
            return 0;
        }
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (value < LEAST[length] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF)) {
        return 0;
    }
    *character = value;
    return length;
}

size_t otsc_printable_size(const uint8_t *bytes, size_t size) {
    uint32_t character = 0;
    const size_t length = otsc_utf8_decode(bytes, size, &character);
    return is_hidden(character) ? 0 : length;
}

void otsc_text_printable(otsc_text *text, const char *chars, size_t size) {
    enum { ESCAPE_SIZE = 4 };
    for (size_t at = 0; at < size;) {
        const size_t length = otsc_printable_size((const uint8_t *)chars + at, size - at);
        if (text->length + (length > 0 ? length : ESCAPE_SIZE) >= text->capacity) {
            return;
        }
        if (length > 0) {
            otsc_text_append(text, chars + at, length);
            at += length;
        } else {
            otsc_text_format(text, "\\x%X", (unsigned)(uint8_t)chars[at++]);
        }
    }
}

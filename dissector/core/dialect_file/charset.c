// Decodes a text file, and replaces the spaces and dashes that come with text pasted from a manual.
#include "core/dialect_file/charset.h"

#include "core/base/printable.h"

typedef enum { UTF_8, UTF_16_LOW_FIRST, UTF_16_HIGH_FIRST, WINDOWS_1252 } charset;

typedef struct {
    const uint8_t *at;
    const uint8_t *end;
    charset charset;
} source;

enum {
    DOS_END_OF_FILE = 0x1A,
    SOFT_HYPHEN = 0xAD,
    BYTE_ORDER_MARK = 0xFEFF,
    NOT_A_CHARACTER = 0xFFFF
};

static charset charset_of(const uint8_t *bytes, size_t size) {
    if (size >= 2 && ((bytes[0] == 0xFF && bytes[1] == 0xFE) || (bytes[0] != 0 && bytes[1] == 0))) {
        return UTF_16_LOW_FIRST;
    }
    if (size >= 2 && ((bytes[0] == 0xFE && bytes[1] == 0xFF) || (bytes[0] == 0 && bytes[1] != 0))) {
        return UTF_16_HIGH_FIRST;
    }
    const bool marked = size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0;
    uint32_t character = 0;
    for (size_t at = 0, taken = 0; at < size && !marked; at += taken) {
        taken = bytes[at] < 0x80 ? 1 : otsc_utf8_decode(bytes + at, size - at, &character);
        if (taken == 0) {
            return WINDOWS_1252;
        }
    }
    return UTF_8;
}

static uint32_t next_unit(source *in) {
    if (in->end - in->at < 2) {
        in->at = in->end;
        return NOT_A_CHARACTER;
    }
    const uint32_t first = *in->at++;
    const uint32_t second = *in->at++;
    return in->charset == UTF_16_LOW_FIRST ? second << 8 | first : first << 8 | second;
}

static uint32_t next_character(source *in) {
    // Where Windows-1252 differs from the first 256 characters of Unicode.
    static const uint16_t from_80[32] = {
        0x20AC, 0x81,   0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x8D,   0x017D, 0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x9D,   0x017E, 0x0178};
    uint32_t character = 0;
    if (in->charset == WINDOWS_1252) {
        character = *in->at++;
        return character - 0x80 < 32 ? from_80[character - 0x80] : character;
    }
    if (in->charset == UTF_8) {
        const size_t taken = otsc_utf8_decode(in->at, (size_t)(in->end - in->at), &character);
        in->at += taken > 0 ? taken : 1;
        return taken > 0 ? character : NOT_A_CHARACTER;
    }
    character = next_unit(in);
    if (character - 0xD800 >= 0x400) {
        return character;
    }
    const uint32_t low = next_unit(in) - 0xDC00;
    return low < 0x400 ? 0x10000 + ((character - 0xD800) << 10 | low) : NOT_A_CHARACTER;
}

// 0 for a character that is left out.
static uint32_t plain(uint32_t character) {
    if (character == '\t' || character == '\f' || character == 0xA0 || character == 0x202F ||
        character == 0x3000 || character - 0x2000 <= 0xA) {
        return ' ';
    }
    if (character - 0x2010 <= 4 || character == 0x2212) {
        return '-';
    }
    if (character == BYTE_ORDER_MARK || character == DOS_END_OF_FILE || character == SOFT_HYPHEN ||
        character - 0x200B <= 4) { // spaces of no width, joiners, and marks of direction
        return 0;
    }
    return character != 0 ? character : NOT_A_CHARACTER;
}

static size_t put_utf8(uint8_t *out, uint32_t character) {
    static const uint8_t leads[] = {0, 0, 0xC0, 0xE0, 0xF0};
    const size_t size = 1U + (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    for (size_t i = size - 1; i > 0; i--, character >>= 6) {
        out[i] = (uint8_t)(0x80 | (character & 0x3F));
    }
    out[0] = (uint8_t)(leads[size] | character);
    return size;
}

const char *otsc_plain_lines(otsc_scanner *scan, const uint8_t *bytes, size_t size) {
    source in = {bytes, bytes + size, charset_of(bytes, size)};
    const size_t most = (in.charset == UTF_8 ? size : 3 * size) + 2 * (size_t)OTSC_UTF8_MAX;
    if (!otsc_has_room(scan, most)) {
        return NULL;
    }
    uint8_t *out = scan->memory.next;
    for (uint32_t last = 0; in.at < in.end;) {
        if (in.charset == UTF_8 && otsc_is_printable(*in.at)) {
            last = *out++ = *in.at++;
            continue;
        }
        const uint32_t character = next_character(&in);
        if (character == '\r' || (character == '\n' && last != '\r')) {
            *out++ = '\n';
            scan->line++;
        } else if (character != '\n' && plain(character) != 0) {
            const size_t written = put_utf8(out, plain(character));
            if (otsc_printable_size(out, written) == 0) {
                otsc_refuse(scan,
                            "this line has a control character, or bytes that are not text "
                            "(U+%X%X); save the file as plain text in UTF-8",
                            (unsigned)(character >> 8), (unsigned)character);
                return NULL;
            }
            out += written;
        }
        last = character;
    }
    if (out == scan->memory.next || out[-1] != '\n') {
        *out++ = '\n';
    }
    *out++ = '\0';
    return otsc_claim(scan, (size_t)(out - scan->memory.next));
}

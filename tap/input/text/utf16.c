// A source that turns UTF-16 into UTF-8 as it arrives.
#include "input/text/lines.h"

#include <stdlib.h>

#include "base/memory.h"

enum { UNITS = 64, UNITS_MIN = 4 };

// Characters beyond 16 bits can only be part of a label, so each half becomes U+FFFD.
static size_t put_utf8(unsigned unit, uint8_t *out) {
    const unsigned c = unit >= 0xD800 && unit < 0xE000 ? 0xFFFD : unit;
    size_t size = 0;
    if (c >= 0x800) {
        out[size++] = (uint8_t)(0xE0U | c >> 12);
        out[size++] = (uint8_t)(0x80U | (c >> 6 & 0x3FU));
    } else if (c >= 0x80) {
        out[size++] = (uint8_t)(0xC0U | c >> 6);
    }
    out[size++] = (uint8_t)(c >= 0x80 ? 0x80U | (c & 0x3FU) : c);
    return size;
}

static size_t utf16_pull(source *self, uint8_t *out, size_t capacity) {
    const size_t low = *(const bool *)self->state;
    source *wide = self->inner;
    if (!source_need(wide, 2) && wide->size > 0) {
        source_report_cut(wide, "a UTF-16 character");
    }
    size_t size = 0;
    for (; wide->size >= 2 && size + 3 <= capacity; source_skip(wide, 2)) {
        size += put_utf8((unsigned)wide->bytes[low ^ 1U] << 8 | wide->bytes[low], out + size);
    }
    return size;
}

static void utf16_release(source *self) { free(self->state); }

// Without a byte-order mark it shows by its ASCII characters, each with a zero byte.
static bool looks_wide(const source *from, size_t low) {
    size_t units = 0;
    size_t ascii = 0;
    for (; units < UNITS && units < from->size / 2; units++) {
        const uint8_t *unit = from->bytes + units * 2;
        if (unit[low ^ 1U] == 0 && unit[low] < '\t') {
            return false;
        }
        ascii += unit[low ^ 1U] == 0;
    }
    return units >= UNITS_MIN && ascii * 2 > units;
}

source *source_from_utf16(source *from) {
    static const source_kind kind = {utf16_pull, utf16_release};
    source_need(from, sizeof(uint16_t) * UNITS_MIN);
    const bool is_big = source_starts_with(from, "\xFE\xFF", 2) || looks_wide(from, 1);
    if (!is_big && !source_starts_with(from, "\xFF\xFE", 2) && !looks_wide(from, 0)) {
        return from;
    }
    bool *big_endian = must_allocate(1, sizeof *big_endian);
    *big_endian = is_big;
    return source_decoding(from, &kind, big_endian);
}

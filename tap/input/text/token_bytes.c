// The bytes that a number or a string stands for.
#include "input/text/tokens.h"

#include "input/text/escapes.h"
#include "input/text/scan.h"
#include "input/text/signs.h"

static size_t string_bytes(const token *self, escape_style style, uint8_t *out, size_t capacity) {
    const char *end = self->text + self->length;
    size_t size = 0;
    for (const char *at = self->text; at < end && size < capacity;) {
        uint64_t value = 0;
        const size_t length = escape_read(at, end, style, &value);
        if (length > 0 ? value > UINT8_MAX : (uint8_t)*at >= 0x80) {
            return TOKEN_UNREADABLE; // which bytes a letter becomes depends on the program
        }
        out[size++] = length > 0 ? (uint8_t)value : (uint8_t)*at;
        at += length > 0 ? length : 1;
    }
    return size;
}

static int sign_in_style(const token *self, escape_style style) {
    uint8_t bytes[2 * OTSC_FRAME_MAX];
    const size_t size = string_bytes(self, style, bytes, sizeof bytes);
    return size != TOKEN_UNREADABLE ? (int)otsc_strongest_sign(bytes, size) : OTSC_SIGN_NOTHING;
}

// Digits after a backslash are octal as in C, or decimal as in Lua. They are two hex digits, as in
// Packet Sender, where that gives a frame or the start of one and octal gives no better.
static escape_style style_of(const token *self, number_base base) {
    if (base == NUMBER_BASE_DECIMAL) {
        return ESCAPES_LUA;
    }
    const int as_pairs = sign_in_style(self, ESCAPES_PAIR);
    return as_pairs != OTSC_SIGN_NOTHING && as_pairs >= sign_in_style(self, ESCAPES_C)
               ? ESCAPES_PAIR
               : ESCAPES_C;
}

static size_t decimal_byte(const token *self, uint8_t *out) {
    const bool negative = self->kind == TOKEN_NEGATIVE;
    const uint64_t value =
        self->length <= 3 ? digits_value(self->text, self->length, 10) : UINT64_MAX;
    *out = (uint8_t)(negative ? 0 - value : value);
    return value <= (negative ? 128U : UINT8_MAX) ? 1 : TOKEN_UNREADABLE;
}

size_t token_bytes(const token *self, number_base base, uint8_t *out, size_t capacity) {
    if (self->kind == TOKEN_STRING) {
        return string_bytes(self, style_of(self, base), out, capacity);
    }
    if (self->kind != TOKEN_MARKED && base == NUMBER_BASE_DECIMAL) {
        return decimal_byte(self, out);
    }
    if (self->kind == TOKEN_NEGATIVE || (self->length > 1 && self->length % 2 != 0)) {
        return TOKEN_UNREADABLE;
    }
    const size_t width = self->length > 1 ? 2 : 1;
    size_t size = 0;
    for (; size < capacity && size * width < self->length; size++) {
        out[size] = (uint8_t)digits_value(self->text + size * width, width, 16);
    }
    return size;
}

// The bytes that a number or a string stands for.
#include "input/text/tokens.h"

#include "input/text/scan.h"

static size_t count_up_to(const char *at, const char *end, size_t most, bool (*test)(char)) {
    size_t count = 0;
    while (count < most && at + count < end && test(at[count])) {
        count++;
    }
    return count;
}

// `*at` stands after the backslash. Digits are octal as in C, or decimal as in Lua.
static uint64_t take_escape(const char **at, const char *end, number_base base) {
    static const char letters[] = "abefnrtv\\'\"";
    static const char values[] = "\a\b\033\f\n\r\t\v\\'\"";
    const char *start = *at;
    size_t count = count_up_to(start, end, 3, is_digit);
    if (count > 0) {
        *at += count;
        return digits_value(start, count, base == NUMBER_BASE_DECIMAL ? 10 : 8);
    }
    if (start == end) {
        return UINT64_MAX;
    }
    *at += 1;
    if (is_one_of(*start, letters)) {
        return (uint8_t)values[strchr(letters, *start) - letters];
    }
    count = is_one_of(*start, "xXu") ? count_up_to(*at, end, *start == 'u' ? 4 : 2, is_hex) : 0;
    *at += count;
    return count > 0 ? digits_value(start + 1, count, 16) : UINT64_MAX;
}

static size_t string_bytes(const token *self, number_base base, uint8_t *out, size_t capacity) {
    const char *end = self->text + self->length;
    size_t size = 0;
    for (const char *at = self->text; at < end && size < capacity;) {
        const uint8_t first = (uint8_t)*at++;
        const uint64_t value = first == '\\' ? take_escape(&at, end, base) : first;
        if (value > UINT8_MAX || first >= 0x80) {
            return TOKEN_UNREADABLE; // which bytes a letter becomes depends on the program
        }
        out[size++] = (uint8_t)value;
    }
    return size;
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
        return string_bytes(self, base, out, capacity);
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

// Reads one escape of a string, in any style.
#include "input/text/escapes.h"

#include "input/text/scan.h"

char escape_mark(escape_style style) { return "\\\\\\\\$%{<["[style]; }

static size_t count_up_to(const char *at, const char *end, size_t most, bool (*test)(char)) {
    size_t count = 0;
    while (count < most && at + count < end && test(at[count])) {
        count++;
    }
    return count;
}

// These read what follows the mark, and return its length.

static size_t read_pair(const char *at, const char *end, uint64_t *value) {
    if (count_up_to(at, end, 2, is_hex) < 2) {
        return 0;
    }
    *value = digits_value(at, 2, 16);
    return 2;
}

static size_t read_c(const char *at, const char *end, unsigned radix, uint64_t *value) {
    static const char letters[] = "abefnrtv\\'\"";
    static const char values[] = "\a\b\033\f\n\r\t\v\\'\"";
    size_t count = count_up_to(at, end, 3, is_digit);
    if (radix == 8 && count > 1 && !is_one_of(*at, "89")) { // "\09" is a zero and a nine
        count = is_one_of(at[1], "89") ? 1 : count - (count == 3 && is_one_of(at[2], "89"));
    }
    if (count > 0 || at == end) {
        *value = count > 0 ? digits_value(at, count, radix) : UINT64_MAX;
        return count;
    }
    if (is_one_of(*at, letters)) {
        *value = (uint8_t)values[strchr(letters, *at) - letters];
        return 1;
    }
    count = is_one_of(*at, "xXu") ? count_up_to(at + 1, end, *at == 'u' ? 4 : 2, is_hex) : 0;
    *value = count > 0 ? digits_value(at + 1, count, 16) : UINT64_MAX;
    return 1 + count;
}

static size_t read_twice(const char *at, const char *end, uint64_t *value) {
    size_t outer = at < end && *at == '\\';
    outer += outer > 0 && end - at > 2 && at[1] == '\\';
    return outer + read_c(at + outer, end, 8, value);
}

static size_t read_control_name(const char *at, const char *end, uint64_t *value) {
    static const char names[][4] = {"NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS",
                                    "HT",  "LF",  "VT",  "FF",  "CR",  "SO",  "SI",  "DLE", "DC1",
                                    "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM",  "SUB",
                                    "ESC", "FS",  "GS",  "RS",  "US",  "TAB", "DEL"};
    const size_t length = count_up_to(at, end, 3, is_word_char);
    for (size_t i = 0; length > 1 && i < sizeof names / sizeof *names; i++) {
        if (memcmp(names[i], at, length) == 0 && names[i][length] == '\0') {
            *value = i < ' ' ? i : (uint8_t) "\t\x7F"[i - ' '];
            return length;
        }
    }
    return 0;
}

static size_t read_bracketed(const char *at, const char *end, char closer, uint64_t *value) {
    const size_t marker = end - at > 2 && at[0] == '0' && at[1] == 'x' ? 2 : 0;
    size_t length = read_pair(at + marker, end, value);
    length += length > 0 ? marker : 0;
    if (length == 0 || at + length == end || at[length] != closer) {
        length = read_control_name(at, end, value);
    }
    return length > 0 && at + length < end && at[length] == closer ? length + 1 : 0;
}

size_t escape_read(const char *at, const char *end, escape_style style, uint64_t *value) {
    if (*at++ != escape_mark(style)) {
        return 0;
    }
    size_t length = 0;
    switch (style) {
    case ESCAPES_PAIR:
        *value = UINT64_MAX;
        return 1 + (at < end && is_one_of(*at, "nrt\\") ? read_c(at, end, 8, value)
                                                        : read_pair(at, end, value));
    case ESCAPES_C:
    case ESCAPES_LUA:
        return 1 + read_c(at, end, style == ESCAPES_C ? 8 : 10, value);
    case ESCAPES_C_TWICE:
        return 1 + read_twice(at, end, value);
    case ESCAPES_DOLLAR:
    case ESCAPES_PERCENT:
        length = read_pair(at, end, value);
        break;
    default:
        length = read_bracketed(at, end, "}>]"[style - ESCAPES_BRACES], value);
    }
    return length > 0 ? 1 + length : 0;
}

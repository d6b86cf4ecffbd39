// Base64, six bits at a time.
#include "stream/base64.h"

size_t base64_encode(const uint8_t *bytes, size_t size, uint8_t *text) {
    static const uint8_t DIGITS[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    size_t length = 0;
    for (size_t bit = 0; bit < 8 * size; bit += 6) {
        const size_t at = bit / 8;
        const unsigned pair = (unsigned)bytes[at] << 8 | (at + 1 < size ? bytes[at + 1] : 0U);
        text[length++] = DIGITS[pair >> (10 - bit % 8) & 0x3FU];
    }
    return length;
}

// 64 for what is no digit.
static unsigned digit_value(unsigned c) {
    if (c - 'A' < 26U) {
        return c - 'A';
    }
    if (c - 'a' < 26U) {
        return c - 'a' + 26;
    }
    if (c - '0' < 10U) {
        return c - '0' + 52;
    }
    return c == '+' ? 62 : 63U + (c != '/');
}

size_t base64_decode(const uint8_t *text, size_t size, uint8_t *bytes, size_t capacity) {
    size_t count = 0;
    unsigned bits = 0;
    unsigned held = 0;
    for (size_t i = 0; i < size && count < capacity && digit_value(text[i]) < 64; i++) {
        bits = (bits << 6 | digit_value(text[i])) & 0xFFFFU;
        held += 6;
        if (held >= 8) {
            held -= 8;
            bytes[count++] = (uint8_t)(bits >> held);
        }
    }
    return count;
}

// cmocka with the headers that it needs, and small aids for unit tests.
#ifndef OTSCOPE_TESTS_UNIT_H
#define OTSCOPE_TESTS_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

// cmocka 2 renames its checks, and Debian 12 has only the old names.
#define CMOCKA_DISABLE_DEPRECATION_WARNINGS
#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))

// Reads "A6 01 ..." up to the first word that is no hex. Returns the number of bytes.
static inline size_t from_hex(const char *hex, uint8_t *out, size_t capacity) {
    size_t size = 0;
    for (;;) {
        char *end = NULL;
        const unsigned long byte = strtoul(hex, &end, 16);
        if (end == hex) {
            return size;
        }
        assert_true(size < capacity);
        out[size++] = (uint8_t)byte;
        hex = end;
    }
}

#endif

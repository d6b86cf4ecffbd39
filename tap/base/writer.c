// Buffered output to a file descriptor or to memory.
#include "base/writer.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "core/base/text.h"

enum { FILE_BUFFER = 128 * 1024, MEMORY_BUFFER = 1024, DIGITS_MAX = 20 };

writer writer_to(int fd) {
    const size_t capacity = fd == WRITER_TO_MEMORY ? MEMORY_BUFFER : FILE_BUFFER;
    return (writer){.chars = must_resize(NULL, capacity, 1), .capacity = capacity, .fd = fd};
}

bool writer_flush(writer *out) {
    if (out->fd == WRITER_TO_MEMORY) {
        return true;
    }
    if (out->error == 0 && !file_write(out->fd, out->chars, out->length)) {
        out->error = errno;
    }
    out->length = 0;
    return out->error == 0;
}

void writer_free(writer *out) {
    free(out->chars);
    out->chars = NULL;
}

const char *writer_string(writer *out) {
    *writer_reserve(out, 0) = '\0';
    return out->chars;
}

void writer_make_room(writer *out, size_t size) {
    writer_flush(out);
    if (out->capacity - out->length <= size) {
        out->capacity = 2 * (out->length + size) + 1;
        out->chars = must_resize(out->chars, out->capacity, 1);
    }
}

static const uint64_t POWERS_OF_TEN[DIGITS_MAX] = {1U,
                                                   10U,
                                                   100U,
                                                   1000U,
                                                   10000U,
                                                   100000U,
                                                   1000000U,
                                                   10000000U,
                                                   100000000U,
                                                   1000000000U,
                                                   10000000000U,
                                                   100000000000U,
                                                   1000000000000U,
                                                   10000000000000U,
                                                   100000000000000U,
                                                   1000000000000000U,
                                                   10000000000000000U,
                                                   100000000000000000U,
                                                   1000000000000000000U,
                                                   10000000000000000000U};

size_t digits_of(uint64_t number) {
    const size_t nearly = (size_t)(64 - __builtin_clzll(number | 1)) * 1233 >> 12; // times log10(2)
    return nearly + ((number | 1) >= POWERS_OF_TEN[nearly]);
}

#define ENDINGS(first)                                                                             \
    first "0" first "1" first "2" first "3" first "4" first "5" first "6" first "7" first          \
          "8" first "9"

// The number must fit `count` digits. Returns where they end.
static inline char *put_digits(char *start, uint64_t number, size_t count) {
    static const char PAIRS[] = ENDINGS("0") ENDINGS("1") ENDINGS("2") ENDINGS("3") ENDINGS("4")
        ENDINGS("5") ENDINGS("6") ENDINGS("7") ENDINGS("8") ENDINGS("9");
    size_t left = count;
    for (; left >= 2; left -= 2, number /= 100) {
        memcpy(start + left - 2, PAIRS + 2 * (number % 100), 2);
    }
    if (left > 0) {
        *start = (char)('0' + number);
    }
    return start + count;
}

void write_digits(writer *out, uint64_t number, size_t count) {
    put_digits(writer_reserve(out, count), number, count);
    out->length += count;
}

void write_number(writer *out, uint64_t number) { write_digits(out, number, digits_of(number)); }

void write_aligned(writer *out, uint64_t number, size_t width) {
    const size_t count = digits_of(number);
    write_spaces(out, width > count ? width - count : 0);
    write_digits(out, number, count);
}

void write_decimal(writer *out, int64_t amount, unsigned decimals) {
    const uint64_t size = amount < 0 ? 0 - (uint64_t)amount : (uint64_t)amount;
    const uint64_t whole = size / POWERS_OF_TEN[decimals];
    char *at = writer_reserve(out, DIGITS_MAX + decimals + 2);
    *at = '-';
    at = put_digits(at + (amount < 0), whole, digits_of(whole));
    *at = '.';
    at = put_digits(at + 1, size % POWERS_OF_TEN[decimals], decimals);
    while (at[-1] == '0' && at[-2] != '.') {
        at--;
    }
    out->length = (size_t)(at - out->chars);
}

void write_hex(writer *out, const uint8_t *bytes, size_t size) {
    static const char DIGITS[] = "0123456789abcdef";
    char *at = writer_reserve(out, 2 * size);
    for (size_t i = 0; i < size; i++) {
        const size_t byte = bytes[i];
        *at++ = DIGITS[byte >> 4];
        *at++ = DIGITS[byte & 15];
    }
    out->length += 2 * size;
}

void write_spaced_hex(writer *out, const uint8_t *bytes, size_t size) {
    otsc_text text = otsc_text_over(writer_reserve(out, 3 * size), 3 * size + 1);
    otsc_text_bytes(&text, bytes, size);
    out->length += text.length;
}

bool write_file_content(writer *out, int fd, size_t most) {
    enum { STEP = 4096 };
    ptrdiff_t count = 0;
    while (out->length <= most && (count = file_read(fd, writer_reserve(out, STEP), STEP)) > 0) {
        out->length += (size_t)count;
    }
    return count >= 0;
}

void vwrite_format(writer *out, const char *format, va_list values) {
    va_list again;
    va_copy(again, values);
    const int size = vsnprintf(NULL, 0, format, values);
    if (size > 0) {
        vsnprintf(writer_reserve(out, (size_t)size), (size_t)size + 1, format, again);
        out->length += (size_t)size;
    }
    va_end(again);
}

void write_format(writer *out, const char *format, ...) {
    va_list values;
    va_start(values, format);
    vwrite_format(out, format, values);
    va_end(values);
}

// Capitals only, or "should be EF" would end in two bytes.
static bool starts_with_byte(const char *text) {
    return strspn(text, "0123456789ABCDEF") == 2 && strchr(" .,;)", text[2]) != NULL;
}

size_t unbroken_size(const char *text, size_t room) {
    size_t size = strcspn(text, " ");
    while (starts_with_byte(text) && size % 3 == 2 && text[size] == ' ' &&
           starts_with_byte(text + size + 1) && size + 4 <= room) {
        size += 1 + strcspn(text + size + 1, " ");
    }
    return size;
}

void write_wrapped(writer *out, const char *text, size_t column, size_t indent, size_t width) {
    const size_t room = width > indent ? width - indent : 0;
    for (size_t gap = 0; *text != '\0';) {
        const size_t size = unbroken_size(text, room);
        if (column > indent && column + gap + size > width) {
            write_char(out, '\n');
            column = 0;
            gap = indent;
        }
        write_spaces(out, gap);
        write_chars(out, text, size);
        column += gap + size;
        gap = strspn(text + size, " ");
        text += size + gap;
    }
}

// Buffered output to a file descriptor or to memory.
#include "output/writer.h"

#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "core/text.h"
#include "session/memory.h"

enum { FILE_BUFFER = 128 * 1024, MEMORY_BUFFER = 1024, DIGITS_MAX = 20 };

writer writer_to(int fd) {
    const size_t capacity = fd == WRITER_TO_MEMORY ? MEMORY_BUFFER : FILE_BUFFER;
    return (writer){.chars = must_resize(NULL, capacity, 1), .capacity = capacity, .fd = fd};
}

bool writer_flush(writer *out) {
    if (out->fd == WRITER_TO_MEMORY) {
        return true;
    }
    for (size_t done = 0; done < out->length && out->error == 0;) {
        const ssize_t count = write(out->fd, out->chars + done, out->length - done);
        if (count >= 0) {
            done += (size_t)count;
        } else if (errno == EAGAIN) { // whoever shares the descriptor made it non-blocking
            poll(&(struct pollfd){.fd = out->fd, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            out->error = errno;
        }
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

void write_spaces(writer *out, size_t count) {
    memset(writer_reserve(out, count), ' ', count);
    out->length += count;
}

void write_padded(writer *out, uint64_t number, size_t width, char fill) {
    size_t size = 1;
    for (uint64_t bound = 10; size < DIGITS_MAX && number >= bound; bound *= 10) {
        size++;
    }
    const size_t total = size > width ? size : width;
    char *const start = writer_reserve(out, total);
    char *at = start + total;
    for (; size > 0; size--, number /= 10) {
        *--at = (char)('0' + number % 10);
    }
    while (at > start) {
        *--at = fill;
    }
    out->length += total;
}

void write_number(writer *out, uint64_t number) { write_padded(out, number, 1, '0'); }

void write_decimal(writer *out, int64_t amount, unsigned decimals) {
    const uint64_t size = amount < 0 ? 0 - (uint64_t)amount : (uint64_t)amount;
    writer_reserve(out, DIGITS_MAX + decimals + 3); // so that no flush parts the digits
    if (amount < 0) {
        write_char(out, '-');
    }
    write_padded(out, size, decimals + 1, '0');
    char *const point = out->chars + out->length - decimals;
    while (decimals > 1 && point[decimals - 1] == '0') {
        decimals--;
    }
    memmove(point + 1, point, decimals);
    *point = '.';
    out->length = (size_t)(point - out->chars) + 1 + decimals;
}

void write_hex(writer *out, const uint8_t *bytes, size_t size) {
    static const char DIGITS[] = "0123456789abcdef";
    char *at = writer_reserve(out, 2 * size);
    for (size_t i = 0; i < size; i++) {
        *at++ = DIGITS[bytes[i] >> 4];
        *at++ = DIGITS[bytes[i] & 15];
    }
    out->length += 2 * size;
}

void write_spaced_hex(writer *out, const uint8_t *bytes, size_t size) {
    otsc_text text = otsc_text_over(writer_reserve(out, 3 * size), 3 * size + 1);
    otsc_text_bytes(&text, bytes, size);
    out->length += text.length;
}

void write_format(writer *out, const char *format, ...) {
    va_list values;
    va_start(values, format);
    const int size = vsnprintf(NULL, 0, format, values);
    va_end(values);
    if (size > 0) {
        va_start(values, format);
        vsnprintf(writer_reserve(out, (size_t)size), (size_t)size + 1, format, values);
        va_end(values);
        out->length += (size_t)size;
    }
}

static bool starts_with_byte(const char *text) {
    return otsc_hex_digit((unsigned char)text[0]) >= 0 &&
           otsc_hex_digit((unsigned char)text[1]) >= 0 && strchr(" .,;)", text[2]) != NULL;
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

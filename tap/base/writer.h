// Buffered output to a file descriptor or to memory, with no stdio or printf on the hot path.
#ifndef OTSCOPE_BASE_WRITER_H
#define OTSCOPE_BASE_WRITER_H

#include "platform/file.h"

#include <stdarg.h>
#include <string.h>

enum { WRITER_TO_MEMORY = -1 };

typedef struct {
    char *chars; // not NUL-terminated
    size_t length;
    size_t capacity;
    int fd;    // with WRITER_TO_MEMORY the buffer grows, and setting `length` to 0 empties it
    int error; // the errno of the first failed write; all output after it is dropped
} writer;

writer writer_to(int fd);
// Writes out what is buffered. False if any write so far has failed.
bool writer_flush(writer *out);
// Does not flush, and leaves the descriptor open.
void writer_free(writer *out);
// What a writer to memory holds, as a string that lasts until the next call.
const char *writer_string(writer *out);
void writer_make_room(writer *out, size_t size);

// Room for `size` characters. The caller adds what it has used to `length`.
static inline char *writer_reserve(writer *out, size_t size) {
    if (out->capacity - out->length <= size) {
        writer_make_room(out, size);
    }
    return out->chars + out->length;
}

static inline void write_chars(writer *out, const void *chars, size_t size) {
    memcpy(writer_reserve(out, size), chars, size);
    out->length += size;
}

static inline void write_string(writer *out, const char *string) {
    write_chars(out, string, strlen(string));
}

static inline void write_char(writer *out, char c) { write_chars(out, &c, 1); }

static inline void write_spaces(writer *out, size_t count) {
    enum { USUAL = 16 }; // one store, where a size that is not fixed would need a call
    char *const at = writer_reserve(out, count + USUAL);
    memset(at, ' ', USUAL);
    if (count > USUAL) {
        memset(at, ' ', count);
    }
    out->length += count;
}

size_t digits_of(uint64_t number);
void write_number(writer *out, uint64_t number);
// With leading zeros. The number must fit `count` digits.
void write_digits(writer *out, uint64_t number, size_t count);
// Right-aligned in `width` columns, which it may exceed.
void write_aligned(writer *out, uint64_t number, size_t width);
// `amount` in units of 10^-decimals, less the zeros at its end: (20500, 3) is "20.5", (0, 3) "0.0".
void write_decimal(writer *out, int64_t amount, unsigned decimals);
// "a60100"
void write_hex(writer *out, const uint8_t *bytes, size_t size);
// "A6 01 00"
void write_spaced_hex(writer *out, const uint8_t *bytes, size_t size);
// Adds what is left of a file, but stops once the text is longer than `most`. False, with errno,
// if reading fails.
bool write_file_content(writer *out, int fd, size_t most);
void write_format(writer *out, const char *format, ...) __attribute__((format(printf, 2, 3)));
void vwrite_format(writer *out, const char *format, va_list values)
    __attribute__((format(printf, 2, 0)));
// The size of the first word, or of as much of a run of hex bytes as fits `room`.
size_t unbroken_size(const char *text, size_t room);
// Breaks at spaces to stay within `width`. The line so far has `column` characters, and each
// further line starts with `indent` spaces. A run of hex bytes is not broken if it fits a line.
void write_wrapped(writer *out, const char *text, size_t column, size_t indent, size_t width);

#endif

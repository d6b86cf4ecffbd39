// Text as people save it, as clean lines: any line ending, encoding, and kind of space or quote.
#ifndef OTSCOPE_INPUT_TEXT_LINES_H
#define OTSCOPE_INPUT_TEXT_LINES_H

#include "input/source.h"

// A longer line is refused, unless it is plain hex: that comes out in parts with one number.
enum { LINE_LENGTH_MAX = 256 * 1024 };

// Start with all zero but `from`.
typedef struct {
    source *from;
    char *text; // NUL-terminated, with no line ending and no trailing blanks
    char *buffer;
    size_t capacity;
    uint64_t number;
    bool was_cleaned; // a character outside ASCII was changed or dropped
    bool after_cr;
    bool unfinished; // the next part has the same number
} line_reader;

// False at the end, or after an error.
bool lines_next(line_reader *self);
void lines_free(line_reader *self);

// If the bytes at hand are UTF-16, takes the source over and returns one of UTF-8; else returns it.
source *source_from_utf16(source *from);

#endif

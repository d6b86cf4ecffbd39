// The hex columns of a dump or log line, without the text column that may follow them.
#ifndef OTSCOPE_INPUT_TEXT_COLUMNS_H
#define OTSCOPE_INPUT_TEXT_COLUMNS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// As many as xxd puts on a line at the most.
enum { COLUMNS_BYTES_MAX = 256 };

typedef struct {
    uint8_t bytes[COLUMNS_BYTES_MAX];
    size_t size;
    size_t group_size; // the bytes in the first group of digits
    size_t group_digits;
    const char *rest; // the text column, or whatever else follows
    bool verified;    // the rest is these bytes as text
} hex_columns;

typedef struct {
    bool swapped;      // each group is a little-endian word
    bool may_be_octal; // as in od, where a group has 3 or 6 digits
} group_style;

// Reads groups of digits. False if the rest is too long or too close to be a text column, so that
// it may be data which could not be read.
bool columns_read(const char *text, group_style style, hex_columns *columns);

#endif

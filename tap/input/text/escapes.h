// The ways in which a string shows the bytes that are not printable.
#ifndef OTSCOPE_INPUT_TEXT_ESCAPES_H
#define OTSCOPE_INPUT_TEXT_ESCAPES_H

#include <stddef.h>
#include <stdint.h>

typedef enum {
    ESCAPES_PAIR,    // \a6\01, as Packet Sender writes
    ESCAPES_C,       // \xa6, \246, \u00a6, \n
    ESCAPES_LUA,     // the same, but \166 is decimal
    ESCAPES_C_TWICE, // \\xa6: a C string within a JSON string
    ESCAPES_DOLLAR,  // $A6, as NetLinx writes
    ESCAPES_PERCENT,
    ESCAPES_BRACES, // {A6}; this and the next two also take {0xA6} and names such as {NUL}
    ESCAPES_ANGLES,
    ESCAPES_SQUARE,
    ESCAPE_STYLES,
} escape_style;

// The character with which an escape starts.
char escape_mark(escape_style style);

// Returns the length of the escape at `at`, or 0 if a plain character stands there. The value is
// above UINT8_MAX for an escape that is unknown or no byte.
size_t escape_read(const char *at, const char *end, escape_style style, uint64_t *value);

#endif

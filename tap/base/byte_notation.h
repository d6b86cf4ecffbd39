// Writes bytes as a language or a control system wants them.
#ifndef OTSCOPE_BASE_BYTE_NOTATION_H
#define OTSCOPE_BASE_BYTE_NOTATION_H

#include "base/writer.h"

typedef enum {
    DIGITS_UPPER_HEX,
    DIGITS_LOWER_HEX,
    DIGITS_DECIMAL,
    DIGITS_SIGNED,         // -90
    DIGITS_PADDED_DECIMAL, // 024
    DIGITS_OCTAL,          // 030
} byte_digits;

typedef struct {
    const char *name;
    const char *opening;
    const char *prefix;
    const char *separator;
    const char *closing;
    byte_digits digits;
} byte_notation;

// NULL past the last.
const byte_notation *byte_notation_at(size_t index);

void write_byte_digits(writer *out, byte_digits digits, uint8_t byte);
void write_in_notation(writer *out, const byte_notation *notation, const uint8_t *bytes,
                       size_t size);

#endif

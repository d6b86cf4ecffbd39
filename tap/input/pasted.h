// Turns bytes as people write them (A6 01, 0xA6, \xA6, [166,1], ...) into bytes.
#ifndef OTSCOPE_INPUT_PASTED_H
#define OTSCOPE_INPUT_PASTED_H

#include "input/options.h"

typedef struct {
    uint8_t *bytes; // the caller frees it; NULL after an error
    size_t size;
    char error[INPUT_MESSAGE_MAX]; // the cause and the fix, as printable UTF-8
} pasted_bytes;

// Reads the words of a command line as one text, which may have several lines, labels and
// comments. False if it holds no bytes, or if any part of it cannot be read for certain.
bool pasted_parse(const char *const *words, size_t count, number_base base, pasted_bytes *result);

#endif

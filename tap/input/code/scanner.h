// Goes through a text, and stops at each literal that may be a frame.
#ifndef OTSCOPE_INPUT_CODE_SCANNER_H
#define OTSCOPE_INPUT_CODE_SCANNER_H

#include "input/code/likeness.h"
#include "input/text/tokens.h"

// Start with all zero but the first three.
typedef struct {
    const char *text;
    const char *at;
    const otsc_catalog *catalog;

    literal found;
    likeness like;

    token_list room;
    const char *last_end; // of the last number
    size_t numbers_before;
    const char *no_zeros_before;
} scanner;

// False at the text's end.
bool scanner_next(scanner *self);
void scanner_free(scanner *self);

#endif

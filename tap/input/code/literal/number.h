// One number in source text: 0xA6, 166, $A6, (byte)0xA6, chr(166), or a word of hex digits.
#ifndef OTSCOPE_INPUT_CODE_LITERAL_NUMBER_H
#define OTSCOPE_INPUT_CODE_LITERAL_NUMBER_H

#include "input/text/tokens.h"

typedef struct {
    const char *start; // with its cast
    const char *end;
    const char *word; // with its marker
    token digits;
} written_number;

// `room` is the lexer's memory. A minus is a sign only if `may_be_signed`.
bool number_read(token_list *room, const char *at, bool may_be_signed, written_number *number);

// Reads the pairs of hex digits with which a word begins, as in "A601000000040118XX".
bool number_read_start(const char *at, written_number *number);

// Takes in a cast that stands before a number which was read without it.
void number_widen(token_list *room, const char *text, written_number *number);

// The base of bare digits that the first number of a list calls for.
number_base number_own_base(const written_number *number);

// False if it is not one byte.
bool number_byte(const written_number *number, number_base base, uint8_t *byte);

#endif

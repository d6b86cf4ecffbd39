// A list of numbers in source text, whatever stands between them.
#ifndef OTSCOPE_INPUT_CODE_LITERAL_LIST_H
#define OTSCOPE_INPUT_CODE_LITERAL_LIST_H

#include "input/code/literal/literal.h"
#include "input/code/literal/number.h"

// Reads the list that begins with this number. Its size is 0 if that is not a byte.
void list_read(token_list *room, const char *text, const written_number *first, literal *out);

#endif

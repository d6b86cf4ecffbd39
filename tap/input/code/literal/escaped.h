// A string of escapes in source text: "\xA6\x01", '\246\1', b'!\x01', and those joined to it.
#ifndef OTSCOPE_INPUT_CODE_LITERAL_ESCAPED_H
#define OTSCOPE_INPUT_CODE_LITERAL_ESCAPED_H

#include "input/code/literal/literal.h"

// Whether a byte is written here as a backslash and digits, or a header as the letter before one.
bool escaped_starts(const char *at);

void escaped_read(const char *text, const char *at, literal *out);

#endif

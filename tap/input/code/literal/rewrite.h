// Writes other bytes in the notation of a literal, and keeps all of its text that can stay.
#ifndef OTSCOPE_INPUT_CODE_LITERAL_REWRITE_H
#define OTSCOPE_INPUT_CODE_LITERAL_REWRITE_H

#include "base/writer.h"
#include "input/code/literal/literal.h"

// What replaces the text from the literal's first byte to its last.
void write_replacement(writer *out, const literal *old, const uint8_t *bytes, size_t size);

// The same on one line and without comments, in the quotes or brackets that stand right around it.
void write_for_showing(writer *out, const char *text, const literal *old, const uint8_t *bytes,
                       size_t size);

#endif

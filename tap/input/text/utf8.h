// UTF-8, a character at a time.
#ifndef OTSCOPE_INPUT_TEXT_UTF8_H
#define OTSCOPE_INPUT_TEXT_UTF8_H

#include "core/base/text.h"

// Returns the size of the first character, or 0 if the bytes are no UTF-8. `size` is at least 1.
size_t utf8_decode(const uint8_t *bytes, size_t size, uint32_t *character);

// Adds the bytes, with \xNN for those that are no UTF-8 or could steer a terminal.
void utf8_add_printable(otsc_text *text, const uint8_t *bytes, size_t size);

#endif

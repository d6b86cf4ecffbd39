// The one rule for which text from outside (file names, link names, log lines) may be shown as it
// is.
//
// A character is printable if it is well-formed UTF-8 and can neither steer a terminal nor hide or
// reorder text. Control and format characters, line and paragraph separators, other invisible
// characters and noncharacters are not.
#ifndef OTSC_CORE_BASE_PRINTABLE_H
#define OTSC_CORE_BASE_PRINTABLE_H

#include "core/base/text.h"

// In these two, `size` is at least 1. They read nothing after a NUL, so for a string it may be
// this.
enum { OTSC_UTF8_MAX = 4 };
// The size of the first character, or 0 if the bytes are not UTF-8.
size_t otsc_utf8_decode(const uint8_t *bytes, size_t size, uint32_t *character);
// The size of the first character, or 0 if it is not printable.
size_t otsc_printable_size(const uint8_t *bytes, size_t size);

// Adds the bytes, with \xNN for what is not printable. It never cuts a character or an escape in
// two. A backslash stays single, so text that has been through here passes again unchanged.
void otsc_text_printable(otsc_text *text, const char *chars, size_t size);

#endif

// Knows the formats that we do not read, and says what to do with a file of one.
#ifndef OTSCOPE_INPUT_UNREADABLE_H
#define OTSCOPE_INPUT_UNREADABLE_H

#include "input/source.h"

// Returns true after reporting an error. It waits for no bytes that a signature rules out.
bool refuse_unreadable(source *from);

// Adds the editcap line that converts the file being read, if Wireshark knows its format.
void add_editcap_line(const input_context *in, otsc_text *text);

#endif

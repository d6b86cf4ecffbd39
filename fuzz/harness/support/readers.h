// Reads our output as a terminal, a spreadsheet or a script would, with none of the code that wrote
// it.
#ifndef OTSCOPE_FUZZ_READERS_H
#define OTSCOPE_FUZZ_READERS_H

#include <stddef.h>

// It is UTF-8, with no control character but those of `allowed` and no mark of direction.
void check_harmless(const char *text, const char *allowed);

// It is rows of RFC 4180 with this many cells, and none would run as a formula, even where
// semicolons part the cells.
void check_csv(const char *text, size_t cells);

// Jansson reads each line as one object.
void check_json_lines(const char *text);

#endif

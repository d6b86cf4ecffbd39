// Keeps text from outside as text. Every function takes any bytes and writes valid UTF-8 in which
// all that is not printable (core/base/printable.h) stands as \xNN.
#ifndef OTSCOPE_BASE_ESCAPE_H
#define OTSCOPE_BASE_ESCAPE_H

#include "base/writer.h"

// For a terminal.
void write_printable(writer *out, const char *text);
// A JSON string, with its quotes.
void write_json_string(writer *out, const char *text);
// The same, but line endings and tabs stay what they are, for text that goes back into a file.
void write_json_lines(writer *out, const char *text);
// A CSV cell: quoted where it must be, and with a ' before what a spreadsheet would run.
void write_csv_cell(writer *out, const char *text);
// For the content or a quoted attribute of an HTML or XML element.
void write_markup(writer *out, const char *text);

#endif

// The fields of a log line that hold bytes, by what the log's layouts have taught.
#ifndef OTSCOPE_INPUT_TEXT_DEBUG_FIELDS_H
#define OTSCOPE_INPUT_TEXT_DEBUG_FIELDS_H

#include "input/text/debug/layouts.h"

// "sent X, got Y" has two. A line with so many is left to the reader of free text.
enum { LINE_FIELDS_MAX = 8 };

typedef struct {
    label place;
    layout *known; // NULL if the line is only like a proven one
    spelled_bytes read;
} line_field;

typedef struct {
    line_field fields[LINE_FIELDS_MAX];
    size_t count;
    label whole;        // at the end of the line
    const char *others; // some bytes under a label that no frame has had; or NULL
    const char *doubt;  // where a proven layout's bytes end, if more may follow; or NULL
    bool is_certain;    // later lines are not likely to change how it is read
    uint8_t bytes[SPELLING_LINE_MAX + LINE_FIELDS_MAX + 1];
} line_fields;

// With no fields, the line is prose or one for the reader of free text.
void fields_find(layouts *known, const char *line, line_fields *out);

#endif

// CSV with a header row, as Saleae Logic exports it: a time and a value on each row.
#ifndef OTSCOPE_INPUT_TEXT_TABLE_H
#define OTSCOPE_INPUT_TEXT_TABLE_H

#include "input/text/notation.h"

enum { TABLE_COLUMNS_MAX = 32 };

typedef enum {
    COLUMN_OTHER,
    COLUMN_TIME,
    COLUMN_VALUE,
    COLUMN_CHANNEL,
    COLUMN_ERROR,
} column_role;

// Start with all zero.
typedef struct {
    char delimiter; // NUL before the header
    size_t columns;
    column_role roles[TABLE_COLUMNS_MAX];
    int64_t ticks_a_second; // of its times; 0 until a row needs the unit that the header lacks
} table;

// False if the line is neither a header nor a row under one. It may change the line.
bool table_line(table *self, notation *values, transcript *to, char *line);

#endif

// CSV with a header row, as Saleae Logic, Wireshark and Packet Sender export it.
#ifndef OTSCOPE_INPUT_TEXT_TABLE_H
#define OTSCOPE_INPUT_TEXT_TABLE_H

#include "input/text/notation.h"

enum { TABLE_COLUMNS_MAX = 32, TABLE_HELD_MAX = 16 * 1024 * 1024 };

typedef enum {
    COLUMN_OTHER,
    COLUMN_TIME,
    COLUMN_VALUE,
    COLUMN_CHANNEL,
    COLUMN_PAYLOAD,
    COLUMN_SOURCE,
    COLUMN_DESTINATION,
    COLUMN_SOURCE_PORT,
    COLUMN_DESTINATION_PORT,
    COLUMN_INFO,
    COLUMN_METHOD,
    COLUMN_ERROR,
} column_role;

typedef struct held_row held_row;

// Start with all zero.
typedef struct {
    char delimiter; // NUL before the header
    size_t columns;
    column_role roles[TABLE_COLUMNS_MAX];
    int64_t ticks_a_second; // of its times; 0 until a row needs the unit that the header lacks
    unsigned seen;          // a bit for each role that a column has
    bool told_of_others;
    // Packet Sender puts its newest row first, so all its rows wait for the last.
    held_row *held;
    size_t held_size;
} table;

// Whether table_line() would take the line.
bool table_owns(const table *self, const char *line);
const char *table_format_name(const table *self);

// False if the line is neither a header nor a row under one. It may change the line.
bool table_line(table *self, notation *values, transcript *to, char *line);
// Reads the rows that wait, or with no `to` only frees them.
void table_finish(table *self, notation *values, transcript *to);

#endif

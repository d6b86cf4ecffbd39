// Rows that have a source and a destination, as Wireshark and Packet Sender export them.
#ifndef OTSCOPE_INPUT_TEXT_PACKET_ROWS_H
#define OTSCOPE_INPUT_TEXT_PACKET_ROWS_H

#include "input/text/notation.h"

// A cell that the row lacks is "".
typedef struct {
    const char *hosts[2]; // the source and the destination
    const char *ports[2];
    const char *payload;
    const char *info;
    const char *error;
} packet_row;

// Each pair of ends is a link. Returns false for a row of other traffic.
bool packet_row_take(const packet_row *row, notation *values, transcript *to);

#endif

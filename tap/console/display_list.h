// The displays that the kept and the dropped records have named, by number.
#ifndef OTSCOPE_CONSOLE_DISPLAY_LIST_H
#define OTSCOPE_CONSOLE_DISPLAY_LIST_H

#include "output/summary/summary.h"

// All zero is empty.
typedef struct {
    const display_tally **members; // in order of first sight
    size_t count;
    int address_width; // of the longest address
    bool several_addresses;
} display_list;

void display_list_free(display_list *self);
// Takes in the displays that the summary has met since the last call.
void display_list_update(display_list *self, const summary *tallies);
// A display's index among the members, plus 1. It is 0 for NULL.
uint16_t display_list_number(const display_tally *tally);

#endif

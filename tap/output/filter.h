// Which records the user wants to see.
#ifndef OTSCOPE_OUTPUT_FILTER_H
#define OTSCOPE_OUTPUT_FILTER_H

#include "core/track/record.h"

enum { FILTER_NAMES_MAX = 64 };

// All zero lets everything through. A record must meet each kind of condition that is set.
typedef struct {
    bool by_monitor;
    bool by_command;
    bool problems_only; // records with a finding
    bool monitors[256];
    bool codes[256];
    size_t name_count;
    const char *names[FILTER_NAMES_MAX];
} record_filter;

// The first Get or Set of any dialect that has this name, or NULL.
const otsc_command *first_row_named(const otsc_catalog *catalog, const char *word);

void filter_add_monitor(record_filter *filter, uint8_t monitor);
// `word` is a command's name ("input-source") or code ("AC", "0xAC"). False if it is neither.
bool filter_add_command(record_filter *filter, const otsc_catalog *catalog, const char *word);

// Whether it is of the chosen monitors and commands. A reply or a time-out goes with its command.
bool filter_selects(const record_filter *filter, const otsc_record *record);

#endif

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
    bool by_time;
    int64_t since_ns; // both ends count
    int64_t until_ns;
    otsc_finding_set findings; // any of them
    size_t address_count;
    const char *addresses[FILTER_NAMES_MAX];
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

// Whether anything is set besides `problems_only`, which the functions below do not look at.
static inline bool filter_narrows(const record_filter *filter) {
    return filter->by_monitor || filter->by_command || filter->by_time || filter->findings != 0 ||
           filter->address_count > 0;
}

// A reply or a time-out goes with its command's monitor and code. The link must be a session's.
bool filter_selects(const record_filter *filter, const otsc_record *record);
// The same for a record that has outlived its link.
bool filter_selects_at(const record_filter *filter, const otsc_record *record, const char *address);
// By address and monitor alone.
bool filter_selects_display(const record_filter *filter, const otsc_display *display);
// Whether some of this period is in the chosen time.
bool filter_selects_times(const record_filter *filter, int64_t start_ns, int64_t end_ns);
// Adds the names of the options that are set: "--monitor or --since".
void filter_options_text(otsc_text *text, const record_filter *filter);

#endif

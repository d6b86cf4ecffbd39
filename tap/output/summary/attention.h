// The list of what needs attention: which display, what, and from when to when.
#ifndef OTSCOPE_OUTPUT_SUMMARY_ATTENTION_H
#define OTSCOPE_OUTPUT_SUMMARY_ATTENTION_H

#include "output/health/incident.h"
#include "output/summary/summary.h"

// Past this many, the least bad are left out.
enum { ATTENTION_MAX = 20000 };

typedef struct {
    const display_tally *tally;
    incident what;
} attention_item;

typedef struct {
    attention_item *items; // worst first
    size_t count;
    size_t total;    // with those that are left out
    size_t displays; // that have one
} attention_list;

// Of the whole input so far. Only the filter's addresses, monitors and times narrow it.
attention_list attention_of(const summary *totals);
void attention_free(attention_list *self);
// One display's part of that, worst first. Returns their number.
size_t attention_of_display(const summary *totals, const display_tally *tally,
                            incident list[INCIDENTS_MAX]);

// With several displays, an empty list is news too.
static inline bool is_fleet(const summary *totals) { return totals->display_count > 1; }
#define NO_LASTING_PROBLEM "No lasting problem was seen with any display."

const char *incident_kind_name(incident_kind kind); // "unreachable"
otsc_severity incident_severity(incident_kind kind);

// "2 of 30 displays need attention"; the list must not be empty.
void write_attention_title(writer *out, const summary *totals, const attention_list *list);
// The kinds among these incidents, each once: "silent, slowing".
void write_incident_kinds(writer *out, const incident *list, size_t count, const char *separator);
// "from 2024-03-11 14:00:03 to 16:00:01 (2.0 h)", "since ...", "between ... and ..."
void write_incident_time(writer *out, const incident *which);
// Whole sentences: what was seen, and what to check.
const char *say_incident(phrase *room, const summary *totals, const display_tally *tally,
                         const incident *which);

#endif

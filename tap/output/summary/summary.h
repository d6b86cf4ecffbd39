// What a conversation comes to: counts for each display, latencies, and the findings in groups.
#ifndef OTSCOPE_OUTPUT_SUMMARY_SUMMARY_H
#define OTSCOPE_OUTPUT_SUMMARY_SUMMARY_H

#include "output/filter.h"
#include "output/style.h"
#include "output/summary/latency.h"
#include "output/wording.h"

typedef struct {
    uint64_t commands;
    uint64_t replies;
    uint64_t exchanges; // commands that were answered
    latencies waits;
    uint64_t findings[OTSC_FINDING_COUNT];
} traffic_tally;

typedef struct display_tally {
    traffic_tally traffic;
    // Its `owner` is this. For an address that has only failed to connect, it is a stand-in whose
    // monitor is OTSC_BROADCAST, until the first display there takes its place.
    const otsc_display *display;
    struct display_tally *next;
    struct display_tally *next_watched;
    size_t index; // in order of first sight; NOT_LISTED while the filter has kept nothing of it
    struct health_watch *watch;
} display_tally;

#define NOT_LISTED SIZE_MAX

static inline bool has_monitor_id(const otsc_display *display) {
    return display->monitor != OTSC_BROADCAST;
}

typedef struct {
    uint64_t n;
    otsc_stamp stamp;
    char *link;
    char *whom; // "192.0.2.7, monitor 1"
    char *text;
} first_finding;

enum { SUMMARY_EXTRAS_MAX = 24 };

// A count that the source kept; with no key, a sentence in `label`.
typedef struct {
    char *key;
    char *label;
    uint64_t count;
} summary_extra;

typedef struct {
    const otsc_catalog *catalog;
    const record_filter *filter; // for the list of what needs attention; may be NULL
    uint64_t records;
    uint64_t frames;
    uint64_t junk_bytes;
    int64_t first_ns; // OTSC_NO_TIME if no record has a time
    int64_t last_ns;
    traffic_tally traffic; // its `waits` stay empty
    otsc_finding_set found;
    first_finding firsts[OTSC_FINDING_COUNT];
    display_tally *displays;
    display_tally *last_display;
    size_t display_count;
    bool overflowed;        // a record was of a display or address that the session had no room for
    display_tally *watched; // listed or not
    struct stand_in **stand_ins;
    struct health_context *context;
    size_t extra_count;
    summary_extra extras[SUMMARY_EXTRAS_MAX];
} summary;

void summary_init(summary *self, const otsc_catalog *catalog);
// The record's link must be a session's, and its display must last as long as the summary is used.
void summary_add(summary *self, const otsc_record *record);
// For a record that the filter leaves out. It is not counted, but a display is judged by all.
void summary_pass_over(summary *self, const otsc_record *record);
// A key that is there already gets the new count.
void summary_add_extra(summary *self, const char *key, const char *label, uint64_t count);
void summary_free(summary *self);

// The listed display that the record is of. If it names none, the one at its address that was seen
// last. Else NULL.
const display_tally *summary_subject(const summary *self, const otsc_record *record);
// The first and last time of the whole input, whatever the filter; OTSC_NO_TIME if it has none.
void summary_input_times(const summary *self, int64_t *first_ns, int64_t *last_ns);
// Whether the input has times of more than one date.
bool summary_spans_days(const summary *self);
// By address, and then monitor id.
int compare_displays(const otsc_display *ours, const otsc_display *theirs);
// All `display_count` of them, by address and then monitor id. The caller frees the list.
const display_tally **sorted_displays(const summary *self);
// The findings that were counted: worst first, and of equals the most frequent.
finding_list ranked_findings(const traffic_tally *traffic);

// "192.0.2.7, monitor 1"
const char *say_display(phrase *room, const otsc_display *display);
// "46 frames (23 commands, 23 replies) in 1.2 s"
void write_totals(writer *out, const summary *self);
// "23 commands, 22 answered, 1 refused"
void write_outcomes(writer *out, const traffic_tally *traffic);
// "median 20.0 ms, 99th percentile 21.0 ms, worst 21.0 ms"; there must be a wait.
void write_latencies(writer *out, const latencies *waits);
// "power On, input HDMI 2", for the topics from `first` to `last` that are known.
void write_state(writer *out, const summary *self, const otsc_display *display, otsc_topic first,
                 otsc_topic last);

void print_summary_text(writer *out, text_style style, const summary *self);
void print_summary_json(writer *out, const summary *self);
void print_summary_csv(writer *out, const summary *self);

#endif

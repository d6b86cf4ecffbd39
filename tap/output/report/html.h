// The pieces of the report's page.
#ifndef OTSCOPE_OUTPUT_REPORT_HTML_H
#define OTSCOPE_OUTPUT_REPORT_HTML_H

#include "base/escape.h"
#include "output/report/gathered.h"
#include "output/summary/attention.h"

// Markup of ours around text from anywhere.
static inline void write_between(writer *out, const char *before, const char *text,
                                 const char *after) {
    write_string(out, before);
    write_markup(out, text);
    write_string(out, after);
}

// stylesheet.c
extern const char REPORT_STYLESHEET[];

// records.c
void write_badge(writer *out, otsc_finding finding);
// The finding's text, with the frames in it set as code.
void write_finding_text(writer *out, const kept_record *kept, otsc_finding finding);
// A link to its row in the conversation, its time and its display.
void write_place(writer *out, const kept_record *kept);
void write_conversation_row(writer *out, const kept_record *kept, bool with_date);
void write_omission_row(writer *out, uint64_t count);
void write_example(writer *out, const kept_record *kept, otsc_finding finding);

// charts.c. `tracks` may be NULL.
void write_timeline(writer *out, const time_axis *axis, const uint8_t marks[SLICES],
                    const state_track tracks[TRACKS]);
void write_latency_plot(writer *out, const report *self, int64_t timeout_ns);

// displays.c
enum { DISPLAYS_LISTED_MAX = 500 };

typedef struct {
    size_t count;
    const display_tally *worst_first[DISPLAYS_LISTED_MAX];
} display_ranking;

void rank_displays(display_ranking *ranking, const summary *totals, const attention_list *list);
// Whether it has a section of its own.
bool is_detailed(const display_ranking *ranking, const display_tally *tally);
void write_displays(writer *out, const report *self, const summary *totals,
                    const display_ranking *ranking);

// attention.c
void write_kind_badge(writer *out, incident_kind kind);
void write_attention(writer *out, const report *self, const summary *totals,
                     const attention_list *list, const display_ranking *ranking);

#endif

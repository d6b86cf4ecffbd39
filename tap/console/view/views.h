// The parts of the screen. Each draws a piece of the scene into the pane that it is given.
#ifndef OTSCOPE_CONSOLE_VIEW_VIEWS_H
#define OTSCOPE_CONSOLE_VIEW_VIEWS_H

#include "console/scene.h"
#include "console/wording.h"

// The lines above and below every page.
void view_title_bar(const scene *self, pen line);
void view_key_bar(const scene *self, pen line);

// The conversation, one row a record, under a line of headings.
void view_rows(scene *self, pane *area);

// An entry in the few lines below the conversation, and on a page of its own.
void view_entry_briefly(scene *self, uint64_t id, pane *area);
void view_entry_fully(scene *self, uint64_t id, pane *area);

// Each part and field of a frame beside its bytes: side by side in what is left of the pane, or
// one below the other with nothing cut.
void view_fields_briefly(const otsc_record *record, pane *area);
void view_fields_fully(const otsc_record *record, pane *area);

// What needs attention: as much as fits under a title, and on a page of its own.
void view_attention_briefly(const scene *self, pane *area);
void view_attention_page(const scene *self, pane *area);

// The state of as many displays as fit, under a rule of headings. `wanted` is among them.
void view_display_table(const scene *self, size_t wanted, bool selected, pane *area);
void view_displays_page(const scene *self, pane *area);

void view_counters_page(const scene *self, pane *area);
// The lines on commands, replies and latency that the pages of displays and of counters share.
void view_traffic(const traffic_tally *traffic, pane *area);
uint64_t count_of_severity(const traffic_tally *traffic, otsc_severity severity);
void view_help_page(pane *area);

// A label, and beside it a text that may take several lines. Nothing, if the text is empty.
void view_fact(pane *area, const char *label, ink color, const char *text);
// A title that stands in a rule. The rule is left to be finished.
void view_rule_title(pen *line, const char *title);
// The same as a whole line.
void view_heading(pane *area, const char *title);

#endif

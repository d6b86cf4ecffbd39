// The entries of the history that pass the filter, as rows, and the user's place among them.
//
// The place is held by id, so it stays on its entry while rows come, go and are filtered.
#ifndef OTSCOPE_CONSOLE_LISTING_H
#define OTSCOPE_CONSOLE_LISTING_H

#include "console/display_list.h"
#include "console/history.h"

// All zero lets everything pass. Notices always pass.
typedef struct {
    bool problems_only;
    bool by_monitor;
    uint8_t monitor;
    // With `by_monitor` this means one display, and takes in what concerns its whole line too:
    // broadcasts, junk and events.
    const otsc_address *address;
} row_filter;

typedef struct {
    const history *entries;
    const display_list *displays;
    row_filter filter;
    bool following;    // the selection moves to each new row
    uint64_t selected; // an id; if that is no row, the next row stands in for it
    uint64_t top;

    // While there is a filter, the rows are ids[start] to ids[end - 1].
    uint64_t *ids;
    size_t start;
    size_t end;
    size_t capacity;
    uint64_t examined; // the id after the last that was held against the filter
} listing;

void listing_free(listing *self);

static inline bool listing_is_filtered(const listing *self) {
    return self->filter.problems_only || self->filter.by_monitor;
}
void listing_set_filter(listing *self, row_filter filter);
bool listing_shows(const listing *self, uint64_t id);

// Catches up with the history. After entries were added, it comes before any call below.
void listing_update(listing *self);

size_t listing_count(const listing *self);
uint64_t listing_id(const listing *self, size_t row);
// The number of rows before this id.
size_t listing_rows_before(const listing *self, uint64_t id);

// These two need at least one row.
size_t listing_selected_row(const listing *self);
uint64_t listing_selected_id(const listing *self);

// Each of these stops following.
void listing_select(listing *self, uint64_t id);
// Moves the selection by so many rows, or as far as it can. With `scroll` the window moves too.
void listing_move(listing *self, int64_t rows, bool scroll);
// Selects the nearest row with a finding. False if there is none on that side.
bool listing_select_problem(listing *self, bool forward);

// Scrolls a window of this height so that it shows the selection, and returns its first row.
size_t listing_scroll(listing *self, size_t height);

#endif

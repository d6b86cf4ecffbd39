// The entries of the history that pass the filter, as rows, and the user's place among them.
#include "console/listing.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

void listing_free(listing *self) { free(self->ids); }

static bool is_of_chosen_monitor(const listing *self, entry_tag tag) {
    const row_filter *filter = &self->filter;
    const bool same_id =
        tag.has_monitor && (tag.monitor == filter->monitor || tag.asked == filter->monitor);
    if (filter->address == NULL) {
        return same_id;
    }
    return tag.place != 0 &&
           self->displays->members[tag.place - 1]->display->address == filter->address &&
           (same_id || !tag.has_monitor || tag.monitor == OTSC_BROADCAST);
}

bool listing_shows(const listing *self, uint64_t id) {
    const entry_tag tag = history_tag(self->entries, id);
    if (tag.is_notice) {
        return true;
    }
    return (!self->filter.problems_only || tag.severity != OTSC_NO_SEVERITY) &&
           (!self->filter.by_monitor || is_of_chosen_monitor(self, tag));
}

void listing_set_filter(listing *self, row_filter filter) {
    self->filter = filter;
    self->start = 0;
    self->end = 0;
    self->examined = 0;
    listing_update(self);
}

static void add_row(listing *self, uint64_t id) {
    if (self->end == self->capacity) {
        self->end -= self->start;
        if (self->end > 0) {
            memmove(self->ids, self->ids + self->start, self->end * sizeof *self->ids);
        }
        self->start = 0;
        self->capacity = 2 * self->end + 64;
        self->ids = must_resize(self->ids, self->capacity, sizeof *self->ids);
    }
    self->ids[self->end++] = id;
}

void listing_update(listing *self) {
    const uint64_t first = history_first(self->entries);
    const uint64_t end = history_end(self->entries);
    if (listing_is_filtered(self)) {
        while (self->start < self->end && self->ids[self->start] < first) {
            self->start++;
        }
        for (uint64_t id = self->examined > first ? self->examined : first; id < end; id++) {
            if (listing_shows(self, id)) {
                add_row(self, id);
            }
        }
        self->examined = end;
    }
    if (self->following && end > 0) {
        self->selected = end - 1;
    }
}

size_t listing_count(const listing *self) {
    if (listing_is_filtered(self)) {
        return self->end - self->start;
    }
    return (size_t)(history_end(self->entries) - history_first(self->entries));
}

uint64_t listing_id(const listing *self, size_t row) {
    if (listing_is_filtered(self)) {
        return self->ids[self->start + row];
    }
    return history_first(self->entries) + row;
}

size_t listing_rows_before(const listing *self, uint64_t id) {
    size_t low = 0;
    for (size_t high = listing_count(self); low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (listing_id(self, middle) < id) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static size_t nearest_row(const listing *self, int64_t row) {
    const size_t last = listing_count(self) - 1;
    if (row < 0) {
        return 0;
    }
    return (uint64_t)row < last ? (size_t)row : last;
}

size_t listing_selected_row(const listing *self) {
    return nearest_row(self, (int64_t)listing_rows_before(self, self->selected));
}

uint64_t listing_selected_id(const listing *self) {
    return listing_id(self, listing_selected_row(self));
}

void listing_select(listing *self, uint64_t id) {
    self->following = false;
    self->selected = id;
}

void listing_move(listing *self, int64_t rows, bool scroll) {
    self->following = false;
    if (listing_count(self) == 0) {
        return;
    }
    const int64_t selected = (int64_t)listing_selected_row(self);
    self->selected = listing_id(self, nearest_row(self, selected + rows));
    if (scroll) {
        const int64_t top = (int64_t)listing_rows_before(self, self->top);
        self->top = listing_id(self, nearest_row(self, top + rows));
    }
}

bool listing_select_problem(listing *self, bool forward) {
    const size_t count = listing_count(self);
    if (count == 0) {
        return false;
    }
    for (size_t row = listing_selected_row(self); forward ? ++row < count : row-- > 0;) {
        const uint64_t id = listing_id(self, row);
        if (history_tag(self->entries, id).severity != OTSC_NO_SEVERITY) {
            listing_select(self, id);
            return true;
        }
    }
    return false;
}

size_t listing_scroll(listing *self, size_t height) {
    const size_t count = listing_count(self);
    if (count == 0 || height == 0) {
        return 0;
    }
    const int64_t rows = (int64_t)height;
    const int64_t selected = (int64_t)listing_selected_row(self);
    int64_t top = (int64_t)listing_rows_before(self, self->top);
    if (selected < top - 1 || selected > top + rows) {
        top = selected - rows / 2; // after a jump, what led up to it and what came of it both show
    } else if (selected < top) {
        top = selected;
    } else if (selected == top + rows) {
        top++;
    }
    if (top > (int64_t)count - rows) {
        top = (int64_t)count - rows;
    }
    const size_t row = nearest_row(self, top);
    self->top = listing_id(self, row);
    return row;
}

// Takes records and notices into the scene.
#include "console/scene.h"

#include "base/memory.h"
#include "console/wording.h"
#include "session/session.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { MIB = 1024 * 1024, ROWS_A_SEARCH_STEP = 2000 };

static history *history_for(const console_options *options) {
    if (options->scrollback == 0 && options->live) {
        return history_new(CONSOLE_LIVE_ROWS, (size_t)CONSOLE_LIVE_MIB * MIB);
    }
    return history_new(options->scrollback != 0 ? options->scrollback : UINT64_MAX,
                       (size_t)CONSOLE_FILE_MIB * MIB);
}

void scene_init(scene *self, const console_options *options) {
    *self = (scene){
        .command = must_copy(options->command),
        .source = must_copy(options->source),
        .live = options->live,
        .progress = -1,
        .option_filter = options->presentation->filter,
        .entries = history_for(options),
    };
    self->rows = (listing){
        .entries = self->entries,
        .displays = &self->displays,
        .filter.problems_only = self->option_filter.problems_only,
        .following = options->live,
    };
}

void scene_free(scene *self) {
    listing_free(&self->rows);
    attention_free(&self->attention);
    display_list_free(&self->displays);
    history_free(self->entries);
    free(self->command);
    free(self->source);
}

void scene_add(scene *self, const otsc_record *record) {
    self->last_record = record->n;
    if (!filter_selects(&self->option_filter, record)) {
        return;
    }
    self->has_times |= record->piece.stamp.time_ns != OTSC_NO_TIME;
    self->has_packets |= record->piece.stamp.packet != 0;
    const display_tally *subject = summary_subject(self->tallies, record);
    const link_info *link = session_link_info(record->link);
    const entry_tag tag = {
        .place = display_list_number(subject),
        .monitor = record->piece.frame.monitor,
        .asked = (record->is_answer && record->request.frame.kind != OTSC_NO_DIRECTION
                      ? record->request.frame
                      : record->piece.frame)
                     .monitor,
        .has_monitor = record->piece.has_monitor,
        .severity = otsc_worst_severity(record->findings) & 3U,
    };
    history_add(self->entries, tag, record, &(entry_texts){link->name, link->address, ""});
}

void scene_notice(scene *self, otsc_stamp stamp, bool failure, const char *text) {
    const entry_tag tag = {.is_notice = true, .severity = failure ? OTSC_ERROR : OTSC_NO_SEVERITY};
    const otsc_record place = {.n = self->last_record, .piece.stamp = stamp};
    history_add(self->entries, tag, &place, &(entry_texts){"", "", text});
    self->has_times |= stamp.time_ns != OTSC_NO_TIME;
    self->failed |= failure;
    if (failure || (!self->rows.following && self->message_ink != INK_ERROR)) {
        scene_tell(self, failure ? INK_ERROR : INK_NOTE, "%s", text);
    }
}

void scene_tell(scene *self, ink color, const char *format, ...) {
    va_list values;
    va_start(values, format);
    vsnprintf(self->message, sizeof self->message, format, values);
    va_end(values);
    self->message_ink = color;
}

size_t scene_selected_display(const scene *self) {
    if (self->rows.following || listing_count(&self->rows) == 0) {
        return 0;
    }
    const uint16_t place = history_tag(self->entries, listing_selected_id(&self->rows)).place;
    return place > 0 ? place - 1U : 0;
}

static void update_attention(scene *self) {
    const attention_list before = self->attention;
    self->attention = attention_of(self->tallies);
    self->attention_record = self->last_record;
    self->spans_days = summary_spans_days(self->tallies);
    // The choice stays on its incident while the order changes.
    const attention_item *chosen = before.count > 0 ? &before.items[self->chosen_incident] : NULL;
    self->chosen_incident = 0;
    for (size_t i = 0; self->page == PAGE_ATTENTION && chosen != NULL && i < self->attention.count;
         i++) {
        const attention_item *item = &self->attention.items[i];
        if (item->tally == chosen->tally && item->what.when.start.n == chosen->what.when.start.n) {
            self->chosen_incident = i;
        }
    }
    free(before.items);
}

void scene_catch_up(scene *self) {
    if (self->attention_record != self->last_record) {
        update_attention(self);
    }
    display_list_update(&self->displays, self->tallies);
    listing_update(&self->rows);
    const uint64_t first = history_first(self->entries);
    if (self->rows.following) {
        self->followed_to = history_end(self->entries);
    } else if (self->rows.selected < first) {
        listing_select(&self->rows, first);
        if (self->message_ink != INK_ERROR) {
            scene_tell(
                self, INK_WARNING,
                "The scrollback is full, and the selected row was dropped (see --scrollback)");
        }
    }
}

void scene_search_on(scene *self) {
    scene_catch_up(self);
    row_search *search = &self->search;
    const search_result result =
        search_go_on(search, &self->rows, self->entries, ROWS_A_SEARCH_STEP);
    if (result == SEARCH_FAILED) {
        scene_tell(self, INK_WARNING, "Not found%s: %s",
                   listing_is_filtered(&self->rows) ? " in the filtered rows" : "", search->text);
    } else if (result == SEARCH_FOUND) {
        listing_select(&self->rows, search->last);
        if (search->wrapped) {
            scene_tell(self, INK_NOTE, "The search continued from the %s",
                       search->forward ? "first row" : "last row");
        }
    }
}

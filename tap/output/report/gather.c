// Boils records down to what the report shows.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "core/track/link.h"
#include "output/report/html.h"

report *report_new(void) {
    report *self = must_allocate(1, sizeof *self);
    self->keep_until = HEAD_RECORDS;
    return self;
}

static void free_story(story *tale) {
    for (size_t track = 0; track < TRACKS; track++) {
        for (size_t i = 0; i < tale->tracks[track].count; i++) {
            free(tale->tracks[track].changes[i].text);
        }
    }
    free(tale->commands);
    free(tale);
}

void report_free(report *self) {
    for (size_t i = 0; i < STORIES_MAX; i++) {
        if (self->stories[i] != NULL) {
            free_story(self->stories[i]);
        }
    }
    for (size_t i = 0; i < self->shown; i++) {
        free(self->rows[i]);
    }
    free(self->rows);
    free(self);
}

static void halve(uint8_t slices[SLICES]) {
    for (size_t i = 0; i < SLICES / 2; i++) {
        slices[i] = slices[2 * i] | slices[2 * i + 1];
    }
    memset(slices + SLICES / 2, 0, SLICES / 2);
}

static void widen_slices(report *self) {
    self->axis.shift++;
    halve(self->marks);
    for (size_t row = 0; row < WAIT_ROWS; row++) {
        halve(self->waits[row]);
    }
    for (size_t i = 0; i < STORIES_MAX; i++) {
        if (self->stories[i] != NULL) {
            halve(self->stories[i]->marks);
        }
    }
}

static uint64_t place_on_axis(report *self, const otsc_record *record) {
    time_axis *axis = &self->axis;
    const int64_t time_ns = record->piece.stamp.time_ns;
    if (!axis->started) {
        axis->started = true;
        axis->timed = time_ns != OTSC_NO_TIME;
        axis->origin = axis->timed ? time_ns : (int64_t)record->n;
    }
    if (axis->timed && time_ns == OTSC_NO_TIME) {
        return axis->extent;
    }
    const int64_t at = axis->timed ? time_ns : (int64_t)record->n;
    const uint64_t place = at > axis->origin ? (uint64_t)at - (uint64_t)axis->origin : 0;
    axis->extent = place > axis->extent ? place : axis->extent;
    while (place >> axis->shift >= SLICES) {
        widen_slices(self);
    }
    return place;
}

static uint8_t marks_of(const otsc_record *record) {
    unsigned marks = 0;
    if (record->type == OTSC_RECORD_FRAME) {
        marks |= 1U << (record->direction == OTSC_REPLY ? MARK_REPLY : MARK_COMMAND);
    }
    if (record->findings != 0) {
        marks |= 1U << (MARK_NOTE + (unsigned)otsc_worst_severity(record->findings) - OTSC_NOTE);
    }
    return (uint8_t)marks;
}

static size_t wait_row(int64_t latency_ns) {
    const double row = (double)WAIT_ROWS_IN_A_DECADE * log10(fmax((double)latency_ns / 1e5, 1));
    return (size_t)fmin(round(row), WAIT_ROWS - 1);
}

static void follow_state(state_track *track, const otsc_record *record, otsc_topic topic,
                         uint64_t place) {
    const otsc_known_value *known = &record->display->state[topic];
    if (track->overflowed || (known->dialects == track->last.dialects &&
                              otsc_frame_equal(&known->frame, &track->last.frame))) {
        return;
    }
    track->last = *known;
    phrase room;
    const char *text = say_state(&room, record->display, record->catalog, topic);
    text = text != NULL ? text : "";
    if (strcmp(text, track->count > 0 ? track->changes[track->count - 1].text : "") == 0) {
        return;
    }
    if (track->count == CHANGES_MAX) {
        track->overflowed = true;
        track->known_until = place;
        return;
    }
    track->changes[track->count].place = place;
    track->changes[track->count++].text = must_copy(text);
}

// NULL if there is no room for another kind.
static command_tally *find_command(story *tale, const otsc_frame *frame,
                                   const otsc_readings *readings) {
    const otsc_command *first = readings->count > 0 ? readings->items[0].command : NULL;
    command_tally wanted = {.code = frame->code};
    wanted.has_item = first != NULL && first->has_item && frame->size > 0;
    wanted.item = wanted.has_item ? frame->data[0] : 0;
    size_t i = 0;
    while (i < tale->command_count &&
           (tale->commands[i].code != wanted.code || tale->commands[i].item != wanted.item ||
            tale->commands[i].has_item != wanted.has_item)) {
        i++;
    }
    if (i == COMMAND_KINDS_MAX) {
        return NULL;
    }
    if (i == tale->command_count) {
        tale->commands = must_resize(tale->commands, i + 1, sizeof wanted);
        tale->commands[tale->command_count++] = wanted;
    }
    if (otsc_readings_name(readings) != NULL) {
        tale->commands[i].command = first;
    }
    return &tale->commands[i];
}

static void count_command(story *tale, const otsc_record *record) {
    otsc_readings readings;
    if (record->type == OTSC_RECORD_FRAME && record->direction == OTSC_COMMAND &&
        record->piece.has_code && !otsc_has_finding(record->findings, OTSC_FINDING_ECHO)) {
        otsc_record_readings(record, &readings);
        command_tally *tally = find_command(tale, &record->piece.frame, &readings);
        ++*(tally != NULL ? &tally->sent : &tale->other_commands);
        if (tally != NULL && record->piece.shape != OTSC_SHAPE_GOOD) {
            tally->damaged++;
        }
    }
    const bool timed_out = otsc_has_finding(record->findings, OTSC_FINDING_NO_REPLY);
    if ((record->is_answer || timed_out) && record->request.frame.kind == OTSC_COMMAND) {
        otsc_request_readings(record, &readings);
        command_tally *tally = find_command(tale, &record->request.frame, &readings);
        if (tally != NULL) {
            const bool refused = otsc_has_finding(record->findings, OTSC_FINDING_REFUSED);
            tally->timed_out += timed_out;
            tally->refused += refused;
            tally->accepted += record->is_answer && !refused;
        }
    }
}

// A refused connection or noise names no display, but at most addresses there is only one.
static const display_tally *subject_of(const summary *totals, const otsc_record *record) {
    const otsc_display *first = record->link->address->displays;
    const bool alone = first == NULL || first->next == NULL;
    return record->display != NULL || (alone && !record->piece.has_monitor)
               ? summary_subject(totals, record)
               : NULL;
}

static story *story_of(report *self, const display_tally *tally) {
    const size_t index = tally != NULL ? tally->index : STORIES_MAX;
    if (index >= STORIES_MAX) {
        return NULL;
    }
    if (self->stories[index] == NULL) {
        self->stories[index] = must_allocate(1, sizeof(story));
    }
    return self->stories[index];
}

static void keep(kept_record *kept, const otsc_record *record, const char *address) {
    kept->record = *record;
    kept->record.link = NULL;
    kept->record.piece.bytes = kept->bytes;
    kept->address = address;
    if (record->piece.size > 0) {
        memcpy(kept->bytes, record->piece.bytes, record->piece.size);
    }
}

static bool shows_the_same(const otsc_record *a, const otsc_record *b) {
    return a->display == b->display && a->advice.outcome == b->advice.outcome &&
           a->piece.size == b->piece.size &&
           (a->piece.size == 0 || memcmp(a->piece.bytes, b->piece.bytes, a->piece.size) == 0) &&
           otsc_frame_equal(&a->request.frame, &b->request.frame);
}

// True if the record became an example of one of its findings.
static bool take_as_example(report *self, const kept_record *kept) {
    bool taken = false;
    for (otsc_finding_set rest = kept->record.findings; rest != 0; rest &= rest - 1) {
        kept_record *examples = self->examples[__builtin_ctzll(rest)];
        size_t *count = &self->example_counts[__builtin_ctzll(rest)];
        size_t i = 0;
        while (i < *count && !shows_the_same(&examples[i].record, &kept->record)) {
            i++;
        }
        if (i == *count && i < EXAMPLES_MAX) {
            keep(&examples[(*count)++], &kept->record, kept->address);
            taken = true;
        }
    }
    return taken;
}

void keep_recent(report *self, size_t count) {
    uint64_t omitted =
        self->seen - self->dealt_with > count ? self->seen - self->dealt_with - count : 0;
    for (self->dealt_with += omitted; self->dealt_with < self->seen; self->dealt_with++) {
        const kept_record *recent = &self->recent[self->dealt_with % TAIL_RECORDS];
        kept_record *row = must_allocate(1, sizeof *row);
        keep(row, &recent->record, recent->address);
        row->omitted = omitted;
        omitted = 0;
        self->rows = must_resize(self->rows, self->shown + 1, sizeof(kept_record *));
        self->rows[self->shown++] = row;
    }
}

void report_add(report *self, const summary *totals, const otsc_record *record) {
    const uint64_t place = place_on_axis(self, record);
    const size_t slice = (size_t)(place >> self->axis.shift);
    story *tale = story_of(self, subject_of(totals, record));
    (tale != NULL ? tale->marks : self->marks)[slice] |= marks_of(record);
    if (record->is_answer && record->latency_ns != OTSC_NO_TIME) {
        self->waits[wait_row(record->latency_ns)][slice] = 1;
    }
    if (tale != NULL && record->display != NULL) {
        count_command(tale, record);
        for (size_t track = 0; track < TRACKS; track++) {
            follow_state(&tale->tracks[track], record, (otsc_topic)(FIRST_TRACK + track), place);
        }
    }

    kept_record *kept = &self->recent[self->seen++ % TAIL_RECORDS];
    const char *address = record->link->address->name; // NULL once the session's table is full
    keep(kept, record, address != NULL ? address : "(not kept)");
    if (take_as_example(self, kept) && self->seen + CONTEXT_RECORDS > self->keep_until) {
        self->keep_until = self->seen + CONTEXT_RECORDS;
    }
    if (self->seen <= self->keep_until) {
        keep_recent(self, CONTEXT_RECORDS + 1);
    }
}

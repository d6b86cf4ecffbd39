// Keeps the tallies of a summary. A record with no finding costs a few increments.
#include "output/summary/summary.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/string_tools.h"
#include "session/session.h"

void summary_init(summary *self, const otsc_catalog *catalog) {
    *self = (summary){.catalog = catalog, .first_ns = OTSC_NO_TIME, .last_ns = OTSC_NO_TIME};
}

static display_tally *tally_of(summary *self, otsc_display *display) {
    if (display->owner == NULL) {
        display_tally *tally = must_allocate(1, sizeof *tally);
        tally->display = display;
        tally->index = self->display_count++;
        *(self->last_display != NULL ? &self->last_display->next : &self->displays) = tally;
        display->owner = self->last_display = tally;
    }
    return display->owner;
}

static void count_traffic(traffic_tally *traffic, const otsc_record *record) {
    if (record->type == OTSC_RECORD_FRAME) {
        traffic->commands += record->direction == OTSC_COMMAND;
        traffic->replies += record->direction == OTSC_REPLY;
        traffic->exchanges += record->is_answer;
    }
    for (otsc_finding_set rest = record->findings; rest != 0; rest &= rest - 1) {
        traffic->findings[__builtin_ctzll(rest)]++;
    }
}

static void note_firsts(summary *self, const otsc_record *record) {
    const finding_list fresh = list_findings(record->findings & ~self->found);
    const link_info *link = session_link_info(record->link);
    for (size_t i = 0; i < fresh.count; i++) {
        phrase text;
        phrase whom;
        self->firsts[fresh.items[i]] =
            (first_finding){.n = record->n,
                            .stamp = record->piece.stamp,
                            .link = must_copy(link->name),
                            .whom = must_copy(say_addressee(&whom, record, link->address)),
                            .text = must_copy(say_finding(&text, record, fresh.items[i]))};
    }
    self->found |= record->findings;
}

void summary_add(summary *self, const otsc_record *record) {
    const int64_t time_ns = record->piece.stamp.time_ns;
    self->records++;
    self->frames += record->type == OTSC_RECORD_FRAME;
    self->junk_bytes += record->type == OTSC_RECORD_JUNK ? record->piece.size : 0;
    if (time_ns != OTSC_NO_TIME && (time_ns < self->first_ns || self->first_ns == OTSC_NO_TIME)) {
        self->first_ns = time_ns;
    }
    self->last_ns = time_ns > self->last_ns ? time_ns : self->last_ns;
    count_traffic(&self->traffic, record);
    if (record->display != NULL) {
        traffic_tally *traffic = &tally_of(self, record->display)->traffic;
        count_traffic(traffic, record);
        if (record->is_answer && record->latency_ns != OTSC_NO_TIME) {
            latencies_add(&traffic->waits, record->latency_ns);
        }
    }
    if ((record->findings & ~self->found) != 0) {
        note_firsts(self, record);
    }
}

void summary_add_extra(summary *self, const char *key, const char *label, uint64_t count) {
    for (size_t i = 0; key != NULL && i < self->extra_count; i++) {
        if (self->extras[i].key != NULL && strcmp(self->extras[i].key, key) == 0) {
            self->extras[i].count = count;
            return;
        }
    }
    if (self->extra_count < SUMMARY_EXTRAS_MAX) {
        self->extras[self->extra_count++] =
            (summary_extra){.key = key != NULL ? must_copy(key) : NULL,
                            .label = label != NULL ? must_copy(label) : NULL,
                            .count = count};
    }
}

void summary_free(summary *self) {
    while (self->displays != NULL) {
        display_tally *tally = self->displays;
        self->displays = tally->next;
        latencies_free(&tally->traffic.waits);
        free(tally);
    }
    for (size_t i = 0; i < OTSC_FINDING_COUNT; i++) {
        free(self->firsts[i].link);
        free(self->firsts[i].whom);
        free(self->firsts[i].text);
    }
    for (size_t i = 0; i < self->extra_count; i++) {
        free(self->extras[i].key);
        free(self->extras[i].label);
    }
}

static int compare_displays(const void *a, const void *b) {
    const otsc_display *ours = (*(const display_tally *const *)a)->display;
    const otsc_display *theirs = (*(const display_tally *const *)b)->display;
    const int order = compare_naturally(ours->address->name, theirs->address->name);
    return order != 0 ? order : ours->monitor - theirs->monitor;
}

const display_tally **sorted_displays(const summary *self) {
    const display_tally **list = must_allocate(self->display_count + 1, sizeof(display_tally *));
    for (const display_tally *tally = self->displays; tally != NULL; tally = tally->next) {
        list[tally->index] = tally;
    }
    qsort(list, self->display_count, sizeof(display_tally *), compare_displays);
    return list;
}

static bool outranks(const traffic_tally *traffic, otsc_finding a, otsc_finding b) {
    const otsc_severity ours = otsc_finding_about(a)->severity;
    const otsc_severity theirs = otsc_finding_about(b)->severity;
    return ours != theirs ? ours > theirs : traffic->findings[a] > traffic->findings[b];
}

finding_list ranked_findings(const traffic_tally *traffic) {
    finding_list list = {0};
    for (otsc_finding finding = 0; finding < OTSC_FINDING_COUNT; finding++) {
        if (traffic->findings[finding] > 0) {
            size_t at = list.count++;
            for (; at > 0 && outranks(traffic, finding, list.items[at - 1]); at--) {
                list.items[at] = list.items[at - 1];
            }
            list.items[at] = finding;
        }
    }
    return list;
}

// Running counts of all the records, kept or dropped: in all, and for each display.
#include "console/roster.h"

#include "console/canvas.h"
#include "session/memory.h"
#include "session/session.h"

#include <search.h>
#include <stdlib.h>

_Static_assert(SESSION_DISPLAYS_MAX <= UINT16_MAX, "a display's number has 16 bits");

void roster_free(roster *self) {
    tdestroy(self->by_display, free);
    free(self->members);
    *self = (roster){0};
}

static int compare_members(const void *a, const void *b) {
    const uintptr_t left = (uintptr_t)((const roster_member *)a)->display;
    const uintptr_t right = (uintptr_t)((const roster_member *)b)->display;
    return (left > right) - (left < right);
}

static roster_member *find(const roster *self, const otsc_display *display) {
    const roster_member key = {.display = display};
    roster_member *const *found = tfind(&key, &self->by_display, compare_members);
    return found != NULL ? *found : NULL;
}

uint16_t roster_number(const roster *self, const otsc_display *display) {
    const roster_member *member = find(self, display);
    return member != NULL ? member->number : 0;
}

static roster_member *enrol(roster *self, const otsc_display *display) {
    roster_member *member = must_allocate(1, sizeof *member);
    *member = (roster_member){.display = display, .number = (uint16_t)(self->count + 1)};
    if (tsearch(member, &self->by_display, compare_members) == NULL) {
        free(member);
        return NULL;
    }
    self->members = must_resize(self->members, self->count + 1, sizeof(roster_member *));
    self->members[self->count++] = member;
    const int width = text_columns(display->address->name);
    self->address_width = width > self->address_width ? width : self->address_width;
    self->several_addresses |= display->address != self->members[0]->display->address;
    return member;
}

static void add(counters *counts, const otsc_record *record) {
    if (record->type == OTSC_RECORD_FRAME) {
        counts->frames++;
        counts->commands += record->direction == OTSC_COMMAND;
        counts->replies += record->direction == OTSC_REPLY;
    } else {
        counts->junk_bytes += record->piece.size;
    }
    if (record->is_answer && record->latency_ns != OTSC_NO_TIME) {
        counts->timed_replies++;
        counts->latency_sum_ns += (double)record->latency_ns;
        if (record->latency_ns > counts->worst_latency_ns) {
            counts->worst_latency_ns = record->latency_ns;
        }
    }
}

void roster_count(roster *self, const otsc_record *record) {
    self->catalog = record->catalog;
    roster_member *member = find(self, record->display);
    if (member == NULL && record->display != NULL) {
        member = enrol(self, record->display);
    }
    counters nobody = {0};
    counters *own = member != NULL ? &member->counts : &nobody;
    add(&self->counts, record);
    add(own, record);
    for (otsc_finding finding = 0; record->findings >> finding != 0; finding++) {
        if (otsc_has_finding(record->findings, finding)) {
            const otsc_severity severity = otsc_finding_about(finding)->severity;
            self->counts.by_severity[severity]++;
            own->by_severity[severity]++;
            if (self->findings[finding]++ == 0) {
                self->first_record[finding] = record->n;
            }
        }
    }
}

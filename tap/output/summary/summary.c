// Keeps the tallies of a summary. A record with no finding costs a few increments.
#include "output/summary/summary.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/string_tools.h"
#include "output/health/health.h"
#include "session/session.h"

enum {
    STAND_IN_BUCKETS = 1021,
    // A scan of the network calls each address once or twice, and finds no display by that.
    CALLS_OF_A_DISPLAY = 3,
};

typedef struct stand_in {
    otsc_display display;
    struct stand_in *next; // in its bucket
} stand_in;

void summary_init(summary *self, const otsc_catalog *catalog) {
    *self = (summary){.catalog = catalog, .first_ns = OTSC_NO_TIME, .last_ns = OTSC_NO_TIME};
    self->stand_ins = must_allocate(STAND_IN_BUCKETS, sizeof(stand_in *));
    self->context = must_allocate(1, sizeof *self->context);
    health_context_init(self->context, catalog);
}

static stand_in **stand_in_slot(const summary *self, const otsc_address *address) {
    stand_in **slot = &self->stand_ins[(uintptr_t)address % STAND_IN_BUCKETS];
    while (*slot != NULL && (*slot)->display.address != address) {
        slot = &(*slot)->next;
    }
    return slot;
}

static display_tally *start_tally(summary *self, otsc_display *display) {
    stand_in **slot = stand_in_slot(self, display->address);
    stand_in *replaced = *slot;
    display_tally *tally = replaced != NULL ? replaced->display.owner : NULL;
    if (tally != NULL) {
        *slot = replaced->next;
        free(replaced);
    } else {
        tally = must_allocate(1, sizeof *tally);
        tally->watch = must_allocate(1, sizeof *tally->watch);
        tally->index = NOT_LISTED;
        tally->next_watched = self->watched;
        self->watched = tally;
    }
    tally->display = display;
    display->owner = tally;
    return tally;
}

static display_tally *tally_of(summary *self, otsc_display *display) {
    return display->owner != NULL ? display->owner : start_tally(self, display);
}

static void list_tally(summary *self, display_tally *tally) {
    if (tally->index == NOT_LISTED) {
        tally->index = self->display_count++;
        *(self->last_display != NULL ? &self->last_display->next : &self->displays) = tally;
        self->last_display = tally;
    }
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

static bool is_failed_connection(const otsc_record *record) {
    return otsc_has_finding(record->findings, OTSC_FINDING_CONNECTION_REFUSED) ||
           otsc_has_finding(record->findings, OTSC_FINDING_CONNECTION_RESET);
}

static void add_to_stand_in(summary *self, const otsc_record *record, bool counts) {
    stand_in **slot = stand_in_slot(self, record->link->address);
    if (*slot == NULL) {
        stand_in *fresh = must_allocate(1, sizeof *fresh);
        fresh->display.address = record->link->address;
        start_tally(self, &fresh->display);
        *slot = fresh;
    }
    display_tally *tally = (*slot)->display.owner;
    health_add_failed_connection(tally->watch, self->context, record, 0);
    if (counts) {
        count_traffic(&tally->traffic, record);
        if (tally->watch->outage.run.worst.failures >= CALLS_OF_A_DISPLAY) {
            list_tally(self, tally);
        }
    }
}

// It concerns every display at the address, but not an id that was only tried there.
static void add_failed_connection(summary *self, const otsc_record *record, bool counts) {
    otsc_address *address = record->link->address;
    if (address->displays == NULL && address->name != NULL) {
        add_to_stand_in(self, record, counts);
    }
    uint64_t last_answer_n = 0;
    for (otsc_display *display = address->displays; display != NULL; display = display->next) {
        const uint64_t n = tally_of(self, display)->watch->last_answer_n;
        last_answer_n = n > last_answer_n ? n : last_answer_n;
    }
    for (otsc_display *display = address->displays; display != NULL; display = display->next) {
        display_tally *tally = display->owner;
        const bool is_asked = record->request.frame.monitor == display->monitor;
        if (record->request.n != 0 ? is_asked : display->has_answered || last_answer_n == 0) {
            health_add_failed_connection(tally->watch, self->context, record, last_answer_n);
            if (counts) {
                list_tally(self, tally);
                count_traffic(&tally->traffic, record);
            }
        }
    }
}

static void note_overflow(summary *self, const otsc_record *record) {
    const bool names_display = record->display == NULL && record->type == OTSC_RECORD_FRAME &&
                               record->piece.shape == OTSC_SHAPE_GOOD &&
                               record->piece.frame.monitor != OTSC_BROADCAST &&
                               !session_link_info(record->link)->is_excerpt;
    if (!self->overflowed && (names_display || record->link->address->name == NULL)) {
        self->overflowed = true;
        summary_add_extra(self, NULL,
                          "There are too many displays or addresses. The later ones count in the "
                          "totals, but are not listed or watched.",
                          0);
    }
}

static void add_to_address(summary *self, const otsc_record *record, bool counts) {
    note_overflow(self, record);
    if (is_failed_connection(record)) {
        add_failed_connection(self, record, counts);
    } else if (health_heeds_broadcast(self->context, record)) {
        for (otsc_display *each = record->link->address->displays; each != NULL;
             each = each->next) {
            health_add(tally_of(self, each)->watch, self->context, record);
        }
    }
}

void summary_pass_over(summary *self, const otsc_record *record) {
    health_context_add(self->context, record);
    if (record->display != NULL && !is_failed_connection(record)) {
        health_add(tally_of(self, record->display)->watch, self->context, record);
    } else {
        add_to_address(self, record, false);
    }
}

static inline void count_in_totals(summary *self, const otsc_record *record) {
    const int64_t time_ns = record->piece.stamp.time_ns;
    self->records++;
    if (time_ns != OTSC_NO_TIME && (time_ns < self->first_ns || self->first_ns == OTSC_NO_TIME)) {
        self->first_ns = time_ns;
    }
    self->last_ns = time_ns > self->last_ns ? time_ns : self->last_ns;
    health_context_add(self->context, record);
}

static void add_to_display(summary *self, display_tally *tally, const otsc_record *record) {
    if (record->is_answer && record->latency_ns != OTSC_NO_TIME) {
        latencies_add(&tally->traffic.waits, record->latency_ns);
    }
    health_add(tally->watch, self->context, record);
}

// Not inlined, so that the usual case below saves no registers.
__attribute__((noinline)) static void add_any_record(summary *self, const otsc_record *record) {
    count_in_totals(self, record);
    self->frames += record->type == OTSC_RECORD_FRAME;
    self->junk_bytes += record->type == OTSC_RECORD_JUNK ? record->piece.size : 0;
    count_traffic(&self->traffic, record);
    if ((record->findings & ~self->found) != 0) {
        note_firsts(self, record);
    }
    if (record->display == NULL || is_failed_connection(record)) {
        add_to_address(self, record, true);
        return;
    }
    display_tally *tally = tally_of(self, record->display);
    list_tally(self, tally);
    count_traffic(&tally->traffic, record);
    add_to_display(self, tally, record);
}

void summary_add(summary *self, const otsc_record *record) {
    display_tally *tally = record->display != NULL ? record->display->owner : NULL;
    if (tally == NULL || tally->index == NOT_LISTED || record->findings != 0 ||
        record->type != OTSC_RECORD_FRAME || record->direction == OTSC_NO_DIRECTION) {
        add_any_record(self, record);
        return;
    }
    count_in_totals(self, record);
    self->frames++;
    if (record->direction == OTSC_COMMAND) {
        self->traffic.commands++;
        tally->traffic.commands++;
        health_add_command(tally->watch, self->context, record);
        return;
    }
    self->traffic.replies++;
    tally->traffic.replies++;
    self->traffic.exchanges += record->is_answer;
    tally->traffic.exchanges += record->is_answer;
    add_to_display(self, tally, record);
}

const display_tally *summary_subject(const summary *self, const otsc_record *record) {
    const otsc_address *address = record->link->address;
    const otsc_display *display = record->display != NULL ? record->display : address->displays;
    if (display == NULL) {
        const stand_in *found = *stand_in_slot(self, address);
        display = found != NULL ? &found->display : NULL;
    }
    for (; display != NULL; display = display->next) {
        const display_tally *tally = display->owner;
        if (tally != NULL && tally->index != NOT_LISTED) {
            return tally;
        }
    }
    return NULL;
}

void summary_input_times(const summary *self, int64_t *first_ns, int64_t *last_ns) {
    *first_ns = self->context->place.first_ns;
    *last_ns = self->context->place.last_ns;
}

bool summary_spans_days(const summary *self) {
    const site_facts *whole = &self->context->place;
    return is_another_day(self->first_ns, self->last_ns) ||
           is_another_day(whole->first_ns, whole->last_ns);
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
    for (size_t i = 0; i < STAND_IN_BUCKETS; i++) {
        for (stand_in *each = self->stand_ins[i], *next = NULL; each != NULL; each = next) {
            next = each->next;
            free(each);
        }
    }
    free(self->stand_ins);
    health_context_free(self->context);
    free(self->context);
    while (self->watched != NULL) {
        display_tally *tally = self->watched;
        self->watched = tally->next_watched;
        health_free(tally->watch);
        free(tally->watch);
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

int compare_displays(const otsc_display *ours, const otsc_display *theirs) {
    const int order = compare_naturally(ours->address->name, theirs->address->name);
    return order != 0 ? order : ours->monitor - theirs->monitor;
}

static int compare_tallies(const void *a, const void *b) {
    return compare_displays((*(const display_tally *const *)a)->display,
                            (*(const display_tally *const *)b)->display);
}

const display_tally **sorted_displays(const summary *self) {
    const display_tally **list = must_allocate(self->display_count + 1, sizeof(display_tally *));
    for (const display_tally *tally = self->displays; tally != NULL; tally = tally->next) {
        list[tally->index] = tally;
    }
    qsort(list, self->display_count, sizeof(display_tally *), compare_tallies);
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

// Collects the displays' incidents, and puts the worst first.
#include "output/summary/attention.h"

#include <stdlib.h>

#include "base/memory.h"
#include "output/health/health.h"

// An outage is as bad whether the connection or the answer fails.
static int rank_of(incident_kind kind) { return is_outage(kind) ? 0 : (int)kind; }

static int compare_incidents(const void *a, const void *b) {
    const incident *ours = a;
    const incident *theirs = b;
    const int64_t our_length = period_length(&ours->when);
    const int64_t their_length = period_length(&theirs->when);
    if (rank_of(ours->kind) != rank_of(theirs->kind)) {
        return rank_of(ours->kind) - rank_of(theirs->kind);
    }
    if (ours->ongoing != theirs->ongoing) {
        return ours->ongoing ? -1 : 1;
    }
    if (our_length != their_length) {
        return our_length > their_length ? -1 : 1;
    }
    return (ours->when.start.n > theirs->when.start.n) -
           (ours->when.start.n < theirs->when.start.n);
}

static int compare_items(const void *a, const void *b) {
    const attention_item *ours = a;
    const attention_item *theirs = b;
    const int order = compare_incidents(&ours->what, &theirs->what);
    return order != 0 ? order : compare_displays(ours->tally->display, theirs->tally->display);
}

static bool is_chosen(const summary *totals, const display_tally *tally) {
    return totals->filter == NULL || filter_selects_display(totals->filter, tally->display);
}

size_t attention_of_display(const summary *totals, const display_tally *tally,
                            incident list[INCIDENTS_MAX]) {
    const size_t all =
        is_chosen(totals, tally) ? health_incidents(tally->watch, totals->context, list) : 0;
    size_t count = 0;
    for (size_t i = 0; i < all; i++) {
        const failure_period *when = &list[i].when;
        if (totals->filter == NULL ||
            filter_selects_times(totals->filter, when->start.time_ns, when->end.time_ns)) {
            list[count++] = list[i];
        }
    }
    qsort(list, count, sizeof *list, compare_incidents);
    return count;
}

static void keep_worst(attention_list *list) {
    if (list->count > 0) {
        qsort(list->items, list->count, sizeof *list->items, compare_items);
    }
    list->count = list->count < ATTENTION_MAX ? list->count : ATTENTION_MAX;
}

attention_list attention_of(const summary *totals) {
    attention_list list = {0};
    size_t capacity = 0;
    for (const display_tally *tally = totals->watched; tally != NULL; tally = tally->next_watched) {
        incident own[INCIDENTS_MAX];
        const size_t count = attention_of_display(totals, tally, own);
        if (list.count + count > capacity) {
            if (list.count > ATTENTION_MAX) {
                keep_worst(&list);
            }
            capacity = list.count + list.count / 2 + INCIDENTS_MAX;
            list.items = must_resize(list.items, capacity, sizeof *list.items);
        }
        for (size_t i = 0; i < count; i++) {
            list.items[list.count++] = (attention_item){tally, own[i]};
        }
        list.total += count;
        list.displays += count > 0;
    }
    keep_worst(&list);
    return list;
}

void attention_free(attention_list *self) { free(self->items); }

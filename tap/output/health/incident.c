// Keeps a display's incidents, and leaves out what a healthy display does too.
#include "output/health/incident.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum {
    ROUNDS_LEAST = 3,
    FAILURES_LEAST = 5,
    STRAY_ROUNDS_MAX = 30, // a longer spell says nothing of the display's usual luck
    LOSSY_ROUNDS_MAX = 12,
    SHORT_INPUT_SHARE = 20,
};

#define START_UP_NS (2 * NS_PER_MINUTE)
#define SLOW_LEAST_NS (10 * NS_PER_MINUTE)
#define SAME_TIME_NS (20 * NS_PER_MINUTE)
#define NIGHT_LEAST_NS (5 * NS_PER_HOUR)
#define NIGHT_MOST_NS (16 * NS_PER_HOUR)

int64_t site_least_length(const site_facts *self, int64_t most_ns) {
    const int64_t share = time_between(self->first_ns, self->last_ns) / SHORT_INPUT_SHARE;
    return share < most_ns ? share : most_ns;
}

static incident_kind family_of(incident_kind kind) {
    return is_outage(kind) ? INCIDENT_SILENT : kind;
}

bool log_was_starting(const incident_log *self, const failure_period *when) {
    return self->woken.n != 0 && self->woken.time_ns != OTSC_NO_TIME &&
           when->start.n >= self->woken.n &&
           time_between(self->woken.time_ns, when->end.time_ns) < START_UP_NS;
}

static bool never_answered(const incident *which) {
    return is_outage(which->kind) && which->from_start && which->ongoing;
}

static bool is_long_enough(const site_facts *place, const incident *which) {
    const failure_period *when = &which->when;
    const int64_t length = period_length(when);
    if (which->kind == INCIDENT_REPLACED) {
        return true;
    }
    if (never_answered(which)) {
        return when->failures >= ROUNDS_LEAST;
    }
    if (which->kind == INCIDENT_SLOWING) {
        return which->strength >= ROUNDS_LEAST && length >= site_least_length(place, SLOW_LEAST_NS);
    }
    const bool rarely_polled = is_outage(which->kind) && length >= NS_PER_MINUTE;
    return which->strength >= ROUNDS_LEAST && (when->failures >= FAILURES_LEAST || rarely_polled) &&
           length >= site_least_length(place, NS_PER_MINUTE);
}

bool log_is_lasting(const incident_log *self, const site_facts *place, const incident *which) {
    return is_long_enough(place, which) &&
           (never_answered(which) || which->kind == INCIDENT_REPLACED ||
            !log_was_starting(self, &which->when));
}

static uint64_t strays_of(const incident *which) {
    const bool counts = !which->ongoing && !which->in_standby && which->strength < STRAY_ROUNDS_MAX;
    return counts ? which->strength : 0;
}

static bool is_chance(const incident_log *self, const incident *which) {
    if (which->kind == INCIDENT_REPLACED || which->kind == INCIDENT_UNRELIABLE ||
        never_answered(which)) {
        return false;
    }
    const uint64_t strays = self->strays[family_of(which->kind)];
    const uint64_t own = strays_of(which);
    const uint64_t rounds = which->kind == INCIDENT_SLOWING ? self->pace_rounds : self->rounds;
    return may_be_chance((failure_odds){rounds + which->strength, strays > own ? strays - own : 0},
                         which->strength);
}

static int64_t distance(int64_t a_ns, int64_t b_ns) {
    return time_between(a_ns, b_ns) + time_between(b_ns, a_ns);
}

static bool is_same_time_on_another_day(record_time a, record_time b) {
    const int64_t apart = distance(a.time_ns, b.time_ns);
    const int64_t rest = apart % NS_PER_DAY;
    return apart > NS_PER_DAY / 2 && (rest < SAME_TIME_NS || rest > NS_PER_DAY - SAME_TIME_NS);
}

// A display may go to standby by a schedule of its own, or before the input begins. The input's
// start and end cut a night short, so only its other end can be compared.
static bool is_same_night(const incident *ours, const incident *other) {
    const int64_t length = period_length(&ours->when);
    const int64_t other_length = period_length(&other->when);
    const bool start_cut = ours->from_start || other->from_start;
    const bool end_cut = ours->ongoing || other->ongoing;
    if (family_of(ours->kind) != family_of(other->kind) || length > NIGHT_MOST_NS) {
        return false;
    }
    if (start_cut && end_cut) {
        return ours->from_start && other->in_standby;
    }
    return (length >= NIGHT_LEAST_NS || other_length >= NIGHT_LEAST_NS || other->in_standby) &&
           (start_cut || is_same_time_on_another_day(ours->when.start, other->when.start)) &&
           (end_cut || is_same_time_on_another_day(ours->when.end, other->when.end));
}

static bool ended_with_first_standby(const incident_log *self, const incident *which) {
    return which->from_start && !which->ongoing && self->first_standby.n != 0 &&
           self->first_standby.time_ns != OTSC_NO_TIME &&
           distance(which->when.end.time_ns, self->first_standby.time_ns) < SAME_TIME_NS &&
           !(is_outage(which->kind) && self->answers_when_off);
}

// Whether `other` tells the same: of the command with all its values, or of a time of many losses,
// in which a few rounds in a row fail by chance.
static bool is_part_of(const incident *ours, const incident *other) {
    if (ours->when.start.n < other->when.start.n || ours->when.end.n > other->when.end.n) {
        return false;
    }
    if (is_outage(ours->kind)) {
        return other->kind == INCIDENT_UNRELIABLE && ours->strength < LOSSY_ROUNDS_MAX;
    }
    return ours->kind == INCIDENT_REFUSING && other->kind == INCIDENT_REFUSING &&
           !ours->refused.any_value && other->refused.any_value &&
           ours->refused.command.code == other->refused.command.code;
}

static bool stands_out(const incident_log *self, const site_facts *place, const incident *which) {
    return !which->in_standby && is_long_enough(place, which) && !is_chance(self, which);
}

static bool needs_attention(const incident_log *self, const site_facts *place,
                            const incident *which, const incident *all, size_t count) {
    if (!stands_out(self, place, which) || ended_with_first_standby(self, which)) {
        return false;
    }
    const bool may_be_standby = which->kind <= INCIDENT_UNRELIABLE && !never_answered(which);
    for (const incident *other = all; other < all + count; other++) {
        if (other != which && ((may_be_standby && is_same_night(which, other)) ||
                               (is_part_of(which, other) && stands_out(self, place, other)))) {
            return false;
        }
    }
    return true;
}

void log_remove(incident_log *self, size_t index) {
    self->count--;
    memmove(&self->items[index], &self->items[index + 1],
            (self->count - index) * sizeof *self->items);
}

// The newest is folded into the last one of its kind, unless another can be forgotten.
static void make_room(incident_log *self, const site_facts *place) {
    for (size_t i = 0; i < self->count; i++) {
        if (!needs_attention(self, place, &self->items[i], self->items, self->count)) {
            log_remove(self, i);
            return;
        }
    }
    const incident *newest = &self->items[self->count - 1];
    for (size_t i = self->count - 1; i-- > 0;) {
        if (self->items[i].kind == newest->kind) {
            self->items[i].when.end = newest->when.end;
            self->items[i].folded++;
            self->count--;
            return;
        }
    }
}

void log_add(incident_log *self, const site_facts *place, const incident *ended) {
    if (ended->kind == INCIDENT_REPLACED || !log_was_starting(self, &ended->when)) {
        self->strays[family_of(ended->kind)] += strays_of(ended);
    }
    if (!log_is_lasting(self, place, ended)) {
        return;
    }
    self->items = must_resize(self->items, self->count + 1, sizeof *self->items);
    self->items[self->count++] = *ended;
    if (self->count > INCIDENTS_KEPT) {
        make_room(self, place);
    }
}

void log_free(incident_log *self) { free(self->items); }

// A reply time that rises slowly crosses the limit several times. True if `later` was joined to
// the last slow period among the `count` in the list.
static bool join_slowing(incident *list, size_t count, const incident *later) {
    while (count > 0 && list[count - 1].kind != INCIDENT_SLOWING) {
        count--;
    }
    if (count == 0 || later->kind != INCIDENT_SLOWING) {
        return false;
    }
    incident *earlier = &list[count - 1];
    const int64_t pause = time_between(earlier->when.end.time_ns, later->when.start.time_ns);
    if (pause > NS_PER_HOUR || pause > period_length(&later->when) / 4) {
        return false;
    }
    earlier->when.end = later->when.end;
    earlier->ongoing = later->ongoing;
    earlier->folded += later->folded;
    if (later->pace.worst_ns > earlier->pace.worst_ns) {
        earlier->pace.worst_ns = later->pace.worst_ns;
    }
    return true;
}

size_t log_select(const incident_log *self, const site_facts *place, incident list[INCIDENTS_MAX],
                  size_t count) {
    incident all[INCIDENTS_MAX];
    size_t known = 0;
    for (size_t i = 0; i < self->count; i++) {
        all[known++] = self->items[i];
    }
    for (size_t i = 0; i < count; i++) {
        if (log_is_lasting(self, place, &list[i])) {
            all[known++] = list[i];
        }
    }
    size_t selected = 0;
    for (size_t i = 0; i < known; i++) {
        if (needs_attention(self, place, &all[i], all, known) &&
            !join_slowing(list, selected, &all[i])) {
            list[selected++] = all[i];
        }
    }
    return selected;
}

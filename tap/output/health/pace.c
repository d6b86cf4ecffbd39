// Learns a display's usual reply time, and keeps a spell of the answers that take much longer.
#include "output/health/pace.h"

enum {
    PATIENCE_STEP = 4, // it grows until it spans the controller's cycle
    PATIENCE_MAX = 1000,
    LEARNING_GROUPS = 12, // later ones would let a slow rise become the usual
    FAST_WEIGHT = 3,
    SLOW_SLACK = 12,
};

#define RISE_LEAST_NS (20 * OTSC_NS_PER_MS)

static int64_t least(int64_t a, int64_t b) { return a < b ? a : b; }

static int64_t most(int64_t a, int64_t b) { return a > b ? a : b; }

static incident as_incident(const pace_watch *self) {
    return (incident){.kind = INCIDENT_SLOWING,
                      .when = self->slow.worst,
                      .strength = (uint64_t)self->slow.peak,
                      .pace = {self->usual_ns, self->worst_ns}};
}

static void end_spell(pace_watch *self, incident_log *log, const site_facts *place,
                      record_time when) {
    const incident ended = as_incident(self);
    log_add(log, place, &ended);
    self->slow = (spell){0};
    self->worst_ns = 0;
    self->calm = self->calm.n > ended.when.end.n ? self->calm : when;
}

void pace_restart(pace_watch *self, incident_log *log, const site_facts *place, uint8_t code) {
    if (spell_is_open(&self->slow)) {
        end_spell(self, log, place, self->calm);
    }
    const int patience = self->patience < PATIENCE_MAX ? self->patience : 0;
    *self = (pace_watch){.code = code, .patience = (uint16_t)(patience + PATIENCE_STEP)};
}

static void take_first_group(pace_watch *self, int64_t median_ns) {
    size_t at = (size_t)self->groups++;
    for (; at > 0 && self->first_ns[at - 1] > median_ns; at--) {
        self->first_ns[at] = self->first_ns[at - 1];
    }
    self->first_ns[at] = median_ns;
    self->usual_ns = self->first_ns[PACE_FIRST_GROUPS / 2];
}

void pace_judge_group(pace_watch *self, incident_log *log, const site_facts *place,
                      record_time when) {
    const int64_t *ns = self->group_ns;
    const int64_t median_ns = most(least(ns[0], ns[1]), least(most(ns[0], ns[1]), ns[2]));
    self->filled = 0;
    log->pace_rounds++;
    if (self->groups < PACE_FIRST_GROUPS) {
        take_first_group(self, median_ns);
        self->patience += PATIENCE_STEP;
        self->calm = when;
        return;
    }
    self->patience = PATIENCE_MAX;
    const int64_t rise_ns = median_ns - self->usual_ns;
    const int64_t too_much_ns = most(self->usual_ns, RISE_LEAST_NS);
    if (rise_ns >= too_much_ns) {
        const bool begins = !spell_is_open(&self->slow);
        spell_fail(&self->slow, when, 1, 0);
        if (begins) {
            self->slow.running.start = self->slow.worst.start = self->calm;
        }
        self->worst_ns = most(self->worst_ns, median_ns);
    } else if (rise_ns < too_much_ns / 2) {
        self->calm = rise_ns < too_much_ns / 8 ? when : self->calm;
        if (self->groups < LEARNING_GROUPS) {
            self->usual_ns += rise_ns / (int64_t)++self->groups;
        }
        if (spell_is_open(&self->slow) && spell_succeed(&self->slow, FAST_WEIGHT, SLOW_SLACK)) {
            end_spell(self, log, place, when);
        }
    }
}

size_t pace_ongoing(const pace_watch *self, incident *list) {
    if (!spell_is_open(&self->slow)) {
        return 0;
    }
    *list = as_incident(self);
    list->ongoing = self->slow.score == self->slow.peak;
    return 1;
}

// Tells an outage from a standby and from the odd lost reply.
#include "output/health/outage.h"

#include <string.h>

enum {
    VITAL_LEAST = 3,
    WAKES_LEAST = 3,
    // The score of losses rises where more than one attempt in five fails.
    LOSS_WEIGHT = 4,
    LOSS_PEAK_LEAST = 20 * LOSS_WEIGHT,
    LOSS_SLACK = 100,
    LOSSES_OF_A_RUN_MAX = 3, // so that an outage is not listed twice
};

#define OVERSLEPT_NS (12 * NS_PER_HOUR)

void outage_fail(outage_watch *self, const incident_log *log, const site_facts *place,
                 const failed_attempt *what) {
    if (!spell_is_open(&self->run)) {
        memset(self->causes, 0, sizeof self->causes);
        self->vital_failures = 0;
        self->first_link = what->link;
        self->wakes_before = place->wakes;
        self->others_back = (record_time){OTSC_NO_TIME, 0};
        self->from_start = log->rounds == 0;
        self->began_off = what->is_off && !self->from_start;
    }
    spell_fail(&self->run, what->when, 1, place->round_gap_ns);
    self->causes[what->cause]++;
    self->vital_failures += what->cause != NO_ANSWER || what->about_power;
    if (self->others_back.n == 0 && place->wakes - self->wakes_before >= WAKES_LEAST) {
        self->others_back = what->when;
    }
}

void outage_take_back(outage_watch *self) {
    if (self->run.worst.failures <= 1) {
        self->run = (spell){0};
    }
}

static bool is_standby(const outage_watch *self, const incident_log *log) {
    return self->began_off &&
           (!log->answers_when_off || self->dark_when_off || self->vital_failures < VITAL_LEAST);
}

static incident run_as_incident(const outage_watch *self, const incident_log *log) {
    const failure_period *when = &self->run.worst;
    // A display that has gone leaves a few commands unanswered before the connections fail.
    failure_cause cause = CONNECTION_REFUSED;
    for (failure_cause other = cause; other < FAILURE_CAUSES; other++) {
        cause = self->causes[other] > self->causes[cause] ? other : cause;
    }
    cause = self->causes[NO_ANSWER] * 2 > when->failures ? NO_ANSWER : cause;
    return (incident){.kind = cause == NO_ANSWER ? INCIDENT_SILENT : INCIDENT_UNREACHABLE,
                      .when = *when,
                      .strength = when->rounds,
                      .from_start = self->from_start,
                      .in_standby = is_standby(self, log),
                      .cause = cause};
}

static incident losses_as_incident(const outage_watch *self) {
    return (incident){.kind = INCIDENT_UNRELIABLE,
                      .when = self->losses.worst,
                      .strength = self->losses.worst.rounds};
}

bool outage_end(outage_watch *self, incident_log *log, const site_facts *place, uint64_t link) {
    const incident ended = run_as_incident(self, log);
    // A display that takes one client at a time turns the others away, and serves the first.
    const bool was_busy = self->causes[NO_ANSWER] == 0 && link < self->first_link;
    const bool was_dark = ended.in_standby && self->vital_failures >= VITAL_LEAST &&
                          period_length(&ended.when) >= NS_PER_HOUR && !was_busy;
    if (!was_busy && (!ended.in_standby || was_dark)) {
        log_add(log, place, &ended);
    }
    if (!was_busy && !self->began_off && !log_was_starting(log, &ended.when)) {
        for (uint64_t i = 0; i < ended.when.failures && i < LOSSES_OF_A_RUN_MAX; i++) {
            spell_fail(&self->losses, ended.when.end, LOSS_WEIGHT, place->round_gap_ns);
        }
    }
    self->dark_when_off |= was_dark;
    self->run = (spell){0};
    return was_dark;
}

void outage_count_answer(outage_watch *self, incident_log *log, const site_facts *place) {
    if (spell_succeed(&self->losses, 1, LOSS_SLACK)) {
        if (self->losses.peak >= LOSS_PEAK_LEAST) {
            const incident ended = losses_as_incident(self);
            log_add(log, place, &ended);
        }
        self->losses = (spell){0};
    }
}

void outage_switch(outage_watch *self, incident_log *log, const site_facts *place, bool off) {
    if (!spell_is_open(&self->run) || self->from_start) {
        return;
    }
    if (off) {
        self->began_off |= self->run.worst.rounds < VITAL_LEAST;
    } else if (is_standby(self, log)) {
        outage_end(self, log, place, UINT64_MAX);
    }
}

size_t outage_ongoing(const outage_watch *self, const incident_log *log, incident *list) {
    size_t count = 0;
    if (spell_is_open(&self->run)) {
        incident *run = &list[count++];
        *run = run_as_incident(self, log);
        run->ongoing = true;
        run->overslept =
            run->in_standby && period_length(&run->when) > NS_PER_DAY &&
            time_between(self->others_back.time_ns, run->when.end.time_ns) > OVERSLEPT_NS;
        run->in_standby &= !run->overslept;
    }
    if (self->losses.peak >= LOSS_PEAK_LEAST) {
        list[count] = losses_as_incident(self);
        list[count++].ongoing = self->losses.peak - self->losses.score < LOSS_SLACK / 4;
    }
    return count;
}

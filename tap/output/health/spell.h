// A period in which something keeps going wrong, told apart from the odd failure.
#ifndef OTSCOPE_OUTPUT_HEALTH_SPELL_H
#define OTSCOPE_OUTPUT_HEALTH_SPELL_H

#include "core/base/chunk.h"

#define NS_PER_MINUTE (60 * OTSC_NS_PER_S)
#define NS_PER_HOUR (60 * NS_PER_MINUTE)
#define NS_PER_DAY (24 * NS_PER_HOUR)

typedef struct {
    int64_t time_ns; // or OTSC_NO_TIME
    uint64_t n;      // its record; 0 for "never"
} record_time;

// 0 if either time is not known, or the clock went back.
static inline int64_t time_between(int64_t from_ns, int64_t to_ns) {
    if (from_ns == OTSC_NO_TIME || to_ns <= from_ns) {
        return 0;
    }
    const uint64_t span = (uint64_t)to_ns - (uint64_t)from_ns;
    return span < INT64_MAX ? (int64_t)span : INT64_MAX;
}

// A controller sends several commands and retries at a time, and one mishap may hit them all. So
// what lies within `gap_ns` of the start of a round counts as one piece of evidence.
static inline bool starts_round(int64_t *round_ns, int64_t now_ns, int64_t gap_ns) {
    const bool starts = (uint64_t)now_ns - (uint64_t)*round_ns >= (uint64_t)gap_ns;
    *round_ns = starts ? now_ns : *round_ns;
    return starts;
}

typedef struct {
    record_time start; // the first failure
    record_time end;   // the last
    uint64_t failures;
    uint64_t successes; // between them
    uint64_t rounds;    // with a failure
} failure_period;

static inline int64_t period_length(const failure_period *self) {
    return time_between(self->start.time_ns, self->end.time_ns);
}

// Failures raise a score and successes lower it. All zero is closed.
typedef struct {
    failure_period running;
    failure_period worst; // up to the highest score
    int64_t round_ns;
    int64_t score;
    int64_t peak;
} spell;

static inline bool spell_is_open(const spell *self) { return self->peak > 0; }

void spell_fail(spell *self, record_time when, int64_t weight, int64_t round_gap_ns);
// True once the score is back at 0, or more than `slack` below its peak: the spell is then over.
bool spell_succeed(spell *self, int64_t weight, int64_t slack);

// How often a display fails now and then.
typedef struct {
    uint64_t rounds;
    uint64_t strays; // rounds that failed in short spells
} failure_odds;

// Whether a display with these odds might well fail so many rounds in a row at some time.
bool may_be_chance(failure_odds usual, uint64_t rounds_in_a_row);

#endif

// Keeps the score of a spell, and weighs it against chance.
#include "output/health/spell.h"

// For each display and input, so that a fleet of hundreds still has no false alarm.
#define CHANCE_MAX 1e-4
// A display that has not failed yet still may.
#define STRAYS_ASSUMED 0.1

void spell_fail(spell *self, record_time when, int64_t weight, int64_t round_gap_ns) {
    if (!spell_is_open(self)) {
        *self = (spell){.running = {.start = when, .rounds = 1}, .round_ns = when.time_ns};
    } else if (starts_round(&self->round_ns, when.time_ns, round_gap_ns)) {
        self->running.rounds++;
    }
    self->running.end = when;
    self->running.failures++;
    self->score += weight;
    if (self->score >= self->peak) {
        self->peak = self->score;
        self->worst = self->running;
    }
}

bool spell_succeed(spell *self, int64_t weight, int64_t slack) {
    self->running.successes++;
    self->score -= weight;
    return self->score <= 0 || self->peak - self->score > slack;
}

bool may_be_chance(failure_odds usual, uint64_t rounds_in_a_row) {
    double expected = (double)usual.strays + STRAYS_ASSUMED;
    const double share = expected / (double)(usual.rounds + usual.strays + 1);
    const double again = share < 0.9 ? share : 0.9;
    for (uint64_t round = 1; round < rounds_in_a_row && expected >= CHANCE_MAX; round++) {
        expected *= again;
    }
    return expected >= CHANCE_MAX;
}

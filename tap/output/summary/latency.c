// Percentiles of any number of waits.
#include "output/summary/latency.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "core/base/chunk.h"

// Each doubling of the wait has 32 buckets.
enum {
    STEP_BITS = 5,
    STEPS = 1 << STEP_BITS,
    BUCKETS = STEPS * (33 - STEP_BITS),
    NS_PER_US = 1000
};
_Static_assert((int)BUCKETS <= (int)LATENCIES_EXACT, "the histogram takes the place of the waits");

static void count_wait(uint32_t *buckets, uint32_t us) {
    const unsigned shift = (unsigned)(31 - STEP_BITS - __builtin_clz(us | STEPS));
    uint32_t *bucket = &buckets[shift * STEPS + (us >> shift)];
    *bucket += *bucket < UINT32_MAX;
}

static int64_t middle_of(size_t bucket) {
    const size_t shift = bucket < STEPS ? 0 : bucket / STEPS - 1;
    return (int64_t)(((uint64_t)(bucket - shift * STEPS) << shift) + ((UINT64_C(1) << shift) >> 1));
}

static void turn_into_histogram(latencies *self) {
    uint32_t waits[LATENCIES_EXACT];
    memcpy(waits, self->cells, sizeof waits);
    memset(self->cells, 0, sizeof waits);
    for (size_t i = 0; i < LATENCIES_EXACT; i++) {
        count_wait(self->cells, waits[i]);
    }
}

void latencies_add(latencies *self, int64_t ns) {
    ns = ns > 0 ? ns : 0;
    const uint32_t us = ns / NS_PER_US < UINT32_MAX ? (uint32_t)(ns / NS_PER_US) : UINT32_MAX;
    if (self->count < LATENCIES_EXACT) {
        if ((self->count & (self->count - 1)) == 0) {
            self->cells = must_resize(self->cells, (size_t)(2 * self->count), sizeof *self->cells);
        }
        self->cells[self->count] = us;
    } else {
        if (self->count == LATENCIES_EXACT) {
            turn_into_histogram(self);
        }
        count_wait(self->cells, us);
    }
    self->least_ns = self->count == 0 || ns < self->least_ns ? ns : self->least_ns;
    self->worst_ns = ns > self->worst_ns ? ns : self->worst_ns;
    self->count++;
}

static int compare_waits(const void *a, const void *b) {
    return (*(const uint32_t *)a > *(const uint32_t *)b) -
           (*(const uint32_t *)a < *(const uint32_t *)b);
}

// The rank-th shortest, from 1. Exact waits must be sorted.
static int64_t wait_at(const latencies *self, uint64_t rank) {
    int64_t us = 0;
    if (self->count <= LATENCIES_EXACT) {
        us = self->cells[rank - 1];
    } else {
        size_t bucket = 0;
        for (uint64_t seen = self->cells[0]; seen < rank && bucket + 1 < BUCKETS;) {
            seen += self->cells[++bucket];
        }
        us = middle_of(bucket);
    }
    if (rank == self->count || us * NS_PER_US > self->worst_ns) {
        return self->worst_ns;
    }
    return us * NS_PER_US < self->least_ns ? self->least_ns : us * NS_PER_US;
}

latency_figures latencies_figures(const latencies *self) {
    if (self->count == 0) {
        return (latency_figures){OTSC_NO_TIME, OTSC_NO_TIME, OTSC_NO_TIME};
    }
    if (self->count <= LATENCIES_EXACT) {
        qsort(self->cells, (size_t)self->count, sizeof *self->cells, compare_waits);
    }
    const int64_t lower = wait_at(self, (self->count + 1) / 2);
    return (latency_figures){.median_ns = lower + (wait_at(self, self->count / 2 + 1) - lower) / 2,
                             .p99_ns = wait_at(self, self->count - self->count / 100),
                             .worst_ns = self->worst_ns};
}

void latencies_free(latencies *self) { free(self->cells); }

// Percentiles of any number of waits, in at most 4 KB.
#ifndef OTSCOPE_OUTPUT_SUMMARY_LATENCY_H
#define OTSCOPE_OUTPUT_SUMMARY_LATENCY_H

#include <stdint.h>

// Up to this many waits are kept to the microsecond. Beyond, a percentile is within 1.6%.
enum { LATENCIES_EXACT = 1024 };

// All zero is empty.
typedef struct {
    uint64_t count;
    int64_t least_ns;
    int64_t worst_ns;
    uint32_t *cells; // the waits in microseconds; beyond LATENCIES_EXACT, a histogram of them
} latencies;

// Each is OTSC_NO_TIME if there are no waits.
typedef struct {
    int64_t median_ns;
    int64_t p99_ns; // by nearest rank
    int64_t worst_ns;
} latency_figures;

void latencies_add(latencies *self, int64_t ns);
latency_figures latencies_figures(const latencies *self);
void latencies_free(latencies *self);

#endif

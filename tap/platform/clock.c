// The steady clock and the wall clock.
#include "platform/clock.h"

#include <time.h>

static int64_t read_clock(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * OTSC_NS_PER_S + now.tv_nsec;
}

int64_t clock_steady(void) { return read_clock(CLOCK_MONOTONIC); }

otsc_stamp clock_stamp(void) { return (otsc_stamp){.time_ns = read_clock(CLOCK_REALTIME)}; }

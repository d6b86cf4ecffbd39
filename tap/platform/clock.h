// The two clocks of live work: a steady one for waiting, and the wall clock for records.
#ifndef OTSCOPE_PLATFORM_CLOCK_H
#define OTSCOPE_PLATFORM_CLOCK_H

#include "core/base/chunk.h"

// Nanoseconds that never step. Every `now` and deadline of a port, loop or simulator is on it.
int64_t clock_steady(void);

// The present moment, for a chunk.
otsc_stamp clock_stamp(void);

#endif

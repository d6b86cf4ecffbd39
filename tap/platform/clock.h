// The steady clock for waiting, the wall clock for records, and the calendar.
//
// time_t stays in the platform's own files, where it has 64 bits on 32-bit systems too.
#ifndef OTSCOPE_PLATFORM_CLOCK_H
#define OTSCOPE_PLATFORM_CLOCK_H

#include "core/base/chunk.h"
#include "core/base/text.h"

#include <time.h>

// Nanoseconds that never step. Every `now` and deadline of a port, loop or simulator is on it.
int64_t clock_steady(void);
// The present moment, for a chunk.
otsc_stamp clock_stamp(void);

typedef enum { ZONE_UTC, ZONE_LOCAL } time_zone;

// Between seconds since 1970 and a date. A date's fields may be out of range, as for mktime.
struct tm date_of_seconds(int64_t seconds, time_zone zone);
int64_t seconds_of_date(struct tm date, time_zone zone);
// Adds what the local zone is called at that time: "CEST", or "W. Europe Daylight Time".
void add_zone_name(otsc_text *text, int64_t seconds);

#endif

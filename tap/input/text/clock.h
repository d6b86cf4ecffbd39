// Dates and times as logs write them.
#ifndef OTSCOPE_INPUT_TEXT_CLOCK_H
#define OTSCOPE_INPUT_TEXT_CLOCK_H

#include "input/context.h"

typedef struct {
    int date[3];     // as written
    char date_mark;  // between them; NUL if there is no date
    bool year_first; // also of a date with the month's name; its year is 0 if it has none
    bool has_time;
    bool has_zone;
    int zone_minutes;
    int hour;
    int minute;
    int second;
    int64_t fraction_ns;
    size_t fraction_digits;
} written_time;

// Reads a date, a time of day, or both. Returns the number of characters; 0 if there is neither.
size_t written_time_scan(const char *at, written_time *time);
// How coarse its clock is; 0 if it is fine enough for a latency.
int64_t written_time_resolution(const written_time *time);

// What earlier lines have shown. Start with all zero.
typedef struct {
    bool order_known;
    bool day_first;
    bool order_told;
    int days_passed; // in a log with no dates
    int last_hour;
    int last_month; // in a log with no years
    int years_passed;
    int64_t last_ns;
    bool counts_steps;   // each time is that since the line before
    int64_t cached_hour; // its start as if in UTC, plus one
    int64_t cached_seconds;
} log_clock;

// A time with no zone is local, and one with no date is on the second of January 1970.
int64_t log_clock_time(log_clock *self, const written_time *time, input_context *in, uint64_t line);

// Reads a count of ticks such as "-0.25", "1,5" or "1.2E-03", which fills the text.
// `ticks_a_second` is a power of ten.
bool ticks_parse(const char *text, int64_t ticks_a_second, int64_t *ns);

#endif

// The clocks and the calendar on POSIX.
#include "platform/clock.h"

static int64_t read_clock(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * OTSC_NS_PER_S + now.tv_nsec;
}

int64_t clock_steady(void) { return read_clock(CLOCK_MONOTONIC); }

otsc_stamp clock_stamp(void) { return (otsc_stamp){.time_ns = read_clock(CLOCK_REALTIME)}; }

struct tm date_of_seconds(int64_t seconds, time_zone zone) {
    const time_t when = (time_t)seconds;
    struct tm date = {0};
    (zone == ZONE_UTC ? gmtime_r : localtime_r)(&when, &date);
    return date;
}

int64_t seconds_of_date(struct tm date, time_zone zone) {
    return zone == ZONE_UTC ? timegm(&date) : mktime(&date);
}

void add_zone_name(otsc_text *text, int64_t seconds) {
    const char *name = date_of_seconds(seconds, ZONE_LOCAL).tm_zone;
    otsc_text_add(text, name != NULL ? name : "");
}

// The clocks and the calendar in a browser. wasi-libc knows no time zone, so the page is asked.
#include "platform/clock.h"

#include "platform/browser/host.h"

#include <stdio.h>
#include <stdlib.h>

int64_t clock_steady(void) { return (int64_t)(host_milliseconds() * 1000) * 1000; }

otsc_stamp clock_stamp(void) { return (otsc_stamp){.time_ns = clock_steady()}; }

static int64_t offset_at(int64_t seconds, time_zone zone) {
    return zone == ZONE_UTC ? 0 : host_zone_offset((double)seconds);
}

struct tm date_of_seconds(int64_t seconds, time_zone zone) {
    const time_t when = (time_t)(seconds + offset_at(seconds, zone));
    struct tm date = {0};
    gmtime_r(&when, &date);
    return date;
}

int64_t seconds_of_date(struct tm date, time_zone zone) {
    const int64_t as_utc = timegm(&date);
    return as_utc - offset_at(as_utc - offset_at(as_utc, zone), zone);
}

void add_zone_name(otsc_text *text, int64_t seconds) {
    const int minutes = (int)(offset_at(seconds, ZONE_LOCAL) / 60);
    char name[32] = "UTC";
    if (minutes != 0) {
        snprintf(name, sizeof name, "UTC%c%02d:%02d", minutes < 0 ? '-' : '+', abs(minutes) / 60,
                 abs(minutes) % 60);
    }
    otsc_text_add(text, name);
}

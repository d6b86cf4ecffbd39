// The clocks and the calendar on Windows, whose C library knows only this year's summer time.
#include "platform/clock.h"

#include "platform/windows/win32.h"

#include <stdlib.h>

enum { TICKS_PER_S = 10000000, NS_PER_TICK = 100, DAY_S = 86400 };

// A FILETIME counts ticks from 1601.
static const int64_t SECONDS_BEFORE_1970 = 11644473600;

static int64_t ticks_since_1970(FILETIME time) {
    const uint64_t ticks = (uint64_t)time.dwHighDateTime << 32 | time.dwLowDateTime;
    return (int64_t)ticks - SECONDS_BEFORE_1970 * TICKS_PER_S;
}

int64_t clock_steady(void) {
    LARGE_INTEGER count;
    LARGE_INTEGER rate;
    QueryPerformanceCounter(&count);
    QueryPerformanceFrequency(&rate);
    return count.QuadPart / rate.QuadPart * OTSC_NS_PER_S +
           count.QuadPart % rate.QuadPart * OTSC_NS_PER_S / rate.QuadPart;
}

otsc_stamp clock_stamp(void) {
    FILETIME now;
    GetSystemTimePreciseAsFileTime(&now);
    return (otsc_stamp){.time_ns = ticks_since_1970(now) * NS_PER_TICK};
}

static SYSTEMTIME parts_of(int64_t seconds) {
    const uint64_t ticks = (uint64_t)(seconds + SECONDS_BEFORE_1970) * TICKS_PER_S;
    SYSTEMTIME parts = {0};
    FileTimeToSystemTime(&(FILETIME){(DWORD)ticks, (DWORD)(ticks >> 32)}, &parts);
    return parts;
}

static int64_t seconds_of(SYSTEMTIME parts) {
    FILETIME time = {0};
    SystemTimeToFileTime(&parts, &time);
    return ticks_since_1970(time) / TICKS_PER_S;
}

static int64_t first_of_month(int64_t year, int month) {
    return seconds_of((SYSTEMTIME){.wYear = (WORD)year, .wMonth = (WORD)month, .wDay = 1});
}

static TIME_ZONE_INFORMATION rules_of(WORD year) {
    static _Thread_local TIME_ZONE_INFORMATION rules;
    static _Thread_local WORD known_year;
    if (year != known_year && !GetTimeZoneInformationForYear(year, NULL, &rules)) {
        GetTimeZoneInformation(&rules);
    }
    known_year = year;
    return rules;
}

struct tm date_of_seconds(int64_t seconds, time_zone zone) {
    const SYSTEMTIME utc = parts_of(seconds);
    SYSTEMTIME parts = utc;
    bool is_summer = false;
    if (zone == ZONE_LOCAL) {
        TIME_ZONE_INFORMATION rules = rules_of(utc.wYear);
        SystemTimeToTzSpecificLocalTime(&rules, &utc, &parts);
        is_summer = (seconds - seconds_of(parts)) / 60 != rules.Bias + rules.StandardBias;
    }
    return (struct tm){
        .tm_year = parts.wYear - 1900,
        .tm_mon = parts.wMonth - 1,
        .tm_mday = parts.wDay,
        .tm_hour = parts.wHour,
        .tm_min = parts.wMinute,
        .tm_sec = parts.wSecond,
        .tm_wday = parts.wDayOfWeek,
        .tm_yday = (int)((seconds_of(parts) - first_of_month(parts.wYear, 1)) / DAY_S),
        .tm_isdst = is_summer,
    };
}

int64_t seconds_of_date(struct tm date, time_zone zone) {
    const int64_t months = (date.tm_year + INT64_C(1900)) * 12 + date.tm_mon;
    const int64_t as_utc = first_of_month(months / 12, (int)(months % 12) + 1) +
                           (date.tm_mday - INT64_C(1)) * DAY_S +
                           (date.tm_hour * INT64_C(60) + date.tm_min) * 60 + date.tm_sec;
    if (zone == ZONE_UTC) {
        return as_utc;
    }
    SYSTEMTIME local = parts_of(as_utc);
    SYSTEMTIME utc = local;
    TIME_ZONE_INFORMATION rules = rules_of(local.wYear);
    TzSpecificLocalTimeToSystemTime(&rules, &local, &utc);
    return seconds_of(utc);
}

// strftime's would be in the system's code page.
void add_zone_name(otsc_text *text, int64_t seconds) {
    const TIME_ZONE_INFORMATION rules = rules_of(parts_of(seconds).wYear);
    const bool is_summer = date_of_seconds(seconds, ZONE_LOCAL).tm_isdst > 0;
    char *name = narrowed(is_summer ? rules.DaylightName : rules.StandardName);
    otsc_text_add(text, name);
    free(name);
}

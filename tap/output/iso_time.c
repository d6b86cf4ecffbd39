// Reads ISO 8601 dates and times.
#include "output/iso_time.h"

#include <string.h>

#include "platform/clock.h"

enum { EPOCH_DIGITS_LEAST = 9, EPOCH_DIGITS_MOST = 10 };

static const char DIGITS[] = "0123456789";

static bool skip(const char **at, const char *any) {
    const bool found = **at != '\0' && strchr(any, **at) != NULL;
    *at += found;
    return found;
}

static bool read_digits(const char **at, size_t count, int most, int *value) {
    if (strspn(*at, DIGITS) < count) {
        return false;
    }
    for (*value = 0; count > 0; count--) {
        *value = *value * 10 + (*(*at)++ - '0');
    }
    return *value <= most;
}

// Two digits that may be left out, after a colon that may be too.
static bool read_sixtieths(const char **at, int most, int *value) {
    return (!skip(at, ":") && strspn(*at, DIGITS) == 0) || read_digits(at, 2, most, value);
}

static int64_t read_fraction(const char **at) {
    int64_t ns = 0;
    if (**at != '\0' && strspn(*at + 1, DIGITS) > 0 && skip(at, ".,")) {
        for (int64_t unit = OTSC_NS_PER_S / 10; **at >= '0' && **at <= '9'; unit /= 10) {
            ns += unit * (*(*at)++ - '0');
        }
    }
    return ns;
}

static bool read_date(const char **at, struct tm *date) {
    if (!read_digits(at, 4, 9999, &date->tm_year)) {
        return false;
    }
    const bool dashes = skip(at, "-");
    if (!read_digits(at, 2, 12, &date->tm_mon) || skip(at, "-") != dashes ||
        !read_digits(at, 2, 31, &date->tm_mday) || date->tm_mon-- == 0) {
        return false;
    }
    date->tm_year -= 1900;
    return date_of_seconds(seconds_of_date(*date, ZONE_UTC), ZONE_UTC).tm_mday == date->tm_mday;
}

static bool read_time(const char **at, struct tm *date, int64_t *fraction_ns) {
    if (!read_digits(at, 2, 24, &date->tm_hour) || !read_sixtieths(at, 59, &date->tm_min)) {
        return false;
    }
    const char *seconds = *at;
    if (!read_sixtieths(at, 60, &date->tm_sec)) {
        return false;
    }
    *fraction_ns = *at != seconds ? read_fraction(at) : 0;
    return date->tm_hour < 24 || date->tm_min + date->tm_sec + *fraction_ns == 0;
}

static bool read_zone(const char **at, struct tm date, int64_t *seconds) {
    *at += strspn(*at, " ");
    const int64_t sign = **at == '-' ? -1 : 1;
    int hours = 0;
    int minutes = 0;
    if (**at == '\0') {
        *seconds = seconds_of_date(date, ZONE_LOCAL);
        return true;
    }
    if (strcmp(*at, "UTC") == 0) {
        *at += 3;
    } else if (!skip(at, "Zz") && !(skip(at, "+-") && read_digits(at, 2, 23, &hours) &&
                                    read_sixtieths(at, 59, &minutes))) {
        return false;
    }
    *seconds = seconds_of_date(date, ZONE_UTC) - sign * 60 * (60 * hours + minutes);
    return true;
}

bool parse_iso_time(const char *text, int64_t *time_ns) {
    const char *at = text + strspn(text, " ");
    const size_t digits = strspn(at, DIGITS);
    struct tm date = {.tm_isdst = -1};
    int64_t seconds = 0;
    int64_t fraction_ns = 0;
    if (digits >= EPOCH_DIGITS_LEAST && digits <= EPOCH_DIGITS_MOST) {
        for (size_t i = 0; i < digits; i++) {
            seconds = seconds * 10 + (*at++ - '0');
        }
        fraction_ns = read_fraction(&at);
    } else if (!read_date(&at, &date) ||
               (at[0] != '\0' && strspn(at + 1, DIGITS) > 0 && skip(&at, "Tt ") &&
                !read_time(&at, &date, &fraction_ns)) ||
               !read_zone(&at, date, &seconds)) {
        return false;
    }
    // No record lies beyond what 64 bits hold, from 1678 to 2262.
    const int64_t most = INT64_MAX / OTSC_NS_PER_S - 1;
    seconds = seconds > most ? most : seconds;
    *time_ns = (seconds < -most ? -most : seconds) * OTSC_NS_PER_S + fraction_ns;
    return at[strspn(at, " ")] == '\0';
}

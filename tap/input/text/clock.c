// Reads dates and times strictly, so that "21:01:00:00" and "2101-00-00" stay bytes.
#include "input/text/clock.h"

#include "input/text/scan.h"
#include "platform/clock.h"

enum { YEAR_FIRST = 1969, YEAR_OF_EPOCH = 1970, YEAR_LAST = 2099, NS_DIGITS = 9 };

// Reads a number of `fewest` to `most` digits, and passes it.
static bool take_number(const char **at, size_t fewest, size_t most, int *value) {
    size_t count = 0;
    while (count <= most && is_digit((*at)[count])) {
        count++;
    }
    if (count < fewest || count > most) {
        return false;
    }
    *value = (int)digits_value(*at, count, 10);
    *at += count;
    return true;
}

static bool take_char(const char **at, char c) {
    const bool found = **at == c;
    *at += found;
    return found;
}

static bool is_day_and_month(int day, int month) {
    return day >= 1 && day <= 31 && month >= 1 && month <= 12;
}

static const char *scan_date(const char *at, written_time *time) {
    const char *start = at;
    int *date = time->date;
    if (!take_number(&at, 1, 4, &date[0]) || !is_one_of(*at, "-/.")) {
        return NULL;
    }
    time->year_first = at - start == 4;
    const char mark = *at++;
    if (!take_number(&at, 1, 2, &date[1]) || !take_char(&at, mark)) {
        return NULL;
    }
    const char *last = at;
    if (!take_number(&at, 1, 4, &date[2]) || (*at == mark && is_hex(at[1]))) {
        return NULL;
    }
    if (!time->year_first && at - last == 2 && mark != '-') {
        date[2] += 2000;
    }
    const int year = date[time->year_first ? 0 : 2];
    const bool exists =
        time->year_first ? is_day_and_month(date[2], date[1])
                         : is_day_and_month(date[0], date[1]) || is_day_and_month(date[1], date[0]);
    if (!exists || year < YEAR_FIRST || year > YEAR_LAST) {
        return NULL;
    }
    time->date_mark = mark;
    return at;
}

static bool take_month(const char **at, int *month) {
    static const char *const names[] = {"january",   "february", "march",    "april",
                                        "may",       "june",     "july",     "august",
                                        "september", "october",  "november", "december"};
    const size_t length = count_while(*at, is_letter);
    for (int i = 0; i < 12 && length >= 3; i++) {
        if ((length == 3 || length == strlen(names[i])) &&
            starts_with_part(*at, names[i], length)) {
            *month = i + 1;
            *at += length;
            return true;
        }
    }
    return false;
}

static const char *after_joint(const char *at) {
    return is_one_of(*at, "-/") ? at + 1 : skip_blanks(at + (*at == ','));
}

// "Mar  4", "Tue Mar 04 2025", "4 March 2025" and "04-Mar-25". A time must follow it.
static const char *scan_named_date(const char *at, written_time *time) {
    int *date = time->date;
    const size_t letters = count_while(at, is_letter);
    if (letters == 3 && is_among(at, letters, "mon tue wed thu fri sat sun ")) {
        at = after_joint(at + letters);
    }
    const bool month_first = take_month(&at, &date[1]);
    at = month_first ? after_joint(at) : at;
    if (!take_number(&at, 1, 2, &date[2])) {
        return NULL;
    }
    at = month_first ? at : after_joint(at);
    if ((!month_first && !take_month(&at, &date[1])) || !is_day_and_month(date[2], date[1])) {
        return NULL;
    }
    const char *year = after_joint(at);
    const size_t digits = count_while(year, is_digit);
    date[0] = 0;
    if (digits == 4 || (digits == 2 && *at == '-')) {
        date[0] = (int)digits_value(year, digits, 10) + (digits == 2 ? 2000 : 0);
        at = year + digits;
    }
    time->year_first = true;
    time->date_mark = ' ';
    return date[0] == 0 || (date[0] >= YEAR_FIRST && date[0] <= YEAR_LAST) ? at : NULL;
}

static int64_t fraction_ns(const char *digits, size_t count) {
    int64_t ns = 0;
    for (size_t i = 0; i < NS_DIGITS; i++) {
        ns = ns * 10 + (i < count ? digits[i] - '0' : 0);
    }
    return ns;
}

// A comma may as well end a cell, and a colon stand between bytes: these need three digits.
static const char *scan_fraction(const char *at, written_time *time) {
    const size_t count = is_one_of(*at, ".,:") ? count_while(at + 1, is_digit) : 0;
    const bool usual = count == 3 || (*at == ',' && count == 6);
    if (count == 0 || (*at != '.' && (!usual || is_letter(at[1 + count])))) {
        return at;
    }
    time->fraction_digits = count;
    time->fraction_ns = fraction_ns(at + 1, count);
    return at + 1 + count;
}

static const char *scan_zone(const char *at, written_time *time) {
    const char *half = at + (*at == ' ');
    if (is_one_of(*half, "AaPp") && is_one_of(half[1], "Mm") && !is_word_char(half[2])) {
        time->hour = time->hour % 12 + (is_one_of(*half, "Pp") ? 12 : 0);
        return half + 2;
    }
    if (*at == 'Z') {
        time->has_zone = true;
        return at + 1;
    }
    const bool is_utc = is_among(half, count_while(half, is_letter), "utc gmt ");
    const char *sign = is_utc ? half + 3 : half;
    const char *offset = sign + 1;
    int hours = 0;
    int minutes = 0;
    if (!is_one_of(*sign, "+-") || !time->year_first) {
        time->has_zone = is_utc;
        return is_utc ? sign : at;
    }
    if (take_number(&offset, 4, 4, &minutes)) {
        hours = minutes / 100;
    } else if (!take_number(&offset, 2, 2, &hours) || !take_char(&offset, ':') ||
               !take_number(&offset, 2, 2, &minutes)) {
        return at;
    }
    time->has_zone = true;
    time->zone_minutes = (*sign == '-' ? -1 : 1) * (hours * 60 + minutes % 100);
    return offset;
}

// interceptty writes "08:41 12.114204".
static const char *scan_time(const char *at, written_time *time) {
    if (!take_number(&at, 1, 2, &time->hour) || !take_char(&at, ':') ||
        !take_number(&at, 2, 2, &time->minute) ||
        !(take_char(&at, ':') ||
          (strspn(at, " .0123456789") == 10 && at[3] == '.' && take_char(&at, ' '))) ||
        !take_number(&at, 2, 2, &time->second)) {
        return NULL;
    }
    at = scan_zone(scan_fraction(at, time), time);
    const bool bytes_go_on = time->fraction_digits == 0 && *at == ':' && is_hex(at[1]);
    time->has_time = !bytes_go_on && !is_word_char(*at) && time->hour < 24 && time->minute < 60 &&
                     time->second <= 60;
    return time->has_time ? at : NULL;
}

size_t written_time_scan(const char *at, written_time *time) {
    *time = (written_time){0};
    const char *date_end = scan_date(at, time);
    if (date_end == NULL) {
        *time = (written_time){0};
        const char *named = scan_named_date(at, time);
        const char *end =
            named != NULL ? scan_time(skip_blanks(named + is_one_of(*named, ",:")), time) : NULL;
        if (end == NULL) {
            *time = (written_time){0};
            end = scan_time(at, time);
        }
        return end != NULL ? (size_t)(end - at) : 0;
    }
    const char *end = scan_time(skip_blanks(date_end + is_one_of(*date_end, "T_-,")), time);
    if (end == NULL && is_word_char(*date_end)) {
        return 0;
    }
    return (size_t)((end != NULL ? end : date_end) - at);
}

int64_t written_time_resolution(const written_time *time) {
    static const int64_t by_digits[] = {OTSC_NS_PER_S, 100 * OTSC_NS_PER_MS, 10 * OTSC_NS_PER_MS};
    return time->fraction_digits < 3 ? by_digits[time->fraction_digits] : 0;
}

static bool is_day_first(log_clock *self, const written_time *time, input_context *in,
                         uint64_t line) {
    const int *date = time->date;
    if (date[0] > 12 || date[1] > 12) {
        self->order_known = true;
        self->day_first = date[0] > 12;
    }
    if (self->order_known || time->date_mark != '/') {
        return !self->order_known || self->day_first;
    }
    if (date[0] != date[1] && !self->order_told) {
        self->order_told = true;
        context_report(in, INPUT_NOTICE, line,
                       "the date %02d/%02d/%d is taken as month/day; if it is day/month, only the "
                       "dates shown are wrong",
                       date[0], date[1], date[2]);
    }
    return false;
}

static struct tm calendar_hour(log_clock *self, const written_time *time, input_context *in,
                               uint64_t line) {
    enum { DAYS_MAX = 36500 };
    const int *date = time->date;
    struct tm hour = {.tm_hour = time->hour, .tm_isdst = -1};
    if (time->date_mark == '\0') {
        self->days_passed += time->hour < self->last_hour - 12 && self->days_passed < DAYS_MAX;
        self->last_hour = time->hour;
        hour.tm_year = YEAR_OF_EPOCH - 1900;
        hour.tm_mday = 2 + self->days_passed; // the first lies before the epoch in eastern zones
    } else if (time->year_first) {
        // 1972 has a leap day.
        self->years_passed +=
            date[0] == 0 && date[1] < self->last_month - 6 && self->years_passed < 99;
        self->last_month = date[1];
        hour.tm_year = (date[0] != 0 ? date[0] : YEAR_OF_EPOCH + 2 + self->years_passed) - 1900;
        hour.tm_mon = date[1] - 1;
        hour.tm_mday = date[2];
    } else {
        const bool day_first = is_day_first(self, time, in, line);
        hour.tm_year = date[2] - 1900;
        hour.tm_mon = date[day_first ? 1 : 0] - 1;
        hour.tm_mday = date[day_first ? 0 : 1];
    }
    return hour;
}

// Counts years from March, so that a leap day comes last.
static int64_t seconds_as_utc(const struct tm *hour) {
    enum { DAYS_BEFORE_1970 = 719468 };
    const int64_t year = hour->tm_year + 1900 - (hour->tm_mon < 2);
    const int64_t month = (hour->tm_mon + 10) % 12;
    const int64_t days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 +
                         hour->tm_mday - 1 - DAYS_BEFORE_1970;
    return (days * 24 + hour->tm_hour) * 3600;
}

// tio's 24hour-delta gives the time since the stamp before, and so seems to run backwards.
static int64_t with_steps(log_clock *self, const written_time *time, int64_t ns, input_context *in,
                          uint64_t line) {
    const int64_t step =
        (time->hour * 3600 + time->minute * 60 + time->second) * OTSC_NS_PER_S + time->fraction_ns;
    if (!self->counts_steps && time->date_mark == '\0' && step < 60 * OTSC_NS_PER_S &&
        time->fraction_digits > 0 && ns < self->last_ns && self->days_passed == 0) {
        self->counts_steps = true;
        context_report(
            in, INPUT_NOTICE, line,
            "the clock runs backwards, so each time is taken as that since the line before");
    }
    const bool is_step =
        self->counts_steps && time->date_mark == '\0' && self->last_ns < INT64_MAX / 2;
    self->last_ns = is_step ? self->last_ns + step : ns;
    return self->last_ns;
}

int64_t log_clock_time(log_clock *self, const written_time *time, input_context *in,
                       uint64_t line) {
    struct tm hour = calendar_hour(self, time, in, line);
    int64_t seconds = seconds_as_utc(&hour);
    if (time->has_zone) {
        seconds -= (int64_t)time->zone_minutes * 60;
    } else {
        // The C library looks at the zone's file on every call.
        if (self->cached_hour != seconds + 1) {
            self->cached_hour = seconds + 1;
            self->cached_seconds = seconds_of_date(hour, ZONE_LOCAL);
        }
        seconds = self->cached_seconds;
    }
    seconds += (int64_t)time->minute * 60 + time->second;
    return with_steps(self, time, seconds * OTSC_NS_PER_S + time->fraction_ns, in, line);
}

// `digits` times ten to the `exponent`. A double is too coarse for the nanoseconds since 1970.
typedef struct {
    uint64_t digits;
    int64_t exponent;
} decimal;

// Digits with their marks. Of "1.234,5" and "1,234.5" the last mark is the decimal one.
static const char *scan_mantissa(const char *at, decimal *value) {
    int64_t decimals = 0;
    char mark = '\0';
    const char *start = at;
    for (; is_digit(*at) || (is_one_of(*at, ".,") && is_digit(at[1])); at++) {
        if (is_digit(*at)) {
            const bool has_room = value->digits < UINT64_MAX / 10;
            value->digits = has_room ? value->digits * 10 + (uint64_t)(*at - '0') : value->digits;
            value->exponent += !has_room;
            decimals += mark != '\0';
        } else if (*at == mark) {
            return NULL;
        } else {
            mark = *at;
            decimals = 0;
        }
    }
    value->exponent -= decimals;
    return at > start ? at : NULL;
}

// The nearest whole number, or UINT64_MAX for any beyond that.
static uint64_t rounded(decimal value) {
    for (; value.exponent > 0; value.exponent--) {
        value.digits = value.digits < UINT64_MAX / 10 ? value.digits * 10 : UINT64_MAX;
    }
    for (; value.exponent < 0; value.exponent++) {
        value.digits = value.digits / 10 + (value.exponent == -1 && value.digits % 10 >= 5);
    }
    return value.digits;
}

bool ticks_parse(const char *text, int64_t ticks_a_second, int64_t *ns) {
    const uint64_t seconds_max = *text == '-' ? UINT64_C(1000000000) : UINT64_C(8000000000);
    decimal value = {.exponent = NS_DIGITS};
    const char *at = scan_mantissa(text + is_one_of(*text, "+-"), &value);
    if (at != NULL && is_one_of(*at, "eE")) {
        const bool shrinks = at[1] == '-';
        int exponent = 0;
        at += 1 + is_one_of(at[1], "+-");
        if (!take_number(&at, 1, 2, &exponent)) {
            return false;
        }
        value.exponent += shrinks ? -exponent : exponent;
    }
    for (; ticks_a_second > 1; ticks_a_second /= 10) {
        value.exponent--;
    }
    const uint64_t whole_ns = rounded(value);
    if (at == NULL || *at != '\0' || whole_ns / OTSC_NS_PER_S >= seconds_max) {
        return false;
    }
    *ns = (*text == '-' ? -1 : 1) * (int64_t)whole_ns;
    return true;
}

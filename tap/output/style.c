// How text for people looks.
#include "output/style.h"

#include "platform/clock.h"

// No capture was made in 1970: such times count from the start of a log, or from midnight.
#define FIRST_REAL_SECOND (INT64_C(365) * 24 * 3600)

ink severity_ink(otsc_severity severity) {
    static const ink INKS[] = {[OTSC_NO_SEVERITY] = INK_PLAIN,
                               [OTSC_NOTE] = INK_NOTE,
                               [OTSC_WARNING] = INK_WARNING,
                               [OTSC_ERROR] = INK_ERROR};
    return INKS[severity];
}

const char *ink_sequence(ink which) {
    static const char *const SEQUENCES[] = {
        [INK_PLAIN] = "\033[0m",      [INK_FAINT] = "\033[0;2m",      [INK_BOLD] = "\033[0;1m",
        [INK_COMMAND] = "\033[0;36m", [INK_REPLY] = "\033[0;32m",     [INK_GOOD] = "\033[0;1;32m",
        [INK_NOTE] = "\033[0;35m",    [INK_WARNING] = "\033[0;1;33m", [INK_ERROR] = "\033[0;1;31m",
    };
    return SEQUENCES[which];
}

void write_inked(writer *out, text_style style, ink which, const char *text) {
    use_ink(out, style, which);
    write_string(out, text);
    use_ink(out, style, INK_PLAIN);
}

void clock_set(wall_clock *clock, int64_t time_ns) {
    const int64_t second = time_ns / OTSC_NS_PER_S - (time_ns % OTSC_NS_PER_S < 0);
    if (second == clock->second && clock->time[0] != '\0') {
        return;
    }
    const bool is_dated = second >= FIRST_REAL_SECOND;
    const struct tm parts = date_of_seconds(second, is_dated ? ZONE_LOCAL : ZONE_UTC);
    clock->second = second;
    clock->date[0] = '\0';
    if (is_dated) {
        strftime(clock->date, sizeof clock->date, "%Y-%m-%d", &parts);
    }
    strftime(clock->time, sizeof clock->time, "%H:%M:%S", &parts);
}

bool is_another_day(int64_t a_ns, int64_t b_ns) {
    if (a_ns == OTSC_NO_TIME || b_ns == OTSC_NO_TIME) {
        return false;
    }
    wall_clock clocks[2] = {{0}, {0}};
    clock_set(&clocks[0], a_ns);
    clock_set(&clocks[1], b_ns);
    return strcmp(clocks[0].date, clocks[1].date) != 0;
}

void write_time_of_day(writer *out, wall_clock *clock, int64_t time_ns) {
    clock_set(clock, time_ns);
    const int64_t fraction = (time_ns % OTSC_NS_PER_S + OTSC_NS_PER_S) % OTSC_NS_PER_S;
    write_chars(out, clock->time, sizeof clock->time - 1);
    write_char(out, '.');
    write_digits(out, (uint64_t)(fraction / OTSC_NS_PER_MS), 3);
}

void write_date_and_time(writer *out, int64_t time_ns) {
    wall_clock clock = {0};
    clock_set(&clock, time_ns);
    write_string(out, clock.date);
    write_spaces(out, clock.date[0] != '\0');
    write_time_of_day(out, &clock, time_ns);
}

void write_time(writer *out, int64_t time_ns, bool with_date) {
    if (with_date) {
        write_date_and_time(out, time_ns);
    } else {
        write_time_of_day(out, &(wall_clock){0}, time_ns);
    }
}

void write_duration(writer *out, int64_t ns, size_t width) {
    static const struct {
        uint64_t ns;
        uint64_t below; // in tenths
        const char *name;
    } UNITS[] = {{OTSC_NS_PER_MS, 9995, " ms"},
                 {OTSC_NS_PER_S, 1200, " s"},
                 {60 * OTSC_NS_PER_S, 995, " min"},
                 {3600 * OTSC_NS_PER_S, 480, " h"},
                 {86400 * OTSC_NS_PER_S, UINT64_MAX, " d"}};
    const uint64_t size = ns > 0 ? (uint64_t)ns : 0;
    size_t unit = 0;
    uint64_t tenths = 0;
    for (;; unit++) {
        tenths = (size + UNITS[unit].ns / 20) / (UNITS[unit].ns / 10);
        if (tenths < UNITS[unit].below) {
            break;
        }
    }
    const bool whole = tenths >= 1000;
    const size_t tail = strlen(UNITS[unit].name) + (whole ? 0 : 2);
    write_aligned(out, (tenths + (whole ? 5 : 0)) / 10, width > tail ? width - tail : 1);
    if (!whole) {
        write_char(out, '.');
        write_char(out, (char)('0' + tenths % 10));
    }
    write_string(out, UNITS[unit].name);
}

void write_grouped(writer *out, uint64_t number) {
    uint64_t scale = 1;
    while (number / scale >= 1000) {
        scale *= 1000;
    }
    write_number(out, number / scale);
    for (scale /= 1000; scale > 0; scale /= 1000) {
        write_char(out, ',');
        write_digits(out, number / scale % 1000, 3);
    }
}

void write_count(writer *out, uint64_t count, const char *one, const char *many) {
    write_grouped(out, count);
    write_char(out, ' ');
    write_string(out, count == 1 ? one : many);
}

void write_times(writer *out, uint64_t count) {
    if (count == 1 || count == 2) {
        write_string(out, count == 1 ? "once" : "twice");
    } else {
        write_count(out, count, "time", "times");
    }
}

void write_finding_line(writer *out, text_style style, otsc_finding finding, const char *text,
                        size_t indent) {
    const otsc_finding_info *about = otsc_finding_about(finding);
    const char *severity = otsc_severity_name(about->severity);
    use_ink(out, style, severity_ink(about->severity));
    write_string(out, severity);
    write_char(out, ' ');
    write_string(out, about->id);
    write_char(out, ':');
    use_ink(out, style, INK_PLAIN);
    write_char(out, ' ');
    write_wrapped(out, text, indent + strlen(severity) + strlen(about->id) + 3, indent,
                  style.width);
    write_char(out, '\n');
}

// Values as the console words and colours them.
#include "console/wording.h"

#include "core/describe.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>

short_words word_number(uint64_t number) {
    char digits[24];
    const int count = snprintf(digits, sizeof digits, "%" PRIu64, number);
    short_words words;
    otsc_text text = otsc_text_over(words.chars, sizeof words.chars);
    for (int i = 0; i < count; i++) {
        if (i > 0 && (count - i) % 3 == 0) {
            otsc_text_char(&text, ',');
        }
        otsc_text_char(&text, digits[i]);
    }
    return words;
}

short_words word_count(uint64_t count, const char *noun) {
    short_words words;
    otsc_text text = otsc_text_over(words.chars, sizeof words.chars);
    otsc_text_format(&text, "%s %s%s", word_number(count).chars, noun, count == 1 ? "" : "s");
    return words;
}

short_words word_duration(int64_t ns) {
    const double ms = (double)ns / (double)OTSC_NS_PER_MS;
    short_words words;
    if (ms < 9999.5) {
        snprintf(words.chars, sizeof words.chars, "%.*f ms", ms < 9.95 ? 1 : 0, ms);
    } else {
        snprintf(words.chars, sizeof words.chars, "%.*f s", ms < 99950 ? 1 : 0, ms / 1000);
    }
    return words;
}

short_words word_time(int64_t time_ns, bool with_date) {
    const int64_t rest = (time_ns % OTSC_NS_PER_S + OTSC_NS_PER_S) % OTSC_NS_PER_S;
    const time_t seconds = (time_t)(time_ns / OTSC_NS_PER_S - (time_ns < 0 && rest > 0 ? 1 : 0));
    struct tm local = {0};
    localtime_r(&seconds, &local);
    short_words words;
    char clock[24];
    if (with_date) {
        char zone[8];
        strftime(clock, sizeof clock, "%F %T", &local);
        strftime(zone, sizeof zone, "%z", &local);
        snprintf(words.chars, sizeof words.chars, "%s.%06d %s", clock, (int)(rest / 1000), zone);
    } else {
        strftime(clock, sizeof clock, "%T", &local);
        snprintf(words.chars, sizeof words.chars, "%s.%03d", clock, (int)(rest / OTSC_NS_PER_MS));
    }
    return words;
}

short_words word_dialects(const otsc_catalog *catalog, otsc_dialect_set dialects) {
    short_words words;
    otsc_text text = otsc_text_over(words.chars, sizeof words.chars);
    otsc_text_dialects(&text, catalog, dialects, "or");
    return words;
}

long_words word_bytes(const uint8_t *bytes, size_t size) {
    long_words words;
    otsc_text text = otsc_text_over(words.chars, sizeof words.chars);
    otsc_text_bytes(&text, bytes, size);
    return words;
}

long_words word_summary(const history_entry *entry) {
    long_words words;
    otsc_text text = otsc_text_over(words.chars, sizeof words.chars);
    if (entry->tag.is_notice) {
        otsc_text_add(&text, entry->notice);
    } else {
        otsc_readings readings;
        otsc_record_readings(&entry->record, &readings);
        otsc_summary_text(&text, &entry->record, &readings);
    }
    return words;
}

long_words word_finding(const otsc_record *record, otsc_finding finding) {
    long_words words;
    otsc_text text = otsc_text_over(words.chars, sizeof words.chars);
    otsc_finding_text(&text, record, finding);
    return words;
}

size_t findings_worst_first(otsc_finding_set set, otsc_finding findings[OTSC_FINDING_COUNT]) {
    size_t count = 0;
    for (otsc_severity severity = OTSC_ERROR; severity != OTSC_NO_SEVERITY; severity--) {
        for (otsc_finding finding = 0; set >> finding != 0; finding++) {
            if (otsc_has_finding(set, finding) &&
                otsc_finding_about(finding)->severity == severity) {
                findings[count++] = finding;
            }
        }
    }
    return count;
}

ink severity_ink(otsc_severity severity) {
    static const ink INKS[] = {INK_PLAIN, INK_NOTE, INK_WARNING, INK_ERROR};
    return INKS[severity];
}

ink direction_ink(otsc_direction direction) {
    static const ink INKS[] = {INK_PLAIN, INK_COMMAND, INK_REPLY};
    return INKS[direction];
}

void pen_severity(pen *line, otsc_severity severity) {
    if (severity == OTSC_ERROR) {
        pen_glyph(line, INK_ERROR, GLYPH_CROSS);
    } else {
        pen_text(line, severity_ink(severity), severity == OTSC_WARNING ? "!" : "i");
    }
    pen_skip(line, 1);
}

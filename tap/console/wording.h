// Values as the console words and colours them. Each text is returned by value.
#ifndef OTSCOPE_CONSOLE_WORDING_H
#define OTSCOPE_CONSOLE_WORDING_H

#include "console/canvas.h"
#include "console/history.h"

typedef struct {
    char chars[64];
} short_words;

typedef struct {
    char chars[OTSC_TEXT_MAX];
} long_words;

// "1,204"
short_words word_number(uint64_t number);
// "1 frame", "1,204 frames"
short_words word_count(uint64_t count, const char *noun);
// "0.4 ms", "27 ms", "12.5 s"
short_words word_duration(int64_t ns);
// Local time: "14:03:07.250", or with the date "2024-05-17 14:03:07.250000 +0200".
short_words word_time(int64_t time_ns, bool with_date);
// "qx", "iiyama or pd"
short_words word_dialects(const otsc_catalog *catalog, otsc_dialect_set dialects);

long_words word_bytes(const uint8_t *bytes, size_t size);
// The record's summary, or the notice.
long_words word_summary(const history_entry *entry);
long_words word_finding(const otsc_record *record, otsc_finding finding);

// Returns how many there are.
size_t findings_worst_first(otsc_finding_set set, otsc_finding findings[OTSC_FINDING_COUNT]);

ink severity_ink(otsc_severity severity);
ink direction_ink(otsc_direction direction);
// A sign and a space, which tell the severity where there is no colour.
void pen_severity(pen *line, otsc_severity severity);

#endif

// The texts of the printed output, in forms that a pen can take. Short ones are returned by value.
#ifndef OTSCOPE_CONSOLE_WORDING_H
#define OTSCOPE_CONSOLE_WORDING_H

#include "console/canvas.h"
#include "console/history.h"
#include "output/wording.h"

enum { YEAR_WIDTH = 5 }; // "2024-", which a narrow column leaves out

typedef struct {
    char chars[160];
} short_words;

// What a writer to memory holds. The writer is freed.
short_words words_written(writer *out);

// "1,204"
short_words word_number(uint64_t number);
// "1 frame", "1,204 frames"
short_words word_count(uint64_t count, const char *noun);
short_words word_duration(int64_t ns);
short_words word_time(int64_t time_ns, bool with_date);

const char *say_bytes(phrase *room, const uint8_t *bytes, size_t size);
// The record's summary, or the notice.
const char *say_entry(phrase *room, const history_entry *entry);

ink direction_ink(otsc_direction direction);
// For its summary: a refusal must not have the colour of a good reply.
ink entry_ink(const history_entry *entry);
// A sign and a space, which tell the severity where there is no colour.
void pen_severity(pen *line, otsc_severity severity);

#endif

// How text for people looks: colours, the width of lines, times and waits.
#ifndef OTSCOPE_OUTPUT_STYLE_H
#define OTSCOPE_OUTPUT_STYLE_H

#include "base/writer.h"
#include "core/track/record.h"

typedef enum {
    INK_PLAIN,
    INK_FAINT,
    INK_BOLD,
    INK_COMMAND,
    INK_REPLY,
    INK_GOOD,
    INK_NOTE,
    INK_WARNING,
    INK_ERROR,
} ink;

typedef struct {
    bool color;
    size_t width; // at which prose is wrapped; NO_WRAPPING keeps each finding on a line for grep
} text_style;

#define NO_WRAPPING (SIZE_MAX / 2)

ink severity_ink(otsc_severity severity);
const char *ink_sequence(ink which);

static inline void use_ink(writer *out, text_style style, ink which) {
    if (style.color) {
        write_string(out, ink_sequence(which));
    }
}

void write_inked(writer *out, text_style style, ink which, const char *text);

// Converts to local time once a second. All zero is ready for use.
typedef struct {
    int64_t second;
    char time[9];  // "22:13:20"
    char date[11]; // "2023-11-14"; empty for a clock that counts from the start of a log
} wall_clock;

enum { TIME_WIDTH = 12, DATE_WIDTH = 10 };

void clock_set(wall_clock *clock, int64_t time_ns);
// False if either is OTSC_NO_TIME.
bool is_another_day(int64_t a_ns, int64_t b_ns);
// "22:13:20.023"
void write_time_of_day(writer *out, wall_clock *clock, int64_t time_ns);
// "2023-11-14 22:13:20.023"
void write_date_and_time(writer *out, int64_t time_ns);
// One or the other.
void write_time(writer *out, int64_t time_ns, bool with_date);
// "20.0 ms", "512 ms", "1.5 s", "3.2 h"; right-aligned in `width` columns.
void write_duration(writer *out, int64_t ns, size_t width);
// "1 frame", "1,024 frames"
void write_count(writer *out, uint64_t count, const char *one, const char *many);
// "once", "twice", "3 times"
void write_times(writer *out, uint64_t count);
// "1,024"
void write_grouped(writer *out, uint64_t number);

// "warning no-reply: ...", wrapped, and a newline. The line so far has `indent` characters.
void write_finding_line(writer *out, text_style style, otsc_finding finding, const char *text,
                        size_t indent);

#endif

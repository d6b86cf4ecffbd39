// The logs that we know, each described by the patterns of its lines.
#ifndef OTSCOPE_INPUT_TEXT_FORMATS_H
#define OTSCOPE_INPUT_TEXT_FORMATS_H

#include "input/text/clock.h"

typedef enum {
    LINE_DATA,       // sets what it captured, and its bytes follow, here or on the next lines
    LINE_OF_LOG,     // only tells the tool; the reader of debug logs takes it
    LINE_REMARK,     // the tool's own words
    LINE_NEW_LINK,   // what follows is of another connection
    LINE_NODE,       // names the sender on a lane
    LINE_NOTICE,     // worth telling, in the words of `message`
    LINE_UNREADABLE, // the file cannot be read, for the cause in `message`
} line_role;

// In a pattern, a space stands for one or more blanks, and these capture or pass:
//     %T  a date and time      %D  '>' or '<'       %C  a channel's name      %N  digits
//     %L  a count of bytes     %0 %1  that lane     %X  two hex digits        %?  one character
//     %B  the rest, as bytes   %R  the rest         %*  anything up to the next character
//     %U  a date and time to the microsecond        %S  the channel's name runs up to a colon
typedef struct {
    const char *pattern;
    line_role role;
    bool identifies; // no other text has such a line
    const char *message;
} line_rule;

enum { LINE_RULES_MAX = 8 };

typedef struct {
    const char *name;
    line_rule rules[LINE_RULES_MAX]; // the first that matches counts
    otsc_link_traits traits;
    bool micro_in_nano; // nine digits of fraction may count microseconds
    bool indents_lane;  // the second side's lines are indented
    bool is_refused;    // known only so that we can say what to do instead
    bool is_debug_log;  // its bytes are found as those of any debug log are
    bool has_port_a_wire;
    bool shows_letters; // each byte has its character after it, in brackets
} log_format;

// The last has no name.
extern const log_format log_formats[];

typedef struct {
    const char *text;
    size_t length;
} captured_text;

typedef struct {
    written_time time;
    int lane;      // or -1
    int64_t count; // or -1
    captured_text channel;
    const char *byte;
    const char *bytes;
    const char *rest;
    // Many patterns start with a time, which is scanned once. Clear this for each new line.
    captured_text scanned;
    written_time scanned_time;
} line_captures;

bool pattern_match(const char *pattern, const char *line, line_captures *captures);

#endif

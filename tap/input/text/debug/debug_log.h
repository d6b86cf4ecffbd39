// The reader of programs' debug logs, in any layout.
//
// It learns from the lines that hold frames where the bytes stand, and reads all lines with the
// same label in that way. A line that later ones may explain waits for them, in a bounded queue.
#ifndef OTSCOPE_INPUT_TEXT_DEBUG_DEBUG_LOG_H
#define OTSCOPE_INPUT_TEXT_DEBUG_DEBUG_LOG_H

#include "input/text/notation.h"

// A line waits for no more lines and bytes than this.
enum { DEBUG_LOG_LINES_HELD = 4096, DEBUG_LOG_BYTES_HELD = 1024 * 1024 };

// As line_reader has it.
typedef struct {
    char *text;
    uint64_t number;
    bool was_cleaned;
} text_line;

typedef enum {
    OWNER_NONE,
    OWNER_SHARED, // a tool's rules apply to the line, and so do its layouts
    OWNER_TOOL,
} line_owner;

typedef struct debug_log debug_log;

debug_log *debug_log_new(number_base base);
void debug_log_free(debug_log *self);

// Learns from the next line of the file, unless it is of a tool that has its own rules. True if the
// line need not wait; else it keeps a copy, unless the line cannot matter.
bool debug_log_put(debug_log *self, const text_line *line, line_owner owner);
// Gives the first line that waits no longer, if there is one. Its text lasts until the next call.
bool debug_log_release(debug_log *self, bool file_has_ended, text_line *line);

// For a dump within a log: gives the transcript the time and side of a heading just above it.
bool debug_log_follow_heading(debug_log *self, transcript *to);

// Takes the line that need not wait, or was released. False if it has left the line to `free_text`.
bool debug_log_take(debug_log *self, const text_line *line, notation *free_text, transcript *to);

#endif

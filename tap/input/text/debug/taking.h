// One field of a log line on its way to the transcript.
#ifndef OTSCOPE_INPUT_TEXT_DEBUG_TAKING_H
#define OTSCOPE_INPUT_TEXT_DEBUG_TAKING_H

#include "input/text/debug/fields.h"
#include "input/text/transcript.h"

enum { COMMAND_LANE, REPLY_LANE };
// Bytes follow their heading within so many lines.
enum { HEADING_LINES_MAX = 3 };

// What the lines before have left. Start with all zero.
typedef struct {
    label heading; // the last line without bytes, which may give the next its time and side
    uint64_t heading_line;
    uint64_t last_text; // the hash of the last line with bytes, unless that was a double
    // The different times of its lines with bytes, until one is later than the one before.
    size_t times;
    int64_t first_time;
    int64_t last_time;
    bool runs_forwards;
    bool has_doubles;
    bool told_of_others;
    bool told_of_letters;
    bool told_of_names;
    bool told_of_growth;
} log_traffic;

typedef struct {
    log_traffic *self;
    layouts *known;
    const line_fields *line;
    const line_field *field;
    transcript *to;
    side_word side;
    const uint8_t *bytes;
    size_t size;
} taking;

// Whether the label says that the bytes were sent, and does not only quote them.
static inline bool is_sent_aloud(const taking *now) {
    return now->side.side == SIDE_OUT && now->side.strength >= WORD_NOUN &&
           (now->field->place.hints & (HINT_FAULT | HINT_TIMEOUT)) == 0;
}

#endif

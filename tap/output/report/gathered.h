// What the report keeps of a conversation, and how much.
#ifndef OTSCOPE_OUTPUT_REPORT_GATHERED_H
#define OTSCOPE_OUTPUT_REPORT_GATHERED_H

#include "output/report/report.h"

enum {
    SLICES = 256, // of the time axis
    WAIT_ROWS = 120,
    WAIT_ROWS_IN_A_DECADE = 20, // from 0.1 ms
    STORIES_MAX = 1024,
    COMMAND_KINDS_MAX = 96,
    CHANGES_MAX = 40,
    EXAMPLES_MAX = 5, // of each finding
    HEAD_RECORDS = 500,
    TAIL_RECORDS = 50,
    CONTEXT_RECORDS = 3, // on either side of an example
};

// The topics that a timeline follows.
enum { FIRST_TRACK = OTSC_TOPIC_POWER, TRACKS = OTSC_TOPIC_INPUT - FIRST_TRACK + 1 };

// Slices widen, two into one, whenever a record falls beyond the last.
typedef struct {
    bool started;
    bool timed; // else places are record numbers
    int64_t origin;
    uint64_t extent; // the furthest place, from the origin
    unsigned shift;  // a slice is 2^shift places wide
} time_axis;

typedef enum { MARK_COMMAND, MARK_REPLY, MARK_NOTE, MARK_WARNING, MARK_ERROR, MARK_KINDS } mark;

typedef struct {
    size_t count;
    bool overflowed;
    uint64_t known_until; // if it has
    otsc_known_value last;
    struct {
        uint64_t place;
        char *text;
    } changes[CHANGES_MAX];
} state_track;

typedef struct {
    const otsc_command *command; // NULL where it is not known, or the dialects differ on it
    uint8_t code;
    uint8_t item;
    bool has_item;
    uint64_t sent;
    uint64_t damaged; // of those; no answer is owed to them
    uint64_t accepted;
    uint64_t refused;
    uint64_t timed_out;
} command_tally;

// Of one display.
typedef struct {
    uint8_t marks[SLICES]; // a bit for each mark
    state_track tracks[TRACKS];
    command_tally *commands;
    size_t command_count;
    uint64_t other_commands; // sent after COMMAND_KINDS_MAX kinds
} story;

// A record that outlives its callback.
typedef struct {
    otsc_record record;
    const char *address;
    uint64_t omitted; // records between the row before and this one
    uint8_t bytes[OTSC_PIECE_MAX];
} kept_record;

struct report {
    time_axis axis;
    uint8_t marks[SLICES];            // of what belongs to no display
    uint8_t waits[WAIT_ROWS][SLICES]; // 1 where an answer fell
    story *stories[STORIES_MAX];      // by the index of the display's tally

    size_t example_counts[OTSC_FINDING_COUNT];
    kept_record examples[OTSC_FINDING_COUNT][EXAMPLES_MAX];

    uint64_t seen;
    uint64_t dealt_with; // records that are in `rows`, or left out for good
    uint64_t keep_until;
    kept_record recent[TAIL_RECORDS];
    kept_record **rows; // of the conversation
    size_t shown;
};

// Deals with all the records so far, of which only the last `count` get a row.
void keep_recent(report *self, size_t count);

#endif

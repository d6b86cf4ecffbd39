// Dumps whose lines start with an offset: xxd, hexdump, od, and Wireshark's Follow Stream.
#ifndef OTSCOPE_INPUT_TEXT_DUMP_H
#define OTSCOPE_INPUT_TEXT_DUMP_H

#include "input/text/columns.h"
#include "input/text/transcript.h"

// The bytes that the '*' lines of one file may stand for.
enum { DUMP_FOLDED_MAX = 16 * 1024 * 1024, DUMP_RADIXES = 3 };

typedef struct {
    bool started;
    uint64_t offsets[DUMP_RADIXES]; // of its last line, in each radix
    hex_columns last;
    otsc_stamp stamp;
    bool last_is_held; // its last word may be padded, which only the next offset tells
    bool folded;
} dump_side;

// Start with all zero.
typedef struct {
    bool forced;      // the user says that it is a dump
    const char *tool; // that writes such lines; NULL before the first
    size_t offset_digits;
    size_t indent;      // of its first line; Follow Stream indents the other side
    unsigned ruled_out; // a bit for each radix that the offsets contradict
    size_t likely_radix;
    group_style style;
    bool order_known;
    uint8_t lane;
    uint64_t unfolded;
    dump_side sides[OTSC_LANES];
} dump;

// Whether the line starts as a dump's first lines do.
bool dump_may_open(const char *line);
// False if the line is not of a dump. Unless the transcript's lane is given, the indent tells it.
bool dump_line(dump *self, transcript *to, const char *line, bool lane_is_given);
// Feeds what is held back. Another dump may follow.
void dump_finish(dump *self, transcript *to);

#endif

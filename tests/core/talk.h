// Plays a scripted conversation to the analyzer and keeps its records as text.
//
// Steps are set apart by '|' and lie 20 ms apart:
//     > A6 01 ...     bytes from the controller; '<' from the display
//     > 18: 02        a right frame with this code and data; "> 7@18: 02" is for monitor 7
//     > "A601"        text
//     >! 55           bytes with a line error
//     wait 0.7        seconds
//     gap > 9         and likewise: break, refused, reset, closed, unplugged, replugged, settle
//     reconnect       a new link to the same address
#ifndef OTSCOPE_TESTS_CORE_TALK_H
#define OTSCOPE_TESTS_CORE_TALK_H

#include "session/session.h"
#include "support/unit.h"

enum { TALK_RECORDS_MAX = 400 };

typedef struct {
    const char *dialect; // NULL for auto
    otsc_link_traits traits;
    bool no_clock;
    size_t chunk_size; // 0 leaves each step whole
} talk_options;

typedef struct {
    otsc_record record; // without its bytes and link
    char summary[OTSC_TEXT_MAX];
    char finding_texts[OTSC_TEXT_MAX];
    char mend[3 * OTSC_FRAME_MAX];
} heard;

typedef struct {
    heard records[TALK_RECORDS_MAX];
    size_t count;
    char findings[OTSC_TEXT_MAX]; // "1:checksum 2:refused"
    session *analysis;
} talk;

// A TCP connection that was seen from its start.
talk_options clean_connection(void);

// The result lasts until the next call.
const talk *play_with(talk_options options, const char *script);
const talk *play(const char *script);

// "iiyama or pd": what the display with this index is taken to be; "" for an unknown family.
const char *display_dialects(const talk *played, size_t display);
const char *controller_dialects(const talk *played, size_t display);

void assert_contains(const char *text, const char *part);

#define assert_findings(script, expected) assert_string_equal(play(script)->findings, expected)

#endif

// What the traffic has told about a display. It outlives any one connection.
#ifndef OTSC_CORE_TRACK_DISPLAY_H
#define OTSC_CORE_TRACK_DISPLAY_H

#include "core/track/dialect_score.h"

enum {
    OTSC_READBACKS_MAX = 16,
    OTSC_READBACK_DATA_MAX = 8,
};

// An acknowledged Set that the next report should bear out.
typedef struct {
    uint64_t n; // the Set's record
    uint8_t code;
    uint8_t page;
    uint8_t topic; // an otsc_topic
    uint8_t size;
    uint8_t data[OTSC_READBACK_DATA_MAX];
} otsc_readback;

// The last report, or acknowledged Set, on a topic.
typedef struct {
    otsc_frame frame;          // its kind is OTSC_NO_DIRECTION while nothing is known
    otsc_dialect_set dialects; // those in which it is on that topic
} otsc_known_value;

struct otsc_address;

typedef struct otsc_display {
    struct otsc_display *next; // at the same address
    struct otsc_address *address;
    void *owner; // the caller's; the core never looks at it
    uint8_t monitor;
    bool has_answered;
    uint8_t readback_count;
    otsc_dialect_score controller; // from the commands sent to it
    otsc_dialect_score own;        // from its replies
    otsc_code_tally tally;
    uint64_t unanswered_n; // a command that was still unanswered when its connection ended
    otsc_frame unanswered;
    otsc_readback readbacks[OTSC_READBACKS_MAX];
    otsc_known_value state[OTSC_TOPIC_COUNT];
} otsc_display;

// A host or serial line, with the displays behind it. All zero is "nothing seen".
typedef struct otsc_address {
    const char *name; // the caller's: "192.0.2.7" or "/dev/ttyUSB0"
    otsc_display *displays;
    uint64_t disturbed_at; // the last record that may have changed settings unseen
    uint8_t answering;     // a monitor id that has answered, or 0
    bool told_off;         // the last power command said "off"
} otsc_address;

// The dialects that its replies allow: all before any evidence, none for a family that we lack.
otsc_dialect_set otsc_display_dialects(const otsc_display *display, const otsc_catalog *catalog);
otsc_dialect_set otsc_controller_dialects(const otsc_display *display, const otsc_catalog *catalog);

// Adds the last known value ("On", "HDMI 2", "77%") and returns true, if there is one.
bool otsc_display_state_text(otsc_text *text, const otsc_display *display,
                             const otsc_catalog *catalog, otsc_topic topic);

// One sentence: "The controller speaks iiyama, but the display speaks qx."
void otsc_display_verdict_text(otsc_text *text, const otsc_display *display,
                               const otsc_catalog *catalog);

#endif

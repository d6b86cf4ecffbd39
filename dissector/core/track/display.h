// What the traffic has told about a display. It outlives any one connection.
#ifndef OTSC_CORE_TRACK_DISPLAY_H
#define OTSC_CORE_TRACK_DISPLAY_H

#include "core/track/dialect_score.h"
#include "core/track/power.h"
#include "core/track/sent.h"

enum {
    OTSC_READBACKS_MAX = 16,
    OTSC_READBACK_DATA_MAX = 8,
};

// An acknowledged Set that the next report should bear out.
typedef struct {
    uint64_t n; // the Set's record
    int64_t time_ns;
    uint8_t code;
    uint8_t page;
    uint8_t topic; // an otsc_topic
    uint8_t framing;
    uint8_t size;
    uint8_t data[OTSC_READBACK_DATA_MAX];
} otsc_readback;

// The last report, or acknowledged Set, on a topic.
typedef struct {
    otsc_frame frame;          // its kind is OTSC_NO_DIRECTION while nothing is known
    otsc_dialect_set dialects; // those in which it is on that topic
} otsc_known_value;

// What the traffic has said of the dialects that are not among a display's candidates.
typedef struct {
    otsc_dialect_set doubted;   // a reply was not theirs
    otsc_dialect_set dismissed; // nor was one with another code, or the model name
    otsc_dialect_set unspoken;  // a Set of the controller's was not theirs
    otsc_dialect_set unlikely;  // it refused one of their commands, or answered a doubtful one
    otsc_dialect_set hinted;    // drafts that the traffic has spoken for
    uint8_t doubted_by;         // the code of the last such reply
    otsc_code_set codes[2];     // of commands and of replies that have been held against them
} otsc_further_dialects;

// Which protocol a display and its controller speak. All zero is "nothing seen".
typedef struct {
    bool answers_a6;
    uint8_t answers_sicp;   // the otsc_framing of its last reply in SICP, or 0
    uint8_t asked_in;       // that of the last command to it
    otsc_dialect_set table; // the SICP dialect that its replies have shown, or 0
} otsc_framings;

struct otsc_address;

typedef struct otsc_display {
    struct otsc_display *next; // at the same address
    struct otsc_address *address;
    void *owner; // the caller's; the core never looks at it
    uint8_t monitor;
    bool has_answered;
    uint8_t readback_count;
    uint8_t late_replies;       // in a row, up to 2
    otsc_dialect_set ruled_out; // by `own` and `tally` together
    otsc_dialect_set settled;   // what `own` allowed when it last left no doubt; 0 before that
    otsc_controller_score controller; // from the commands sent to it
    otsc_dialect_score own;           // from its replies
    otsc_code_tally tally;
    otsc_further_dialects further;
    otsc_framings framings;
    otsc_power power;
    int64_t reply_ns; // how long it took for the last reply whose command is beyond doubt
    otsc_readback limits;
    otsc_sent sent;
    uint64_t unanswered_n; // a command that was still unanswered when its connection ended
    otsc_frame unanswered;
    otsc_readback readbacks[OTSC_READBACKS_MAX];
    otsc_known_value state[OTSC_TOPIC_COUNT];
} otsc_display;

// A host or serial line, with the displays behind it. All zero is "nothing seen".
typedef struct otsc_address {
    const char *name; // the caller's: "192.0.2.7" or "/dev/ttyUSB0"
    otsc_display *displays;
    uint64_t disturbed_at;   // the last record that may have changed settings unseen
    otsc_dialect_set joined; // the further candidates of any of its displays
    uint8_t answering;       // a monitor id that has answered, or 0
    bool answers_broadcasts;
    otsc_framings framings; // of all its displays together
    otsc_power power;       // after broadcasts; it is what a display starts with
} otsc_address;

// NULL if none of that id has been seen there.
otsc_display *otsc_find_display(const otsc_address *address, uint8_t monitor);

// Works `ruled_out` out again, after its replies have told something new.
void otsc_display_reconsider(otsc_display *display, const otsc_catalog *catalog);

// The usual dialects, and those that its traffic has spoken for. `display` may be NULL.
static inline otsc_dialect_set otsc_display_candidates(const otsc_display *display,
                                                       const otsc_catalog *catalog) {
    return display != NULL ? otsc_score_candidates(&display->own, catalog) : catalog->usual;
}

// SICP goes by one name in all its versions, so that one filter finds them. A user's file has its
// own.
static inline otsc_dialect_set otsc_sicp_name(const otsc_catalog *catalog, otsc_dialect_set table) {
    return (table & ~catalog->sicp_old) != 0 ? table : catalog->sicp_new;
}

// The candidates that its replies allow: all before any evidence, none for a family that we lack.
// The findings and the summary both go by this.
static inline otsc_dialect_set otsc_display_dialects(const otsc_display *display,
                                                     const otsc_catalog *catalog) {
    if (display->framings.answers_sicp != 0 && !display->framings.answers_a6) {
        return otsc_sicp_name(catalog, display->framings.table);
    }
    return otsc_score_candidates(&display->own, catalog) & ~display->ruled_out;
}

// The same, but a display of an unknown family, or NULL, might be like any dialect.
static inline otsc_dialect_set otsc_display_allows(const otsc_display *display,
                                                   const otsc_catalog *catalog) {
    const otsc_dialect_set candidates = otsc_display_candidates(display, catalog);
    return display != NULL ? otsc_set_prefer(candidates, ~display->ruled_out) : candidates;
}

// The same for a frame that was judged among more dialects than the display's candidates.
static inline otsc_dialect_set otsc_display_allows_among(const otsc_display *display,
                                                         const otsc_catalog *catalog,
                                                         otsc_dialect_set among) {
    const otsc_dialect_set others = among & ~otsc_display_candidates(display, catalog);
    return otsc_display_allows(display, catalog) |
           (display != NULL ? others & ~display->further.doubted : others);
}

// Every family that its replies have not firmly ruled out, with the drafts and the user's own. A
// frame may be sent to it unasked only if it is harmless in all of them. `display` may be NULL.
otsc_dialect_set otsc_display_could_be(const otsc_display *display, const otsc_catalog *catalog);

// The drafts that its traffic looks like.
otsc_dialect_set otsc_display_drafts(const otsc_display *display);

// It takes more than one odd command to put a controller at odds with its display.
otsc_dialect_set otsc_controller_dialects(const otsc_display *display, const otsc_catalog *catalog);

// The input that it last reported or was set to; NULL if that is not known.
const otsc_choice *otsc_display_input(const otsc_display *display, const otsc_catalog *catalog);

// Adds the last known value ("On", "HDMI 2", "77%") and returns true, if there is one.
bool otsc_display_state_text(otsc_text *text, const otsc_display *display,
                             const otsc_catalog *catalog, otsc_topic topic);

// One sentence: "The controller speaks iiyama, but the display speaks qx."
void otsc_display_verdict_text(otsc_text *text, const otsc_display *display,
                               const otsc_catalog *catalog);

#endif

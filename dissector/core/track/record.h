// What the analyzer puts out. A record holds values; describe.h turns them into text.
//
// A copy stays valid as long as the catalog, but for `piece.bytes` and `link`.
#ifndef OTSC_CORE_TRACK_RECORD_H
#define OTSC_CORE_TRACK_RECORD_H

#include "core/base/finding.h"
#include "core/frame/slips.h"
#include "core/table/decoder.h"
#include "core/track/display.h"

typedef enum { OTSC_RECORD_FRAME, OTSC_RECORD_JUNK, OTSC_RECORD_EVENT } otsc_record_type;

typedef enum {
    OTSC_NO_EVENT,
    OTSC_EVENT_TIMEOUT,
    OTSC_EVENT_CLOSED_UNANSWERED, // the display hung up on a command
    OTSC_EVENT_GAP,
    OTSC_EVENT_BREAK,
    OTSC_EVENT_REFUSED,
    OTSC_EVENT_RESET,
    OTSC_EVENT_UNPLUGGED,
    OTSC_EVENT_REPLUGGED,
} otsc_event;

// What TCP has shown of a command's way to the display.
typedef enum {
    OTSC_DELIVERY_UNKNOWN,
    OTSC_DELIVERY_NO_ACK, // although the capture would show one
    OTSC_DELIVERY_RESENT,
    OTSC_DELIVERY_ACKED,
} otsc_delivery;

// The command that a reply answers, a time-out is about, or a retry or overlap follows.
typedef struct {
    uint64_t n; // 0 if there is none
    otsc_stamp stamp;
    otsc_frame frame; // its kind is OTSC_NO_DIRECTION if the bytes were no readable command
    otsc_dialect_set dialects; // in which it was read
    uint8_t delivery;          // an otsc_delivery
    bool damaged;
    bool in_other_protocol; // it has the warning sicp
    bool faulty;            // it has a finding for its content
} otsc_request;

// What only the texts of findings need. Most is filled in only for the findings that use it.
typedef struct {
    uint32_t amount;                   // bytes lost, the time-out in ms, or the baud rate
    otsc_dialect_set display_dialects; // what the display was known to be
    otsc_dialect_set drafts;           // in which the frame is valid, and that the display could be
    uint32_t reply_ms;                 // how long the display takes to answer; 0 if not known
    uint32_t waited_ms;                // from the request to this record; 0 if not known
    uint8_t answering;                 // a monitor id that does answer, this one if it has; or 0
    uint8_t odd_monitor;               // the display that a broadcast is wrong for, if not for all
    uint8_t power;                     // an otsc_power_state
    bool forced;                       // the user named the dialect
    bool unanswered;                   // with connection-refused: there was no answer at all
    bool at_start;                     // the first bytes of its lane
    bool tcp;
    bool serial;
    bool written;
    bool answers_sicp;        // the display has
    bool telnet;              // a serial server on the link is in Telnet mode
    bool accepted_before;     // the display has done this very command
    const otsc_choice *input; // the display's, or NULL
    otsc_readback limits;     // the last Set that bounded another setting; its `n` is 0 if none
    otsc_readback broken;     // with not-applied
} otsc_circumstances;

typedef enum {
    OTSC_NO_ADVICE,      // none is needed, or no frame is near the bytes
    OTSC_ADVICE_INVALID, // `meant` is what stands there, and is valid in no dialect
    OTSC_ADVICE_OPEN,    // `meant` and `frame` are two of `count` that are equally near
    OTSC_ADVICE_VAGUE,   // `meant` has the right shape, but a part of it is made up
    OTSC_ADVICE_RISKY,
    // From here on it is known what was meant.
    OTSC_ADVICE_NO_TWIN, // no one frame says that in the display's dialect
    OTSC_ADVICE_NEEDS_ID,
    OTSC_ADVICE_WOULD_BE_REFUSED,
    OTSC_ADVICE_MEND, // send `frame`
} otsc_advice_outcome;

// What the gate of advice.h made of a faulty frame.
typedef struct {
    uint8_t outcome; // an otsc_advice_outcome
    uint8_t slip;    // the otsc_slip_kind that leads to `meant`, and its place
    uint8_t at;
    uint8_t count;
    uint8_t vague;   // where it is open: bit 0 for `meant`, bit 1 for `frame`
    uint8_t passed;  // likewise, those that may be sent; with no twin, a bit for each translation
    bool is_foreign; // `meant` is in another dialect than the display's
    bool was_sent;   // the controller has sent `meant` before
    otsc_dialect_set spoken;       // in which to read `meant`
    otsc_dialect_set rival_spoken; // in which to read `frame`, where it is open
    otsc_dialect_set shown;        // the display's
    otsc_frame meant;
    otsc_frame frame;
} otsc_advice;

struct otsc_link;

typedef struct {
    uint64_t n; // from 1
    const otsc_catalog *catalog;
    struct otsc_link *link;
    otsc_display *display; // whom it is to or from; NULL for a broadcast, junk and most events
    otsc_record_type type;
    otsc_event event;
    otsc_direction direction;
    otsc_op op; // OTSC_NO_OP where it is not known, or the readings differ in it
    otsc_finding_set findings;
    uint8_t lane;
    otsc_dialect_set candidates; // in which it was judged
    otsc_dialect_set dialects;   // in which to read the frame
    otsc_dialect_set known;      // those still in question for it; see otsc_record_dialect
    bool is_answer;              // `request` is the command that this reply answers
    int64_t latency_ns;          // of an answer; OTSC_NO_TIME where no clock can tell
    otsc_piece piece; // an event has only the stamp; a time-out also its command's monitor and code
    otsc_request request;
    otsc_circumstances circumstances;
    otsc_advice advice;
} otsc_record;

const char *otsc_record_type_name(otsc_record_type type); // "frame", "junk", "event"
const char *otsc_event_name(otsc_event event);            // "timeout", "gap", ...; or NULL

// The dialect, once one is known; else NULL.
const otsc_dialect *otsc_record_dialect(const otsc_record *record);

// The command in whose light a reply is read, or NULL.
const otsc_frame *otsc_record_question(const otsc_record *record);

// The readings of `piece.frame`: one, unless dialects or a missing request leave several.
// None for junk, events, and frames that end before their code.
void otsc_record_readings(const otsc_record *record, otsc_readings *readings);
// The readings of `request.frame`.
void otsc_request_readings(const otsc_record *record, otsc_readings *readings);
// The setting's name if all the readings agree on it; else NULL.
const char *otsc_readings_name(const otsc_readings *readings);

// The frame that should have been sent. False if none is needed, or none has passed advice.h.
bool otsc_record_mend(const otsc_record *record, otsc_frame *mend);

#endif

// What the analyzer puts out. A record holds values; describe.h turns them into text.
//
// A copy stays valid as long as the catalog, but for `piece.bytes` and `link`.
#ifndef OTSC_CORE_TRACK_RECORD_H
#define OTSC_CORE_TRACK_RECORD_H

#include "core/base/finding.h"
#include "core/frame/piece.h"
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
} otsc_request;

// What only the texts of findings need.
typedef struct {
    uint32_t amount;                   // bytes lost, the time-out in ms, or the baud rate
    otsc_dialect_set display_dialects; // what the display was known to be
    uint8_t answering;                 // another monitor id that does answer, or 0
    bool told_off;
    bool forced;          // the user named the dialect
    bool unanswered;      // with connection-refused: there was no answer at all
    bool at_start;        // the first bytes of its lane
    otsc_readback broken; // with not-applied
} otsc_circumstances;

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
    otsc_dialect_set dialects; // in which to read the frame
    otsc_dialect_set known;    // those still in question for it; see otsc_record_dialect
    bool is_answer;            // `request` is the command that this reply answers
    int64_t latency_ns;        // of an answer; OTSC_NO_TIME where no clock can tell
    otsc_piece piece; // an event has only the stamp; a time-out also its command's monitor and code
    otsc_request request;
    otsc_circumstances circumstances;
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

// The frame that should have been sent: Length and checksum put right, a disguise taken off, or
// the display's own dialect. False if the record needs no mend or none is known.
bool otsc_record_mend(const otsc_record *record, otsc_frame *mend);

#endif

// The doctor's search for displays as a pure state machine: records and time in, probes out.
//
// It does no I/O and reads no clock. The caller sends each probe, feeds both directions to an
// analyzer with the probes on lane 0, and passes every record on.
//
//     search *self = search_new(&limits, catalog, dialects, hooks);
//     search_step step = search_next(self, now);    // again after each step and each record
//     search_hear(self, record, now);
#ifndef OTSCOPE_LIVE_DOCTOR_SEARCH_H
#define OTSCOPE_LIVE_DOCTOR_SEARCH_H

#include "live/doctor/clues.h"
#include "live/doctor/interview.h"

typedef struct {
    uint32_t baud; // at which the displays answer; 0 over TCP, or while none does
    size_t count;
    found_display displays[MONITOR_IDS];
    bool ignores_id;     // one display seems to answer under every id; it is the only one listed
    bool is_complete;    // the search came to its end
    uint8_t damaged_for; // the id that first drew a damaged reply, or 0
    clues heard;
} search_result;

// They tell of each thing as it is found. None may be NULL.
typedef struct {
    void (*answered)(void *context, const found_display *display);
    void (*identified)(void *context, const found_display *display);
    void (*noticed)(void *context, clue which);
    void *context;
} search_hooks;

typedef enum { SEARCH_SEND, SEARCH_WAIT, SEARCH_DONE } search_action;

typedef struct {
    search_action action;
    int64_t until; // of SEARCH_WAIT

    // Of SEARCH_SEND.
    uint32_t baud;
    size_t size;
    uint8_t bytes[OTSC_FRAME_MAX];
    const probe *planned; // NULL for a question that follows up a reply
} search_step;

typedef struct search search;

// The probes are Gets of `dialects`.
search *search_new(const search_limits *limits, const otsc_catalog *catalog,
                   otsc_dialect_set dialects, search_hooks hooks);
void search_free(search *self);

search_step search_next(search *self, int64_t now);
void search_hear(search *self, const otsc_record *record, int64_t now);
// The last probe may not have arrived, as the connection ended.
void search_repeat(search *self);

// Ends the search, and puts its displays in the order of their ids.
void search_finish(search *self);
// It points into the analyzer's displays.
const search_result *search_outcome(const search *self);

#endif

// The order in which the doctor tries baud rates and monitor ids, likely ones first.
#ifndef OTSCOPE_LIVE_DOCTOR_PLAN_H
#define OTSCOPE_LIVE_DOCTOR_PLAN_H

#include "core/base/chunk.h"
#include "core/frame/frame.h"

enum {
    MONITOR_IDS = 256,
    // The manuals allow the next command 500 ms after one that got no reply.
    DOCTOR_MANUAL_PACE_MS = OTSC_TIMEOUT_MS + 10,
    // Only one of 255 probes is for any one display, and replies carry their id, so the sweep goes
    // faster than that: as slowly as lets it end in about half a minute.
    DOCTOR_PACE_MS = 120,
    // The longest that public drivers wait for a display.
    DOCTOR_PATIENCE_MS = 3000,
    DOCTOR_CAREFUL_IDS = 12,
};

typedef struct {
    bool serial;
    uint32_t baud;           // the only rate to try, or 0
    bool has_named;          // only the ids in `named` are to be tried
    bool named[MONITOR_IDS]; // by monitor id
    int64_t pace_ns;         // between the probes of a sweep, and after each reply
    int64_t patience_ns;     // the longest that a display may take
} search_limits;

typedef enum {
    STAGE_LIKELY,  // a few ids, at the manuals' pace
    STAGE_SWEEP,   // every id
    STAGE_CAREFUL, // the low ids at the manuals' pace, if the sweep may have been too fast
    STAGE_LINGER,  // no probe: it waits for late replies
} search_stage;

typedef struct {
    int64_t wait_ns; // until the next
    uint32_t baud;   // 0 over TCP
    search_stage stage;
    uint8_t monitor;
    uint8_t question; // its index in the list
    bool if_found;    // only once a display has answered at this rate
} probe;

typedef struct {
    probe *items;
    size_t count;
} plan;

// Which questions there are to ask.
typedef struct {
    size_t basic_count; // from index 0, in the first one's framing
    size_t other_count;
    uint8_t others[OTSC_FRAMING_COUNT]; // the first question in each further framing
} plan_questions;

plan plan_make(const search_limits *limits, const plan_questions *questions);
void plan_free(plan *self);

// How long to wait for a reply where the manuals' rule is kept.
int64_t manual_wait_ns(const search_limits *limits);
// Whether the ids that answer include such as no installer would choose together.
bool plan_sees_every_id(const bool answering[MONITOR_IDS]);

#endif

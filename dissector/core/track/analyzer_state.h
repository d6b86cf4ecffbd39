// The analyzer's settings and state, which its steps share. Callers include analyzer.h.
#ifndef OTSC_CORE_TRACK_ANALYZER_STATE_H
#define OTSC_CORE_TRACK_ANALYZER_STATE_H

#include "core/track/link.h"

typedef void otsc_record_fn(void *context, const otsc_record *record);

typedef struct {
    const otsc_catalog *catalog;
    otsc_dialect_set dialect; // the one that the user named, or 0 to go by the evidence
    int64_t timeout_ns;       // 0 means OTSC_TIMEOUT_MS
    otsc_record_fn *on_record;
    // Zeroed memory that lasts as long as the address. Given NULL, the core learns nothing of that
    // display and reads each of its frames alone.
    otsc_display *(*new_display)(void *context, otsc_address *address, uint8_t monitor);
    void *context;
    otsc_dialect_set sicp; // the analyzer moves `dialect` here if it is one of SICP
} otsc_settings;

typedef struct {
    otsc_settings settings;
    uint64_t records;
    uint64_t links;
    otsc_link *due_first; // the links on which something will fall due, in that order
    otsc_link *due_last;
    otsc_display *scratch; // set during a preview
    otsc_fit_cache fit_cache;
} otsc_analyzer;

#endif

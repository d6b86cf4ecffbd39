// The core's front door: chunks in, records out.
//
// The core does no I/O, allocates nothing, reads no clock and has no mutable globals. The caller
// owns the analyzer, the catalog, each address and each link, and supplies displays on request.
// Records come out through one callback, in one pass, and are never revised. The callback must not
// call into the analyzer.
//
//     otsc_analyzer_init(&analyzer, &settings);
//     otsc_link_init(&link, &address, &traits);
//     otsc_analyzer_feed(&analyzer, &link, &chunk);      // for each chunk
//     otsc_analyzer_advance(&analyzer, now);             // when time passes without one
//     otsc_analyzer_end_link(&analyzer, &link);          // before the link's memory goes
#ifndef OTSC_CORE_ANALYZER_H
#define OTSC_CORE_ANALYZER_H

#include "core/link.h"
#include "core/verdict.h"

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
} otsc_settings;

typedef struct {
    otsc_settings settings;
    uint64_t records;
    uint64_t links;
    otsc_link *due_first; // the links on which something will fall due, in that order
    otsc_link *due_last;
    otsc_display *scratch; // set during a preview
    otsc_verdict_cache verdicts;
} otsc_analyzer;

void otsc_analyzer_init(otsc_analyzer *analyzer, const otsc_settings *settings);

// First advances to the chunk's time, if it has one.
void otsc_analyzer_feed(otsc_analyzer *analyzer, otsc_link *link, const otsc_chunk *chunk);

// Time has reached `now`: puts out time-outs, and settles bytes after which the line fell silent.
void otsc_analyzer_advance(otsc_analyzer *analyzer, otsc_stamp now);

// When to call otsc_analyzer_advance at the latest, or OTSC_NEVER.
int64_t otsc_analyzer_deadline(const otsc_analyzer *analyzer);

// Settles the link's pending bytes and forgets it. The end of a capture is not a time-out.
void otsc_analyzer_end_link(otsc_analyzer *analyzer, otsc_link *link);

// Shows the records that the lane's pending bytes would give if they were settled now, and changes
// nothing. For a caller that must present a packet before it has seen the next.
void otsc_analyzer_preview(otsc_analyzer *analyzer, const otsc_link *link, uint8_t lane,
                           otsc_settling how, otsc_record_fn *on_record, void *context);

#endif

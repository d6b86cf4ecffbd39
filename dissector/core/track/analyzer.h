// The core's front door: chunks in, records out.
//
// The core does no I/O, allocates nothing, reads no clock and has no mutable globals. The caller
// owns the analyzer, the catalog, each address and each link, and supplies displays on request.
// Records come out through one callback, in one pass, and are never revised. The callback must not
// call into the analyzer. Preconditions are asserted, unless NDEBUG is defined as in a release.
//
//     otsc_analyzer_init(&analyzer, &settings);
//     otsc_link_init(&link, &address, &traits);
//     otsc_analyzer_feed(&analyzer, &link, &chunk);      // for each chunk
//     otsc_analyzer_advance(&analyzer, now);             // when time passes without one
//     otsc_analyzer_end_link(&analyzer, &link);          // before the link's memory goes
#ifndef OTSC_CORE_TRACK_ANALYZER_H
#define OTSC_CORE_TRACK_ANALYZER_H

#include "core/table/fit.h"
#include "core/track/analyzer_state.h"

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

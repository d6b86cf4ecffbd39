// Records that have no bytes: time-outs, gaps and the news of a link.
#ifndef OTSC_CORE_TRACK_EVENTS_H
#define OTSC_CORE_TRACK_EVENTS_H

#include "core/track/analyzer_state.h"

// Takes any chunk that is neither bytes nor OTSC_CHUNK_SETTLE.
void otsc_track_news(otsc_analyzer *analyzer, otsc_link *link, const otsc_chunk *chunk);

// Gives up on the command, for the reason that the event names.
void otsc_track_no_reply(otsc_analyzer *analyzer, otsc_link *link, otsc_waiting *command,
                         otsc_event event, otsc_stamp stamp);

// Settles both lanes, the one that spoke first first.
void otsc_settle_link(otsc_analyzer *analyzer, otsc_link *link);

#endif

// Makes records of the pieces that a link's framers give.
#ifndef OTSC_CORE_TRACK_TRACKER_H
#define OTSC_CORE_TRACK_TRACKER_H

#include "core/track/analyzer_state.h"

// Takes an OTSC_CHUNK_BYTES or OTSC_CHUNK_BAD_BYTES chunk.
void otsc_track_bytes(otsc_analyzer *analyzer, otsc_link *link, const otsc_chunk *chunk);
void otsc_track_settle(otsc_analyzer *analyzer, otsc_link *link, uint8_t lane, otsc_settling how);

// Fills in what every record has, and gives it the next number.
void otsc_begin_record(otsc_analyzer *analyzer, otsc_link *link, uint8_t lane, otsc_record *record);

// Notes what the texts of its findings need, and hands it to the caller.
void otsc_put_out(const otsc_analyzer *analyzer, otsc_record *record);

#endif

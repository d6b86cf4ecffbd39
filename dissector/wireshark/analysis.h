// Runs the core's analyzer during the first pass, and files each record under its packet.
#ifndef OTSC_WIRESHARK_ANALYSIS_H
#define OTSC_WIRESHARK_ANALYSIS_H

#include "history.h"

#include "core/track/link.h"

// A connection or serial line.
typedef struct channel channel;

// Findings on an earlier packet that only the present one brought to light.
typedef struct {
    uint32_t packet;
    otsc_finding_set findings;
} hindsight;

// Around each capture file. The arguments are as in otsc_settings.
void analysis_begin(otsc_dialect_set dialect, int64_t timeout_ns);
void analysis_end(void);

otsc_stamp analysis_stamp(const packet_info *pinfo);

// What is learnt of a display is kept under `address`, which is copied.
channel *analysis_open(const char *address, const otsc_link_traits *traits);
// Settles its pending bytes and frees it.
void analysis_close(channel *self, packet_info *pinfo);

// `place` is the segment of the packet that brought the chunk. It may take any news, but bytes only
// in chunks of one lane that follow each other. It may be NULL for news that makes no record.
void analysis_feed(channel *self, packet_info *pinfo, segment *place, const otsc_chunk *chunk);
// Whether some of the lane's bytes are in no final record yet.
bool analysis_has_pending(const channel *self, uint8_t lane);
// Files what the lane's pending bytes seem to be, for a packet that must be shown now.
void analysis_preview(channel *self, uint8_t lane);
// Lets time pass up to this packet.
void analysis_advance(packet_info *pinfo);

// The first pass has reached the end of the file: files the bytes that are still pending.
void analysis_show_pending(void);

// This packet's array of hindsight, or NULL.
wmem_array_t *analysis_hindsight(packet_info *pinfo);

#endif

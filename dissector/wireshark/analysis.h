// Runs the core's analyzer during the first pass, and files each record under its packet.
#ifndef OTSC_WIRESHARK_ANALYSIS_H
#define OTSC_WIRESHARK_ANALYSIS_H

#include "history.h"

#include "stream/tcp/host.h"

// Findings on an earlier packet that only the present one brought to light.
typedef struct {
    uint32_t packet;
    otsc_finding_set findings;
} hindsight;

// Around each capture file. The arguments are as in otsc_settings.
void analysis_begin(otsc_dialect_set dialect, int64_t timeout_ns);
void analysis_end(void);

// The way in for the readers in dissector/stream. Its `origin` is the segment that gets the chunks.
extern tcp_host analysis_host;

// What is read from now on belongs to this packet, and goes into `place`. That may be NULL while
// only time passes. Returns the packet's stamp.
otsc_stamp analysis_enter(packet_info *pinfo, segment *place);
// Files what the bytes that are left pending seem to be, since the packet must be shown now.
void analysis_leave(void);

// The first pass has reached the end of the file: files the bytes that are still pending.
void analysis_show_pending(void);

// This packet's array of hindsight, or NULL.
wmem_array_t *analysis_hindsight(packet_info *pinfo);

#endif

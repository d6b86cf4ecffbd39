// Lets our TCP connections through to the analyzer.
//
// A connection's first chunks are held until they show what it is.
#ifndef OTSC_WIRESHARK_TCP_FILTER_H
#define OTSC_WIRESHARK_TCP_FILTER_H

#include "analysis.h"
#include "stream/tcp_filter.h"

typedef struct {
    address host;
    uint16_t port;
    bool seen;
    bool spoke;
} gate_end;

// A chunk's lane is its side in `ends`. The gate turns them so that the display is on lane 1.
typedef struct {
    gate_end ends[OTSC_LANES];
    otsc_ports ports;
    bool oriented;
    uint8_t controller; // its side, once `oriented`
    otsc_tcp_claim verdict;
    uint32_t first_packet; // of those that it has let through
    channel *line;
    struct held_chunks *held;
} gate;

void gate_register(void);

// Whether a display should be listening, by the port or by an earlier connection.
bool gate_expects_display(const gate *self);

// `place` is as in analysis_feed.
void gate_feed(gate *self, packet_info *pinfo, segment *place, const otsc_chunk *chunk);
// Decodes bytes that come after their place in the stream has passed, and blames no one for them.
void gate_feed_late(gate *self, packet_info *pinfo, segment *place, const otsc_chunk *chunk);
// Notes that the capture has this side's packets.
void gate_see_side(gate *self, packet_info *pinfo, uint8_t side);
bool gate_has_pending(const gate *self, uint8_t side);
void gate_preview(gate *self, uint8_t side);
// Stops waiting for a sign of ours.
void gate_turn_away(gate *self);
void gate_close(gate *self, packet_info *pinfo);

#endif

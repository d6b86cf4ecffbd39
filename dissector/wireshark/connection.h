// Follows a TCP connection on the first pass: turns its segments into chunks for its gate.
//
// The core frames the stream itself, so Wireshark's desegmentation is never asked for. Nothing is
// held back to wait for a missing segment, because each packet must be shown when it comes.
#ifndef OTSC_WIRESHARK_CONNECTION_H
#define OTSC_WIRESHARK_CONNECTION_H

#include "tcp_filter.h"
#include "tcp_header.h"

// The key of the segment that holds what a packet brings when TCP calls no dissector for it.
#define KEY_OF_NEWS UINT32_C(0x80000000)

typedef struct {
    uint32_t next;      // the number of its next byte
    uint32_t lost_from; // its last gap
    uint32_t lost_to;
    uint32_t shift; // from Wireshark's relative numbers to those on the wire
    bool started;
    bool finished;
} half;

typedef enum { PHASE_CALLING, PHASE_UNANSWERED, PHASE_OPEN, PHASE_CLOSED } phase;

// The caller is side 0. Where the capture missed the call, the first sender is.
typedef struct {
    gate gate;
    half sides[OTSC_LANES];
    phase phase;
    otsc_stamp call;
    segment *call_place;
} connection;

void connection_register(void);

// `claims` are those of the packet's source and destination port. It has file scope.
connection *connection_new(packet_info *pinfo, uint16_t flags, const otsc_port_claim claims[2]);
uint8_t connection_side(const connection *self, const packet_info *pinfo);
// Whether the piece's bytes lie beyond some that have not come.
bool connection_is_early(const connection *self, uint8_t side, const tcp_piece *piece);

// Files what comes of it in the packet's segment with this key.
void connection_take(connection *self, packet_info *pinfo, tvbuff_t *tvb, const tcp_piece *piece,
                     uint32_t key);

// Reports the calls that have by now gone unanswered for too long.
void connection_expire_calls(packet_info *pinfo);

#endif

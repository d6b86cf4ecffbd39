// The ways in from TCP: port 5000, the port preference and Decode As, and the heuristic.
#ifndef OTSC_WIRESHARK_TCP_H
#define OTSC_WIRESHARK_TCP_H

#include "protocol.h"

void tcp_register(void);
void tcp_handoff(void);
// The capture file is being closed.
void tcp_end(void);

// Lets time pass. Takes and shows what TCP hands to no dissector: the handshake, a reset, an
// acknowledgement, or new bytes in a retransmission. `tvb` is the whole packet. False if nothing
// shows.
bool tcp_after_packet(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree);

#endif

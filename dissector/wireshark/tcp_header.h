// Finds a packet's TCP header, of which Wireshark tells a postdissector only the ports.
#ifndef OTSC_WIRESHARK_TCP_HEADER_H
#define OTSC_WIRESHARK_TCP_HEADER_H

#include "plugin.h"

#include <epan/dissectors/packet-tcp.h>

// A TCP segment, or the part of one that Wireshark hands over.
typedef struct {
    uint32_t seq; // as on the wire
    uint32_t ack;
    uint16_t flags;    // TH_SYN, ...
    uint32_t position; // of the payload in its buffer
    uint32_t size;     // of the payload that was captured
    uint32_t missing;  // and of the rest, which the snap length cut off
} tcp_piece;

// `packet` is the whole packet. False if the header is not in it, as after decryption.
bool tcp_header_find(tvbuff_t *packet, const packet_info *pinfo, tcp_piece *found);

#endif

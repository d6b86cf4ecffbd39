// Finds a packet's TCP header, of which Wireshark tells a postdissector only the ports.
#ifndef OTSC_WIRESHARK_TCP_HEADER_H
#define OTSC_WIRESHARK_TCP_HEADER_H

#include "protocol.h"

#include "stream/packet.h"

// Returns the buffer that holds the header, in which the payload starts at `position`; or NULL. A
// Wi-Fi packet may hold several: this is the one before `payload`, or the last if that is NULL.
// The stamp is not set.
tvbuff_t *tcp_header_find(const packet_info *pinfo, tvbuff_t *payload, tcp_segment *found,
                          uint32_t *position);

#endif

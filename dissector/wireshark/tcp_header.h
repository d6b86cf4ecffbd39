// Finds a packet's TCP header, of which Wireshark tells a postdissector only the ports.
#ifndef OTSC_WIRESHARK_TCP_HEADER_H
#define OTSC_WIRESHARK_TCP_HEADER_H

#include "protocol.h"

#include "stream/packet.h"

// `whole` is the whole packet, and the payload starts at `position` in it. The stamp is not set.
// False if the header is not in it, as after decryption.
bool tcp_header_find(tvbuff_t *whole, const packet_info *pinfo, tcp_segment *found,
                     uint32_t *position);

#endif

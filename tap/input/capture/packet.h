// Finds the TCP segment within a packet's link, tunnel and IP headers.
#ifndef OTSCOPE_INPUT_CAPTURE_PACKET_H
#define OTSCOPE_INPUT_CAPTURE_PACKET_H

#include "input/stats.h"
#include "stream/packet.h"

typedef struct {
    input_skip cause; // why there is no segment
    // Wi-Fi may join several packets in one frame. These are the ones after the first, to be
    // searched in their turn. Only the link type, bytes and sizes are set; `size` is 0 for none.
    packet subframes;
} packet_remainder;

// Finds the innermost segment and its ends, the sender first.
bool packet_find_segment(const packet *self, link_ends *ends, tcp_segment *segment,
                         packet_remainder *remainder);

#endif

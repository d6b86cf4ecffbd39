// Finds the TCP segment within a packet's link and IP headers.
#ifndef OTSCOPE_INPUT_CAPTURE_PACKET_H
#define OTSCOPE_INPUT_CAPTURE_PACKET_H

#include "input/stats.h"
#include "stream/packet.h"

// Finds the segment and its ends, the sender first; or else says why not.
bool packet_find_segment(const packet *self, link_ends *ends, tcp_segment *segment,
                         input_skip *cause);

#endif

// Shows what the history holds for a packet: columns, tree, expert items and taps.
#ifndef OTSC_WIRESHARK_RENDER_H
#define OTSC_WIRESHARK_RENDER_H

#include "history.h"

// `tvb` has the segment's bytes before its limit. False if the segment has nothing to show.
bool render_segment(const segment *self, tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree);

// Names the findings that this packet has brought to light on earlier ones, which one-pass tshark
// has already printed.
void render_hindsight(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree);

#endif

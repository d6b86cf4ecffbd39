// Plays the packets of otscope's own recordings (docs/recording.md) back into the analyzer.
#ifndef OTSC_WIRESHARK_RECORDED_H
#define OTSC_WIRESHARK_RECORDED_H

#include "plugin.h"

void recorded_register(void);

// `tvb` is the packet's payload, and what comes of it goes into the segment with key 0.
// False if another program wrote the packet.
bool recorded_take(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree);

#endif

// A frame's parts and values as tree items, each on its own bytes.
#ifndef OTSC_WIRESHARK_FRAME_TREE_H
#define OTSC_WIRESHARK_FRAME_TREE_H

#include "protocol.h"

#include "core/track/record.h"

// `tvb` holds the bytes of the record, which is of type frame.
void frame_tree_add(proto_tree *tree, tvbuff_t *tvb, packet_info *pinfo, const otsc_record *record,
                    const otsc_readings *readings);

#endif

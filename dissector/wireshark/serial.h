// The ways in without TCP: recordings and other exported PDUs, the USER link types, RTAC and USB.
#ifndef OTSC_WIRESHARK_SERIAL_H
#define OTSC_WIRESHARK_SERIAL_H

#include "protocol.h"

void serial_register(void);
void serial_handoff(void);
// The capture file is being closed.
void serial_end(void);

// Takes and shows a USB packet, whose bytes Wireshark's dissectors for adapters hand to no one.
// `tvb` is the whole packet. False if nothing shows.
bool serial_after_packet(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree);

#endif

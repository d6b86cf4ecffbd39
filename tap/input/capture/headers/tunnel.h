// The headers that mirrors and tunnels put before a packet.
#ifndef OTSCOPE_INPUT_CAPTURE_HEADERS_TUNNEL_H
#define OTSCOPE_INPUT_CAPTURE_HEADERS_TUNNEL_H

#include "input/capture/headers/walk.h"

// With ERSPAN's header, where one follows.
header_kind pass_gre(walk *rest);
// With that of VXLAN, Geneve or TZSP. Any other datagram ends the walk.
header_kind pass_udp(walk *rest);
// The record header of Endace's capture cards.
header_kind pass_erf(walk *rest);

#endif

// The headers that mirrors and tunnels put before a packet.
#ifndef OTSCOPE_INPUT_CAPTURE_HEADERS_TUNNEL_H
#define OTSCOPE_INPUT_CAPTURE_HEADERS_TUNNEL_H

#include "input/capture/headers/walk.h"

enum { UDP_VXLAN = 4789, UDP_GENEVE = 6081, UDP_VXLAN_OF_LINUX = 8472, UDP_TZSP = 37008 };

// With ERSPAN's header, where one follows.
header_kind pass_gre(walk *rest);
// To one of those ports, with the tunnel's header.
header_kind pass_udp(walk *rest);
// The record header of Endace's capture cards.
header_kind pass_erf(walk *rest);

#endif

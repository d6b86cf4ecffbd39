// The headers of IEEE 802.11, and those that a radio in monitor mode puts before them.
#ifndef OTSCOPE_INPUT_CAPTURE_HEADERS_WIFI_H
#define OTSCOPE_INPUT_CAPTURE_HEADERS_WIFI_H

#include "input/capture/headers/walk.h"

// These three go on through the 802.11 header.
header_kind pass_radiotap(walk *rest);
header_kind pass_ppi(walk *rest);
header_kind pass_prism(walk *rest);

header_kind pass_wifi(walk *rest);

// Narrows the walk to the first subframe of an A-MSDU. `others` gets those after it, if any.
header_kind pass_wifi_subframe(walk *rest, packet *others);

#endif

// What reading a pcap file and listening to an interface have in common.
#ifndef OTSCOPE_INPUT_CAPTURE_LIBPCAP_H
#define OTSCOPE_INPUT_CAPTURE_LIBPCAP_H

#include <pcap/pcap.h>

#include "input/capture/capture.h"

// Takes up to `count` packets of the handle. Returns what pcap_dispatch does.
int capture_dispatch(capture *into, pcap_t *handle, int count);

#endif

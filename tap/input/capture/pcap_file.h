// Reads a classic pcap file where there is no libpcap. fuzz_capture holds the two against each
// other.
#ifndef OTSCOPE_INPUT_CAPTURE_PCAP_FILE_H
#define OTSCOPE_INPUT_CAPTURE_PCAP_FILE_H

#include "input/source.h"
#include "stream/packet.h"

typedef struct {
    source *from;
    bool big_endian;
    uint32_t ns_per_tick;
    uint32_t link_type;
    uint32_t snap_length;
    uint16_t minor_version;
    size_t record_size; // of a packet's header
    uint64_t packets;
} classic_pcap;

// Both report what is wrong with the file, and then return false.
bool classic_pcap_open(classic_pcap *self, source *from);
// False at the end too. The packet's bytes last until the next call.
bool classic_pcap_next(classic_pcap *self, packet *next);

#endif

// Builds packets around a TCP segment, from the specifications and with none of the parser's code.
#ifndef OTSCOPE_FUZZ_PACKETS_H
#define OTSCOPE_FUZZ_PACKETS_H

#include "input/capture/packet.h"

enum { BUILT_PACKET_MAX = 640 };

typedef struct {
    uint32_t link_type;
    uint8_t bytes[BUILT_PACKET_MAX];
    size_t size;
    size_t payload_at;
} built_packet;

// `style` chooses the link type or tunnel, the IP version and the options. `ports` has the sender's
// first, and each address is made from its port. The payload is at most 256 bytes.
built_packet build_packet(uint8_t style, const uint16_t ports[2], const tcp_segment *segment);

#endif

// One captured packet, and the TCP segment that it may carry.
#ifndef OTSC_STREAM_PACKET_H
#define OTSC_STREAM_PACKET_H

#include "stream/sink.h"

// As files number them; libpcap's own numbers differ only for raw IP.
enum {
    LINK_BSD_LOOPBACK = 0,
    LINK_ETHERNET = 1,
    LINK_PPP = 9,
    LINK_RAW_OF_LIBPCAP = 12,
    LINK_RAW_OF_OPENBSD = 14,
    LINK_RAW = 101,
    LINK_WIFI = 105,
    LINK_OPENBSD_LOOPBACK = 108,
    LINK_LINUX_SLL = 113,
    LINK_PRISM = 119,
    LINK_RADIOTAP = 127,
    LINK_USER_FIRST = 147,
    LINK_USER_LAST = 162,
    LINK_AVS = 163,
    LINK_USBMON = 189,
    LINK_PPI = 192,
    LINK_ERF = 197,
    LINK_USBMON_MAPPED = 220,
    LINK_IPV4 = 228,
    LINK_IPV6 = 229,
    LINK_USBPCAP = 249,
    LINK_RTAC_SERIAL = 250,
    LINK_EXPORTED_PDU = 252,
    LINK_LINUX_SLL2 = 276,
    LINK_WIFI_SUBFRAMES = 1 << 30, // our own, for the rest of an A-MSDU
};

typedef struct {
    uint32_t link_type;
    uint32_t interface;         // counted through the file
    const char *interface_name; // or NULL
    bool inbound;               // where the file says so
    otsc_stamp stamp;
    const uint8_t *bytes;
    size_t size;
    size_t wire_size; // before the snap length cut it
} packet;

enum { TCP_FIN = 0x01, TCP_SYN = 0x02, TCP_RST = 0x04, TCP_PSH = 0x08, TCP_ACK = 0x10 };

typedef struct {
    otsc_stamp stamp;
    const uint8_t *bytes;
    uint32_t size;
    uint32_t missing; // further payload that the capture cut off
    uint32_t seq;
    uint32_t ack;
    uint8_t flags;
    uint8_t header_size;   // as far as it was captured; 0 if there is none
    const uint8_t *header; // TCP's own
} tcp_segment;

// Times end in the year 2223, far enough from the end of int64_t to add any time-out.
static inline int64_t packet_time(int64_t ns) {
    return ns >= 0 && ns < INT64_C(8000000000) * OTSC_NS_PER_S ? ns : OTSC_NO_TIME;
}

#endif

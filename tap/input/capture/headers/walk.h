// A walk through a packet's headers: what is left of the packet, and which header comes next.
#ifndef OTSCOPE_INPUT_CAPTURE_HEADERS_WALK_H
#define OTSCOPE_INPUT_CAPTURE_HEADERS_WALK_H

#include "input/stats.h"
#include "stream/bytes.h"
#include "stream/packet.h"

enum {
    ETHER_IPV4 = 0x0800,
    ETHER_VLAN = 0x8100,
    ETHER_IPV6 = 0x86DD,
    ETHER_MPLS = 0x8847,
    ETHER_PPPOE = 0x8864,
    ETHER_QINQ = 0x88A8,
    ETHER_MACSEC = 0x88E5,
    ETHER_OLD_QINQ = 0x9100,
};

// Each function that passes a header returns the kind of the next one.
typedef enum {
    HEADER_NONE, // the walk ends, and its `cause` says why
    HEADER_TCP,
    HEADER_IP,
    HEADER_ETHERNET,
    HEADER_ETHER_TYPE,
    HEADER_ERF,
    HEADER_GRE,
    HEADER_UDP,
    HEADER_RADIOTAP,
    HEADER_PPI,
    HEADER_PRISM, // or AVS
    HEADER_WIFI,
    HEADER_WIFI_SUBFRAME,
} header_kind;

typedef struct {
    const uint8_t *at;
    size_t size;
    size_t wire_size; // never below `size`
    input_skip cause;
} walk;

static inline header_kind give_up(walk *rest, input_skip cause) {
    rest->cause = cause;
    return HEADER_NONE;
}

static inline bool has(walk *rest, size_t size) {
    if (rest->size < size) {
        rest->cause = rest->wire_size >= size ? INPUT_SKIP_CUT : INPUT_SKIP_MALFORMED;
        return false;
    }
    return true;
}

static inline bool pass(walk *rest, size_t size) {
    if (!has(rest, size)) {
        return false;
    }
    rest->at += size;
    rest->size -= size;
    rest->wire_size -= size;
    return true;
}

static inline header_kind pass_to(walk *rest, size_t size, header_kind next) {
    return pass(rest, size) ? next : HEADER_NONE;
}

// Ethernet pads short packets, so IP's length decides. Offloading may leave it at 0.
static inline void end_at(walk *rest, size_t length) {
    if (length > 0) {
        rest->wire_size = length;
        rest->size = smaller(rest->size, length);
    }
}

#endif

// Walks a packet's link, IP and TCP headers. Checksums are not checked: offloading spoils them.
#include "input/capture/packet.h"

#include <string.h>

#include "input/capture/headers/tunnel.h"
#include "input/capture/headers/wifi.h"

enum {
    IP_HOP_BY_HOP = 0,
    IP_IN_IP = 4,
    IP_TCP = 6,
    IP_UDP = 17,
    IP_V6_IN_IP = 41,
    IP_ROUTING = 43,
    IP_FRAGMENT = 44,
    IP_GRE = 47,
    IP_ESP = 50,
    IP_AUTHENTICATION = 51,
    IP_DESTINATION = 60,
};

enum { PPP_IPV4 = 0x21, PPP_IPV6 = 0x57 };

static inline header_kind pass_ppp(walk *rest) {
    if (!has(rest, 2)) {
        return HEADER_NONE;
    }
    const uint16_t protocol = big16(rest->at);
    return protocol == PPP_IPV4 || protocol == PPP_IPV6 ? pass_to(rest, 2, HEADER_IP)
                                                        : give_up(rest, INPUT_SKIP_NOT_TCP);
}

// Passes a header that holds an EtherType, and the tags that follow it.
static inline header_kind pass_typed(walk *rest, size_t size, size_t type_offset) {
    for (;; size = 4, type_offset = 2) {
        const uint8_t *header = rest->at;
        if (!pass(rest, size)) {
            return HEADER_NONE;
        }
        switch (big16(header + type_offset)) {
        case ETHER_IPV4:
        case ETHER_IPV6:
            return HEADER_IP;
        case ETHER_VLAN:
        case ETHER_QINQ:
        case ETHER_OLD_QINQ:
            break;
        case ETHER_PPPOE:
            return pass(rest, 6) ? pass_ppp(rest) : HEADER_NONE;
        case ETHER_MPLS:
        case ETHER_MACSEC:
            return give_up(rest, INPUT_SKIP_TUNNEL);
        default:
            return give_up(rest, INPUT_SKIP_NOT_TCP);
        }
    }
}

static inline header_kind pass_link_header(walk *rest, uint32_t link_type) {
    switch (link_type) {
    case LINK_ETHERNET:
        return HEADER_ETHERNET;
    case LINK_LINUX_SLL:
        return pass_to(rest, 14, HEADER_ETHER_TYPE);
    case LINK_LINUX_SLL2:
        return pass_typed(rest, 20, 0);
    case LINK_BSD_LOOPBACK:
    case LINK_OPENBSD_LOOPBACK:
        // The family's number differs between systems; IP's version does not.
        return pass_to(rest, 4, HEADER_IP);
    case LINK_PPP:
        return has(rest, 2) && pass(rest, rest->at[0] == 0xFF ? 2 : 0) ? pass_ppp(rest)
                                                                       : HEADER_NONE;
    case LINK_RAW:
    case LINK_RAW_OF_LIBPCAP:
    case LINK_RAW_OF_OPENBSD:
    case LINK_IPV4:
    case LINK_IPV6:
        return HEADER_IP;
    case LINK_ERF:
        return HEADER_ERF;
    case LINK_RADIOTAP:
        return HEADER_RADIOTAP;
    case LINK_PPI:
        return HEADER_PPI;
    case LINK_PRISM:
    case LINK_AVS:
        return HEADER_PRISM;
    case LINK_WIFI:
        return HEADER_WIFI;
    case LINK_WIFI_SUBFRAMES:
        return HEADER_WIFI_SUBFRAME;
    default:
        return give_up(rest, INPUT_SKIP_LINK_TYPE);
    }
}

static inline bool is_tunnel_port(walk *rest) {
    if (!has(rest, 4)) {
        return false;
    }
    const uint16_t port = big16(rest->at + 2);
    rest->cause = INPUT_SKIP_NOT_TCP;
    return port == UDP_VXLAN || port == UDP_VXLAN_OF_LINUX || port == UDP_GENEVE ||
           port == UDP_TZSP;
}

static inline header_kind after_ip(walk *rest, uint8_t protocol) {
    if (protocol == IP_TCP) {
        return HEADER_TCP;
    }
    switch (protocol) {
    case IP_UDP:
        return is_tunnel_port(rest) ? HEADER_UDP : HEADER_NONE;
    case IP_GRE:
        return HEADER_GRE;
    case IP_IN_IP:
    case IP_V6_IN_IP:
        return HEADER_IP;
    default:
        return give_up(rest, protocol == IP_ESP ? INPUT_SKIP_TUNNEL : INPUT_SKIP_NOT_TCP);
    }
}

// In whole words, as the connection table reads it back.
static inline void set_ipv4_address(uint8_t address[16], const uint8_t *at) {
    uint64_t word = 0;
    memcpy(&word, at, 4);
    memcpy(address, &word, 8);
    memset(address + 8, 0, 8);
}

static inline header_kind pass_ipv4(walk *rest, link_ends *ends) {
    const uint8_t *header = rest->at;
    const size_t header_size = (size_t)(header[0] & 0x0FU) * 4;
    if (header_size < 20) {
        return give_up(rest, INPUT_SKIP_MALFORMED);
    }
    if (!has(rest, header_size)) {
        return HEADER_NONE;
    }
    if ((big16(header + 6) & 0x3FFFU) != 0) {
        return give_up(rest, INPUT_SKIP_FRAGMENT);
    }
    ends->version = ENDPOINT_IP_V4;
    set_ipv4_address(ends->address[0], header + 12);
    set_ipv4_address(ends->address[1], header + 16);
    end_at(rest, big16(header + 2));
    return pass(rest, header_size) ? after_ip(rest, header[9]) : HEADER_NONE;
}

static inline bool is_extension(uint8_t protocol) {
    return protocol == IP_HOP_BY_HOP || protocol == IP_ROUTING || protocol == IP_FRAGMENT ||
           protocol == IP_AUTHENTICATION || protocol == IP_DESTINATION;
}

static inline header_kind pass_ipv6(walk *rest, link_ends *ends) {
    const uint8_t *header = rest->at;
    if (!pass(rest, 40)) {
        return HEADER_NONE;
    }
    ends->version = ENDPOINT_IP_V6;
    memcpy(ends->address, header + 8, sizeof ends->address);
    end_at(rest, big16(header + 4));
    uint8_t protocol = header[6];
    while (is_extension(protocol)) {
        const uint8_t *extension = rest->at;
        if (!pass(rest, 8)) {
            return HEADER_NONE;
        }
        if (protocol == IP_FRAGMENT) {
            if ((big16(extension + 2) & 0xFFF9U) != 0) {
                return give_up(rest, INPUT_SKIP_FRAGMENT);
            }
        } else if (!pass(rest, (size_t)extension[1] * (protocol == IP_AUTHENTICATION ? 4 : 8))) {
            return HEADER_NONE;
        }
        protocol = extension[0];
    }
    return after_ip(rest, protocol);
}

static inline header_kind pass_ip(walk *rest, link_ends *ends) {
    if (!has(rest, 1)) {
        return HEADER_NONE;
    }
    switch (rest->at[0] >> 4) {
    case 4:
        return pass_ipv4(rest, ends);
    case 6:
        return pass_ipv6(rest, ends);
    default:
        return give_up(rest, INPUT_SKIP_MALFORMED);
    }
}

// The snap length may have cut the options; the header up to its flags still tells what was lost.
static inline bool read_tcp(walk *rest, link_ends *ends, tcp_segment *segment) {
    if (!has(rest, 14)) {
        return false;
    }
    const uint8_t *header = rest->at;
    const size_t header_size = (size_t)(header[12] >> 4) * 4;
    if (header_size < 20 || header_size > rest->wire_size) {
        rest->cause = INPUT_SKIP_MALFORMED;
        return false;
    }
    const size_t captured_header = smaller(header_size, rest->size);
    ends->port[0] = big16(header);
    ends->port[1] = big16(header + 2);
    segment->seq = big32(header + 4);
    segment->ack = big32(header + 8);
    segment->flags = header[13];
    segment->header = header;
    segment->header_size = (uint8_t)captured_header;
    segment->bytes = header + captured_header;
    segment->size = (uint32_t)(rest->size - captured_header);
    segment->missing = (uint32_t)(rest->wire_size - header_size - segment->size);
    return true;
}

static header_kind pass_header(walk *rest, header_kind kind, link_ends *ends, packet *others) {
    switch (kind) {
    case HEADER_IP:
        return pass_ip(rest, ends);
    case HEADER_ETHERNET:
        return pass_typed(rest, 14, 12);
    case HEADER_ETHER_TYPE:
        return pass_typed(rest, 2, 0);
    case HEADER_ERF:
        return pass_erf(rest);
    case HEADER_GRE:
        return pass_gre(rest);
    case HEADER_UDP:
        return pass_udp(rest);
    case HEADER_RADIOTAP:
        return pass_radiotap(rest);
    case HEADER_PPI:
        return pass_ppi(rest);
    case HEADER_PRISM:
        return pass_prism(rest);
    case HEADER_WIFI:
        return pass_wifi(rest);
    default: // an aggregate within an aggregate would lose the rest of the outer one
        return others->size == 0 ? pass_wifi_subframe(rest, others)
                                 : give_up(rest, INPUT_SKIP_TUNNEL);
    }
}

static inline walk walk_of(const packet *self) {
    enum { WIRE_SIZE_MAX = 1 << 24 };
    const bool was_cut = self->wire_size > self->size && self->wire_size < WIRE_SIZE_MAX;
    return (walk){self->bytes, self->size, was_cut ? self->wire_size : self->size, 0};
}

// Every header has some bytes, so tunnels may nest as deep as the packet is long.
__attribute__((noinline)) static bool walk_all(const packet *self, link_ends *ends,
                                               tcp_segment *segment, packet_remainder *remainder) {
    walk rest = walk_of(self);
    header_kind next = pass_link_header(&rest, self->link_type);
    while (next != HEADER_NONE && next != HEADER_TCP) {
        next = pass_header(&rest, next, ends, &remainder->subframes);
    }
    const bool found = next == HEADER_TCP && read_tcp(&rest, ends, segment);
    remainder->cause = rest.cause;
    return found;
}

// The most common packets are walked in a straight line, which keeps the walk in registers.
bool packet_find_segment(const packet *self, link_ends *ends, tcp_segment *segment,
                         packet_remainder *remainder) {
    segment->stamp = self->stamp;
    remainder->subframes.size = 0;
    if (self->link_type != LINK_ETHERNET || self->size <= 14 ||
        big16(self->bytes + 12) != ETHER_IPV4 || self->bytes[14] >> 4 != 4) {
        return walk_all(self, ends, segment, remainder);
    }
    walk rest = walk_of(self);
    pass(&rest, 14);
    const header_kind next = pass_ipv4(&rest, ends);
    if (next != HEADER_TCP && next != HEADER_NONE) {
        return walk_all(self, ends, segment, remainder);
    }
    const bool found = next == HEADER_TCP && read_tcp(&rest, ends, segment);
    remainder->cause = rest.cause;
    return found;
}

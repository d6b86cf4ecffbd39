// Walks a packet's link, IP and TCP headers. Checksums are not checked: offloading spoils them.
#include "input/capture/packet.h"

#include <string.h>

#include "stream/bytes.h"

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

enum { PPP_IPV4 = 0x21, PPP_IPV6 = 0x57, UDP_VXLAN = 4789, UDP_TZSP = 37008 };

// What is left of the packet.
typedef struct {
    const uint8_t *at;
    size_t size;
    size_t wire_size; // never below `size`
    input_skip cause;
} walk;

static inline bool give_up(walk *rest, input_skip cause) {
    rest->cause = cause;
    return false;
}

static inline bool has(walk *rest, size_t size) {
    return rest->size >= size ||
           give_up(rest, rest->wire_size >= size ? INPUT_SKIP_CUT : INPUT_SKIP_MALFORMED);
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

// Ethernet pads short packets, so IP's length decides. Offloading may leave it at 0.
static inline void end_at(walk *rest, size_t length) {
    if (length > 0) {
        rest->wire_size = length;
        rest->size = smaller(rest->size, length);
    }
}

static inline bool pass_ppp(walk *rest) {
    if (!has(rest, 2)) {
        return false;
    }
    const uint16_t protocol = big16(rest->at);
    return protocol == PPP_IPV4 || protocol == PPP_IPV6 ? pass(rest, 2)
                                                        : give_up(rest, INPUT_SKIP_NOT_TCP);
}

// Passes a header that holds an EtherType, and the tags that follow it.
static inline bool pass_typed(walk *rest, size_t size, size_t type_offset) {
    for (;; size = 4, type_offset = 2) {
        const uint8_t *header = rest->at;
        if (!pass(rest, size)) {
            return false;
        }
        switch (big16(header + type_offset)) {
        case ETHER_IPV4:
        case ETHER_IPV6:
            return true;
        case ETHER_VLAN:
        case ETHER_QINQ:
        case ETHER_OLD_QINQ:
            break;
        case ETHER_PPPOE:
            return pass(rest, 6) && pass_ppp(rest);
        case ETHER_MPLS:
        case ETHER_MACSEC:
            return give_up(rest, INPUT_SKIP_TUNNEL);
        default:
            return give_up(rest, INPUT_SKIP_NOT_TCP);
        }
    }
}

static inline bool pass_link_header(walk *rest, uint32_t link_type) {
    switch (link_type) {
    case LINK_ETHERNET:
        return pass_typed(rest, 14, 12);
    case LINK_LINUX_SLL:
        return pass_typed(rest, 16, 14);
    case LINK_LINUX_SLL2:
        return pass_typed(rest, 20, 0);
    case LINK_BSD_LOOPBACK:
    case LINK_OPENBSD_LOOPBACK:
        return pass(rest, 4); // the family's number differs between systems; IP's version does not
    case LINK_PPP:
        return has(rest, 2) && pass(rest, rest->at[0] == 0xFF ? 2 : 0) && pass_ppp(rest);
    case LINK_RAW:
    case LINK_RAW_OF_LIBPCAP:
    case LINK_RAW_OF_OPENBSD:
    case LINK_IPV4:
    case LINK_IPV6:
        return true;
    default:
        return give_up(rest, INPUT_SKIP_LINK_TYPE);
    }
}

static inline bool is_tcp(walk *rest, uint8_t protocol) {
    if (protocol == IP_TCP) {
        return true;
    }
    const uint16_t udp_port = protocol == IP_UDP && rest->size >= 4 ? big16(rest->at + 2) : 0;
    const bool tunnel = protocol == IP_IN_IP || protocol == IP_V6_IN_IP || protocol == IP_GRE ||
                        protocol == IP_ESP || udp_port == UDP_VXLAN || udp_port == UDP_TZSP;
    return give_up(rest, tunnel ? INPUT_SKIP_TUNNEL : INPUT_SKIP_NOT_TCP);
}

// In whole words, as the connection table reads it back.
static inline void set_ipv4_address(uint8_t address[16], const uint8_t *at) {
    uint64_t word = 0;
    memcpy(&word, at, 4);
    memcpy(address, &word, 8);
    memset(address + 8, 0, 8);
}

static inline bool pass_ipv4(walk *rest, link_ends *ends) {
    const uint8_t *header = rest->at;
    const size_t header_size = (size_t)(header[0] & 0x0FU) * 4;
    if (header_size < 20) {
        return give_up(rest, INPUT_SKIP_MALFORMED);
    }
    if (!has(rest, header_size)) {
        return false;
    }
    if ((big16(header + 6) & 0x3FFFU) != 0) {
        return give_up(rest, INPUT_SKIP_FRAGMENT);
    }
    ends->version = ENDPOINT_IP_V4;
    set_ipv4_address(ends->address[0], header + 12);
    set_ipv4_address(ends->address[1], header + 16);
    end_at(rest, big16(header + 2));
    return pass(rest, header_size) && is_tcp(rest, header[9]);
}

static inline bool is_extension(uint8_t protocol) {
    return protocol == IP_HOP_BY_HOP || protocol == IP_ROUTING || protocol == IP_FRAGMENT ||
           protocol == IP_AUTHENTICATION || protocol == IP_DESTINATION;
}

static inline bool pass_ipv6(walk *rest, link_ends *ends) {
    const uint8_t *header = rest->at;
    if (!pass(rest, 40)) {
        return false;
    }
    ends->version = ENDPOINT_IP_V6;
    memcpy(ends->address, header + 8, sizeof ends->address);
    end_at(rest, big16(header + 4));
    uint8_t protocol = header[6];
    while (is_extension(protocol)) {
        const uint8_t *extension = rest->at;
        if (!pass(rest, 8)) {
            return false;
        }
        if (protocol == IP_FRAGMENT) {
            if ((big16(extension + 2) & 0xFFF9U) != 0) {
                return give_up(rest, INPUT_SKIP_FRAGMENT);
            }
        } else if (!pass(rest, (size_t)extension[1] * (protocol == IP_AUTHENTICATION ? 4 : 8))) {
            return false;
        }
        protocol = extension[0];
    }
    return is_tcp(rest, protocol);
}

static inline bool pass_ip(walk *rest, link_ends *ends) {
    if (!has(rest, 1)) {
        return false;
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
        return give_up(rest, INPUT_SKIP_MALFORMED);
    }
    const size_t captured_header = smaller(header_size, rest->size);
    ends->port[0] = big16(header);
    ends->port[1] = big16(header + 2);
    segment->seq = big32(header + 4);
    segment->ack = big32(header + 8);
    segment->flags = header[13];
    segment->bytes = header + captured_header;
    segment->size = (uint32_t)(rest->size - captured_header);
    segment->missing = (uint32_t)(rest->wire_size - header_size - segment->size);
    return true;
}

bool packet_find_segment(const packet *self, link_ends *ends, tcp_segment *segment,
                         input_skip *cause) {
    enum { WIRE_SIZE_MAX = 1 << 24 };
    const bool was_cut = self->wire_size > self->size && self->wire_size < WIRE_SIZE_MAX;
    walk rest = {self->bytes, self->size, was_cut ? self->wire_size : self->size, 0};
    segment->stamp = self->stamp;
    const bool found = pass_link_header(&rest, self->link_type) && pass_ip(&rest, ends) &&
                       read_tcp(&rest, ends, segment);
    *cause = rest.cause;
    return found;
}

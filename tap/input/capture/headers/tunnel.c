// Passes GRE, ERSPAN, VXLAN, Geneve, TZSP and ERF.
#include "input/capture/headers/tunnel.h"

enum { CARRIES_ERSPAN_3 = 0x22EB, CARRIES_ETHERNET = 0x6558, CARRIES_ERSPAN = 0x88BE };

enum {
    GRE_CHECKSUM = 0x8000,
    GRE_ROUTING = 0x4000,
    GRE_KEY = 0x2000,
    GRE_SEQUENCE = 0x1000,
    GRE_VERSION = 0x0007,
};

static header_kind carried_as(walk *rest, uint16_t type) {
    if (type == ETHER_IPV4 || type == ETHER_IPV6) {
        return HEADER_IP;
    }
    return type == CARRIES_ETHERNET ? HEADER_ETHERNET : give_up(rest, INPUT_SKIP_TUNNEL);
}

static header_kind pass_erspan(walk *rest) {
    enum { TYPE_2 = 1, TYPE_3 = 2, BAD_CHECKSUM = 3, FRAME_ETHERNET = 0, FRAME_IP = 2 };
    const uint8_t *header = rest->at;
    if (!pass(rest, 8)) {
        return HEADER_NONE;
    }
    if (header[0] >> 4 != TYPE_3) {
        return header[0] >> 4 == TYPE_2 ? HEADER_ETHERNET : give_up(rest, INPUT_SKIP_TUNNEL);
    }
    if (!pass(rest, 4) || !pass(rest, (header[11] & 1U) != 0 ? 8 : 0)) {
        return HEADER_NONE;
    }
    if ((header[2] >> 3 & 3U) == BAD_CHECKSUM) {
        return give_up(rest, INPUT_SKIP_DAMAGED);
    }
    const unsigned frame = header[10] >> 2 & 0x1FU;
    if (frame == FRAME_IP) {
        return HEADER_IP;
    }
    return frame == FRAME_ETHERNET ? HEADER_ETHERNET : give_up(rest, INPUT_SKIP_TUNNEL);
}

header_kind pass_gre(walk *rest) {
    if (!has(rest, 4)) {
        return HEADER_NONE;
    }
    const unsigned flags = big16(rest->at);
    const uint16_t type = big16(rest->at + 2);
    if ((flags & (GRE_ROUTING | GRE_VERSION)) != 0) {
        return give_up(rest, INPUT_SKIP_TUNNEL);
    }
    const bool numbered = (flags & GRE_SEQUENCE) != 0;
    const size_t words = 1U + ((flags & GRE_CHECKSUM) != 0) + ((flags & GRE_KEY) != 0) + numbered;
    if (!pass(rest, 4 * words)) {
        return HEADER_NONE;
    }
    if (type == CARRIES_ERSPAN && !numbered) {
        return HEADER_ETHERNET; // type I has no header of its own
    }
    return type == CARRIES_ERSPAN || type == CARRIES_ERSPAN_3 ? pass_erspan(rest)
                                                              : carried_as(rest, type);
}

static bool pass_tzsp_tags(walk *rest) {
    enum { PADDING = 0, END = 1, CHECKSUM_ERROR = 17 };
    for (const uint8_t *tag = rest->at; pass(rest, 1); tag = rest->at) {
        if (tag[0] == END) {
            return true;
        }
        if (tag[0] != PADDING && (!pass(rest, 1) || !pass(rest, tag[1]))) {
            return false;
        }
        if (tag[0] == CHECKSUM_ERROR && tag[1] > 0 && tag[2] != 0) {
            rest->cause = INPUT_SKIP_DAMAGED;
            return false;
        }
    }
    return false;
}

static header_kind pass_tzsp(walk *rest) {
    enum { VERSION = 1, TO_TRANSMIT = 1, ETHERNET = 1, WIFI = 18, PRISM = 119, AVS = 127 };
    const uint8_t *header = rest->at;
    if (header[0] != VERSION || header[1] > TO_TRANSMIT) {
        return give_up(rest, INPUT_SKIP_NOT_TCP);
    }
    if (!pass(rest, 4) || !pass_tzsp_tags(rest)) {
        return HEADER_NONE;
    }
    switch (big16(header + 2)) {
    case ETHERNET:
        return HEADER_ETHERNET;
    case WIFI:
        return HEADER_WIFI;
    case PRISM:
    case AVS:
        return HEADER_PRISM;
    default:
        return give_up(rest, INPUT_SKIP_TUNNEL);
    }
}

header_kind pass_udp(walk *rest) {
    enum { VXLAN_HAS_NETWORK = 0x08 };
    const uint16_t port = big16(rest->at + 2);
    const bool is_vxlan = port == UDP_VXLAN || port == UDP_VXLAN_OF_LINUX;
    if (!pass(rest, 8) || !has(rest, 4)) {
        return HEADER_NONE;
    }
    const uint8_t *header = rest->at;
    if (port == UDP_TZSP) {
        return pass_tzsp(rest);
    }
    if (is_vxlan ? (header[0] & VXLAN_HAS_NETWORK) == 0 : header[0] >> 6 != 0) {
        return give_up(rest, INPUT_SKIP_NOT_TCP);
    }
    if (is_vxlan) {
        return pass_to(rest, 8, HEADER_ETHERNET);
    }
    return pass(rest, 8 + (size_t)header[0] * 4) ? carried_as(rest, big16(header + 2))
                                                 : HEADER_NONE;
}

header_kind pass_erf(walk *rest) {
    enum { EXTENDED = 0x80, RECEIVE_ERROR = 0x10 };
    enum { ETHERNET = 2, COLORED = 11, DSM_COLORED = 16, HASHED = 20, IPV4 = 22, IPV6 = 23 };
    const uint8_t *header = rest->at;
    if (!pass(rest, 16)) {
        return HEADER_NONE;
    }
    for (const uint8_t *last = header + 8; (*last & EXTENDED) != 0;) {
        last = rest->at;
        if (!pass(rest, 8)) {
            return HEADER_NONE;
        }
    }
    const unsigned type = header[8] & 0x7FU;
    if ((header[9] & RECEIVE_ERROR) != 0) {
        return give_up(rest, INPUT_SKIP_DAMAGED);
    }
    if (type == ETHERNET || type == COLORED || type == DSM_COLORED || type == HASHED) {
        return pass_to(rest, 2, HEADER_ETHERNET);
    }
    return type == IPV4 || type == IPV6 ? HEADER_IP : give_up(rest, INPUT_SKIP_NOT_TCP);
}

// Passes radiotap, PPI, Prism, AVS and 802.11. A frame's checksum is the radio's to check.
#include "input/capture/headers/wifi.h"

#include <string.h>

// In the two bytes of frame control, and in QoS control, each read as little-endian.
enum {
    VERSION_AND_TYPE = 0x000F,
    TYPE_DATA = 0x0008,
    NO_BODY = 0x0040,
    HAS_QOS = 0x0080,
    FOUR_ADDRESSES = 0x0300,
    MORE_FRAGMENTS = 0x0400,
    PROTECTED = 0x4000,
    HAS_HT_CONTROL = 0x8000,
    QOS_AGGREGATE = 0x0080,
    QOS_MESH = 0x0100,
};

enum { SNAP_SIZE = 6, SUBFRAME_HEAD_SIZE = 14, CIPHER_HEAD_SIZE = 8, WEP_HEAD_SIZE = 4 };
// Of a frame's body, to find out how it starts.
enum { LOOKED_AT_MAX = 32 };

// The LLC header before an EtherType.
static bool has_snap_at(const walk *rest, size_t at) {
    return rest->size >= at + SNAP_SIZE && memcmp(rest->at + at, "\xAA\xAA\x03\0\0", 5) == 0 &&
           (rest->at[at + 5] == 0 || rest->at[at + 5] == 0xF8);
}

static header_kind pass_snap(walk *rest) {
    if (has_snap_at(rest, 0)) {
        return pass_to(rest, SNAP_SIZE, HEADER_ETHER_TYPE);
    }
    return has(rest, SNAP_SIZE) ? give_up(rest, INPUT_SKIP_NOT_TCP) : HEADER_NONE;
}

// Radios that decrypt often leave the flag set, with or without the cipher's header.
static bool pass_cipher_header(walk *rest, size_t snap_at) {
    for (size_t size = 0; size <= CIPHER_HEAD_SIZE; size += WEP_HEAD_SIZE) {
        if (has_snap_at(rest, size + snap_at)) {
            return pass(rest, size);
        }
    }
    rest->cause = INPUT_SKIP_ENCRYPTED;
    return false;
}

static header_kind pass_frame(walk *rest, bool padded) {
    if (!has(rest, 2)) {
        return HEADER_NONE;
    }
    const uint8_t *header = rest->at;
    const unsigned control = little16(header);
    if ((control & (VERSION_AND_TYPE | NO_BODY)) != TYPE_DATA) {
        return give_up(rest, INPUT_SKIP_NOT_TCP);
    }
    const size_t qos_at = (control & FOUR_ADDRESSES) == FOUR_ADDRESSES ? 30 : 24;
    const bool has_qos = (control & HAS_QOS) != 0;
    const size_t qos_size = (control & HAS_HT_CONTROL) != 0 ? 6 : 2;
    const size_t size = qos_at + (has_qos ? qos_size : 0);
    if (!pass(rest, padded ? padded_to_4(size) : size)) {
        return HEADER_NONE;
    }
    if (!has(rest, smaller(rest->wire_size, LOOKED_AT_MAX))) {
        return HEADER_NONE;
    }
    const unsigned qos = has_qos ? little16(header + qos_at) : 0;
    const bool aggregate = (qos & QOS_AGGREGATE) != 0 && !has_snap_at(rest, 0);
    if ((control & PROTECTED) != 0 &&
        !pass_cipher_header(rest, aggregate ? SUBFRAME_HEAD_SIZE : 0)) {
        return HEADER_NONE;
    }
    if ((control & MORE_FRAGMENTS) != 0 || (header[22] & 0x0FU) != 0) {
        return give_up(rest, INPUT_SKIP_FRAGMENT);
    }
    if (aggregate) {
        return HEADER_WIFI_SUBFRAME;
    }
    // Outside a mesh that bit means something else.
    const size_t mesh_size = rest->size > 0 ? 6 + 6 * (size_t)(rest->at[0] & 3U) : 0;
    if ((qos & QOS_MESH) != 0 && !has_snap_at(rest, 0) && has_snap_at(rest, mesh_size)) {
        pass(rest, mesh_size);
    }
    return pass_snap(rest);
}

header_kind pass_wifi(walk *rest) { return pass_frame(rest, false); }

header_kind pass_wifi_subframe(walk *rest, packet *others) {
    if (!has(rest, SUBFRAME_HEAD_SIZE)) {
        return HEADER_NONE;
    }
    const size_t size = SUBFRAME_HEAD_SIZE + (size_t)big16(rest->at + 12);
    if (size > rest->wire_size) {
        return give_up(rest, INPUT_SKIP_MALFORMED);
    }
    walk after = *rest;
    if (pass(&after, padded_to_4(size)) && after.size > SUBFRAME_HEAD_SIZE) {
        others->link_type = LINK_WIFI_SUBFRAMES;
        others->bytes = after.at;
        others->size = after.size;
        others->wire_size = after.wire_size;
    }
    end_at(rest, size);
    return pass(rest, SUBFRAME_HEAD_SIZE) ? pass_snap(rest) : HEADER_NONE;
}

// The size of a header that has a version of 0 and its own size in its first word; else 0.
static size_t pass_sized(walk *rest) {
    if (!has(rest, 4)) {
        return 0;
    }
    const size_t size = little16(rest->at + 2);
    if (rest->at[0] != 0 || size < 8) {
        rest->cause = INPUT_SKIP_MALFORMED;
        return 0;
    }
    return pass(rest, size) ? size : 0;
}

// Fields follow the last word of presence bits, each aligned to its size. Only the clock's can
// stand before the flags.
static uint8_t radiotap_flags(const uint8_t *header, size_t size) {
    enum { HAS_CLOCK = 1, HAS_FLAGS = 2, MORE_WORDS = 0x80 };
    size_t at = 8;
    while ((header[at - 1] & MORE_WORDS) != 0 && at + 4 <= size) {
        at += 4;
    }
    if ((header[4] & HAS_CLOCK) != 0) {
        at = (at + 7) / 8 * 8 + 8;
    }
    return (header[4] & HAS_FLAGS) != 0 && at < size ? header[at] : 0;
}

header_kind pass_radiotap(walk *rest) {
    enum { PADDED = 0x20, BAD_CHECKSUM = 0x40 };
    const uint8_t *header = rest->at;
    const size_t size = pass_sized(rest);
    if (size == 0) {
        return HEADER_NONE;
    }
    const unsigned flags = radiotap_flags(header, size);
    return (flags & BAD_CHECKSUM) != 0 ? give_up(rest, INPUT_SKIP_DAMAGED)
                                       : pass_frame(rest, (flags & PADDED) != 0);
}

header_kind pass_ppi(walk *rest) {
    enum { ALIGNED = 1, FIELD_RADIO = 2, FLAGS_AT = 12, BAD_CHECKSUM_OR_SIGNAL = 0x0C };
    const uint8_t *header = rest->at;
    const size_t size = pass_sized(rest);
    if (size == 0) {
        return HEADER_NONE;
    }
    for (size_t at = 8; at + FLAGS_AT < size;) {
        if (little16(header + at) == FIELD_RADIO &&
            (header[at + FLAGS_AT] & BAD_CHECKSUM_OR_SIGNAL) != 0) {
            return give_up(rest, INPUT_SKIP_DAMAGED);
        }
        at += 4 + (size_t)little16(header + at + 2);
        at = (header[1] & ALIGNED) != 0 ? padded_to_4(at) : at;
    }
    const uint32_t link_type = little32(header + 4);
    if (link_type == LINK_WIFI) {
        return pass_wifi(rest);
    }
    return link_type == LINK_ETHERNET ? HEADER_ETHERNET : give_up(rest, INPUT_SKIP_LINK_TYPE);
}

// Drivers write AVS's header under Prism's link type too.
header_kind pass_prism(walk *rest) {
    enum { PRISM_SIZE = 144 };
    if (!has(rest, 8)) {
        return HEADER_NONE;
    }
    const bool is_avs = big32(rest->at) >> 4 == 0x08021100;
    return pass(rest, is_avs ? big32(rest->at + 4) : PRISM_SIZE) ? pass_wifi(rest) : HEADER_NONE;
}

// Link, tunnel, IP and TCP headers in every form that we read.
#include "readers/packets.h"

#include <stdlib.h>
#include <string.h>

enum { IPV6 = 0x01, OPTIONS = 0x02, OFFLOADED = 0x04, LINK_SHIFT = 3 };
enum { NO_TYPE, ETHER_TYPE, PPP_TYPE };

// An outer Ethernet and IP header, with no length, as before offloading.
#define OUTER(protocol) "z12 08 00 45 z5 40 00 40 " protocol " z10 "
#define UDP(port) OUTER("11") "C0 00 " port " z4 "
#define SNAP " AA AA 03 z3"

// The headers up to the payload's type, in hex, where z12 is twelve zeros. `after` zeros follow it.
static const struct {
    uint32_t link_type;
    uint8_t type;
    uint8_t after;
    const char *before;
} links[] = {
    {1, ETHER_TYPE, 0, "z12"},
    {1, ETHER_TYPE, 0, "z12 81 00 00 05"},
    {1, ETHER_TYPE, 0, "z12 88 A8 00 05 91 00 00 06"},
    {1, PPP_TYPE, 0, "z12 88 64 11 00 00 01 00 01"},
    {113, ETHER_TYPE, 0, "z14"},
    {276, ETHER_TYPE, 18, ""},
    {9, PPP_TYPE, 0, "FF 03"},
    {9, PPP_TYPE, 0, ""},
    {0, NO_TYPE, 0, "z4"},
    {108, NO_TYPE, 0, "z4"},
    {101, NO_TYPE, 0, ""},
    {1, ETHER_TYPE, 0, OUTER("2F") "z2"},                              // GRE
    {1, ETHER_TYPE, 12, OUTER("2F") "B0 00"},                          // with every option
    {1, ETHER_TYPE, 0, OUTER("2F") "20 00 65 58 z4 z12"},              // bridged, with a key
    {1, ETHER_TYPE, 0, OUTER("2F") "00 00 88 BE z12"},                 // ERSPAN I
    {1, ETHER_TYPE, 0, OUTER("2F") "10 00 88 BE z4 10 z7 z12"},        // II
    {1, ETHER_TYPE, 0, OUTER("2F") "10 00 22 EB z4 20 z11 z12"},       // III
    {1, ETHER_TYPE, 0, OUTER("2F") "10 00 22 EB z4 20 z10 01 z8 z12"}, // with a subheader
    {1, ETHER_TYPE, 0, UDP("12 B5") "08 z7 z12"},                      // VXLAN
    {1, ETHER_TYPE, 0, UDP("17 C1") "02 00 65 58 z4 z8 z12"},          // Geneve, with options
    {1, ETHER_TYPE, 0, UDP("90 90") "01 00 00 01 00 0A 01 01 01 z12"}, // TZSP, with tags
    {197, ETHER_TYPE, 0, "z8 02 z7 z2 z12"},                           // ERF
    {105, ETHER_TYPE, 0, "08 01 z22" SNAP},                            // Wi-Fi
    {105, ETHER_TYPE, 0, "88 83 z28 z6" SNAP},                         // four addresses, QoS, HT
    {105, ETHER_TYPE, 0, "88 41 z24 01 00 00 20 z4" SNAP},             // decrypted by the radio
    {127, ETHER_TYPE, 0, "00 00 11 00 03 z3 z8 20 88 01 z24 z2" SNAP}, // radiotap, padded
    {192, ETHER_TYPE, 0, "00 00 08 00 69 z3 08 01 z22" SNAP},          // PPI
    {119, ETHER_TYPE, 0, "44 z143 08 01 z22" SNAP},                    // Prism
};

static void put(built_packet *self, uint64_t value, size_t size) {
    while (size-- > 0) {
        self->bytes[self->size++] = (uint8_t)(size < sizeof value ? value >> (8 * size) : 0);
    }
}

static void put_link_header(built_packet *self, uint8_t style) {
    static const uint16_t types[][2] = {[ETHER_TYPE] = {0x0800, 0x86DD}, [PPP_TYPE] = {0x21, 0x57}};
    const size_t link = (size_t)(style >> LINK_SHIFT) % (sizeof links / sizeof *links);
    self->link_type = links[link].link_type;
    for (const char *at = links[link].before; *at != '\0'; at += strspn(at, " ")) {
        const bool is_zeros = *at == 'z';
        char *end = NULL;
        const unsigned long number = strtoul(at + is_zeros, &end, is_zeros ? 10 : 16);
        put(self, is_zeros ? 0 : number, is_zeros ? number : 1);
        at = end;
    }
    put(self, types[links[link].type][style & IPV6], links[link].type != NO_TYPE ? 2 : 0);
    put(self, 0, links[link].after);
}

static void put_ipv4(built_packet *self, uint8_t style, const uint16_t ports[2], size_t tcp_size) {
    const size_t options = (style & OPTIONS) != 0 ? 8 : 0;
    put(self, 0x45 + options / 4, 1);
    put(self, (style & OFFLOADED) != 0 ? 0 : 20 + options + tcp_size, 3);
    put(self, 0x4000, 4);     // do not fragment
    put(self, 0x40060000, 4); // time to live, TCP, checksum
    put(self, ports[0], 4);
    put(self, ports[1], 4);
    put(self, 0, options);
}

static void put_ipv6(built_packet *self, uint8_t style, const uint16_t ports[2], size_t tcp_size) {
    // Hop-by-hop, routing, a fragment that is the whole, authentication, destination, and TCP.
    static const uint8_t extensions[52] = {43, [8] = 44, 1, [24] = 51, [32] = 60, 1, [44] = 6};
    const size_t extended = (style & OPTIONS) != 0 ? sizeof extensions : 0;
    put(self, 0x60000000, 4);
    put(self, (style & OFFLOADED) != 0 ? 0 : extended + tcp_size, 2);
    put(self, extended > 0 ? 0x0040 : 0x0640, 2);
    put(self, ports[0], 16);
    put(self, ports[1], 16);
    memcpy(self->bytes + self->size, extensions, extended);
    self->size += extended;
}

built_packet build_packet(uint8_t style, const uint16_t ports[2], const tcp_segment *segment) {
    enum { PADDING = 6 };
    const size_t header_size = (style & OPTIONS) != 0 ? 32 : 20;
    built_packet built = {0};
    put_link_header(&built, style);
    ((style & IPV6) != 0 ? put_ipv6 : put_ipv4)(&built, style, ports, header_size + segment->size);
    put(&built, ports[0], 2);
    put(&built, ports[1], 2);
    put(&built, segment->seq, 4);
    put(&built, segment->ack, 4);
    put(&built, header_size / 4 << 12 | segment->flags, 2);
    put(&built, 0xFFFF, 2); // the window
    put(&built, 0, header_size - 16);
    built.payload_at = built.size;
    for (size_t i = 0; i < segment->size; i++) {
        put(&built, segment->bytes[i], 1);
    }
    put(&built, 0, (style & OFFLOADED) != 0 ? 0 : PADDING);
    return built;
}

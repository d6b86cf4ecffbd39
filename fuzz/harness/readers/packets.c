// Link, IP and TCP headers in every form that we read.
#include "readers/packets.h"

#include <string.h>

enum { IPV6 = 0x01, OPTIONS = 0x02, OFFLOADED = 0x04, LINK_SHIFT = 3 };
enum { NO_TYPE, ETHER_TYPE, PPP_TYPE };

// A link header is `before` zeros, the tags, the type of its payload, and `after` zeros.
static const struct {
    uint32_t link_type;
    uint8_t before;
    uint16_t tags[4]; // up to the first zero
    uint8_t type;
    uint8_t after;
} links[] = {
    {1, 12, {0}, ETHER_TYPE, 0},
    {1, 12, {0x8100, 5}, ETHER_TYPE, 0},
    {1, 12, {0x88A8, 5, 0x9100, 6}, ETHER_TYPE, 0},
    {1, 12, {0x8864, 0x1100, 1, 1}, PPP_TYPE, 0},
    {113, 14, {0}, ETHER_TYPE, 0},
    {276, 0, {0}, ETHER_TYPE, 18},
    {9, 0, {0xFF03}, PPP_TYPE, 0},
    {9, 0, {0}, PPP_TYPE, 0},
    {0, 4, {0}, NO_TYPE, 0},
    {108, 4, {0}, NO_TYPE, 0},
    {101, 0, {0}, NO_TYPE, 0},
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
    put(self, 0, links[link].before);
    for (size_t i = 0; i < 4 && links[link].tags[i] != 0; i++) {
        put(self, links[link].tags[i], 2);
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

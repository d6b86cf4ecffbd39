// Finds a packet's TCP header: the ports follow the IP addresses, after any options.
#include "tcp_header.h"

#include "stream/bytes.h"

#include <string.h>

enum {
    SEARCH_MAX = 512, // room for a tunnel and for extension headers
    IPV4_BEFORE_SOURCE = 12,
    IPV6_BEFORE_SOURCE = 8,
    IPV6_HEADER = 40,
    TCP_HEADER_MIN = 20,
    TCP_THROUGH_FLAGS = 14,
};

// The offset of the source address, with the destination right after it; `size` if there is none.
static size_t find_addresses(const uint8_t *bytes, size_t from, size_t size,
                             const packet_info *pinfo) {
    size_t length = (size_t)pinfo->src.len;
    size_t at = from + (pinfo->src.type == AT_IPv4 ? IPV4_BEFORE_SOURCE : IPV6_BEFORE_SOURCE);
    for (; at + 2 * length <= size; at++) {
        if (bytes[at] == *(const uint8_t *)pinfo->src.data &&
            memcmp(bytes + at, pinfo->src.data, length) == 0 &&
            memcmp(bytes + at + length, pinfo->dst.data, length) == 0) {
            return at;
        }
    }
    return size;
}

// Where the IP packet ends, which is before any padding. Offloading may leave a length of 0.
static size_t ip_end(const uint8_t *bytes, size_t source, bool is_v4, size_t packet_size) {
    size_t start = source - (is_v4 ? IPV4_BEFORE_SOURCE : IPV6_BEFORE_SOURCE);
    size_t length = big16(bytes + start + (is_v4 ? 2 : 4));
    size_t end = start + length + (is_v4 ? 0 : IPV6_HEADER);
    return length == 0 ? packet_size : MIN(end, packet_size);
}

// Looks for the first header after `from`. Returns where its packet ends, or 0.
static size_t find_from(tvbuff_t *whole, size_t from, const packet_info *pinfo, tcp_segment *found,
                        uint32_t *position) {
    bool is_v4 = pinfo->src.type == AT_IPv4;
    size_t captured = tvb_captured_length(whole);
    size_t size = MIN(captured, from + SEARCH_MAX);
    const uint8_t *bytes = compat_bytes(whole, 0);
    size_t source = find_addresses(bytes, from, size, pinfo);
    size_t at = source + 2 * (size_t)pinfo->src.len;
    uint32_t ports = pinfo->srcport << 16 | pinfo->destport;
    while (at + TCP_THROUGH_FLAGS <= size && big32(bytes + at) != ports) {
        at += 4;
    }
    if (at + TCP_THROUGH_FLAGS > size) {
        return 0;
    }
    size_t payload = at + (size_t)(bytes[at + 12] >> 4) * 4;
    size_t end = ip_end(bytes, source, is_v4, tvb_reported_length(whole));
    if (payload < at + TCP_HEADER_MIN || payload > end) {
        return 0;
    }
    size_t present = MIN(end, MAX(captured, payload)) - payload;
    *position = (uint32_t)payload;
    *found = (tcp_segment){.seq = big32(bytes + at + 4),
                           .ack = big32(bytes + at + 8),
                           .flags = bytes[at + 13],
                           .header = bytes + at,
                           .header_size = (uint8_t)(MIN(payload, captured) - at),
                           .bytes = compat_bytes(whole, payload),
                           .size = (uint32_t)present,
                           .missing = (uint32_t)(end - payload - present)};
    return end;
}

// Decryption puts the header into a buffer of its own.
tvbuff_t *tcp_header_find(const packet_info *pinfo, tvbuff_t *payload, tcp_segment *found,
                          uint32_t *position) {
    if ((pinfo->src.type != AT_IPv4 && pinfo->src.type != AT_IPv6) ||
        pinfo->dst.type != pinfo->src.type) {
        return NULL;
    }
    tvbuff_t *holder = NULL;
    for (GSList *source = pinfo->data_src; source != NULL && holder == NULL;
         source = source->next) {
        tvbuff_t *whole = get_data_source_tvb(source->data);
        bool has_payload = payload != NULL && tvb_get_ds_tvb(payload) == whole;
        size_t wanted = has_payload ? (size_t)tvb_raw_offset(payload) : tvb_captured_length(whole);
        for (size_t end = 0;
             end < wanted && (end = find_from(whole, end, pinfo, found, position)) > 0;) {
            holder = whole;
        }
    }
    return holder;
}

// What an input held besides the bytes that were decoded, for the summary.
#ifndef OTSCOPE_INPUT_STATS_H
#define OTSCOPE_INPUT_STATS_H

#include "core/base/text.h"

// Why a packet was not looked into.
typedef enum {
    INPUT_SKIP_NOT_TCP, // ARP, UDP and the like: the only cause that cannot hide our traffic
    INPUT_SKIP_FRAGMENT,
    INPUT_SKIP_TUNNEL,
    INPUT_SKIP_LINK_TYPE,
    INPUT_SKIP_CUT, // the snap length cut its headers
    INPUT_SKIP_MALFORMED,
    INPUT_SKIP_DAMAGED, // the radio or switch that took it found its checksum wrong
    INPUT_SKIP_ENCRYPTED,
    INPUT_SKIP_USB, // of a device or port that has shown none of our traffic
    INPUT_SKIP_CAUSES,
} input_skip;

enum { INPUT_FOREIGN_PORTS_MAX = 8 };

typedef struct {
    const char *format; // as --input names it; "mixed" if the files differ; NULL before the first
    uint64_t packets;   // of captures, as capinfos counts them
    uint64_t lines;     // of text
    uint64_t links;     // connections and serial lines handed to the sink
    uint64_t bytes;     // handed to the sink
    // TCP connections of other protocols, on any port, and their payload.
    uint64_t foreign_connections;
    uint64_t foreign_bytes;
    uint16_t foreign_ports[INPUT_FOREIGN_PORTS_MAX]; // the first few of their ports; then zeros
    uint64_t skipped[INPUT_SKIP_CAUSES];
    uint32_t unknown_link_type; // the first, if skipped[INPUT_SKIP_LINK_TYPE] is not 0
    uint64_t evicted;           // connections forgotten while open, to stay within the limit
    uint64_t dropped;           // packets that the kernel lost, live or as the file notes
} input_stats;

// For a JSON key: "not_tcp", "ip_fragment" and so on.
const char *input_skip_id(input_skip cause);

// What was set aside, in words: "2 TCP connections of other protocols (840 bytes, port 80), 3 IP
// fragments". Adds nothing if nothing was.
void input_describe_set_aside(const input_stats *stats, otsc_text *text);

#endif

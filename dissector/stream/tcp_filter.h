// The rules by which a TCP connection counts as ours, and one of its sides as the display.
//
// The caller holds a connection's first chunks until they show what it is.
#ifndef OTSC_STREAM_TCP_FILTER_H
#define OTSC_STREAM_TCP_FILTER_H

#include "core/base/chunk.h"
#include "core/frame/heuristic.h"

enum { OTSC_HELD_CHUNKS_MAX = 256 };

typedef enum {
    OTSC_UNDECIDED,
    OTSC_OURS,
    OTSC_UNLIKELY, // nothing of ours so far; a segment that starts with a good frame changes that
    OTSC_FOREIGN,  // it named another protocol
} otsc_tcp_claim;

typedef enum {
    OTSC_PORT_OTHER,
    OTSC_PORT_SHARED, // ours, and other protocols' too
    OTSC_PORT_FORCED, // the user has said that it is ours
} otsc_port_claim;

// A chunk's lane is its side in these arrays.
typedef struct {
    uint16_t numbers[OTSC_LANES];
    otsc_port_claim claims[OTSC_LANES];
    bool from_start; // side 0 called, and nothing has been missed
} otsc_ports;

bool otsc_ports_shared(const otsc_ports *ports);
bool otsc_ports_forced(const otsc_ports *ports);

// `first` is the first chunk that is let through; its `bytes` may be NULL.
uint8_t otsc_controller_side(const otsc_ports *ports, const otsc_chunk *first);

// What a side's held bytes show, of which those from `fresh` on have not been looked at before:
// OTSC_SIGN_FRAME, OTSC_SIGN_MISTAKE if something less is enough on these ports, or nothing.
otsc_sign otsc_sign_of_ours(const otsc_ports *ports, const uint8_t *bytes, size_t size,
                            size_t fresh);

bool otsc_chunk_starts_with_frame(const otsc_chunk *chunk);
// Whether the news, before any bytes, says that a display could not be reached.
bool otsc_is_failed_call(const otsc_ports *ports, const otsc_chunk *chunk);

#endif

// Lets our TCP connections through to the sink, and counts the others.
//
// A connection's first chunks are held, with their stamps, until they show what it is.
#ifndef OTSCOPE_INPUT_CAPTURE_TCP_FILTER_H
#define OTSCOPE_INPUT_CAPTURE_TCP_FILTER_H

#include "input/capture/telnet.h"
#include "input/context.h"
#include "stream/tcp_filter.h"

enum { GATE_DISPLAY_BITS = 14 };

// A chunk's lane is its side in `ends`. The gate turns them so that the display is on lane 1.
typedef struct {
    void *link; // while it is open
    otsc_tcp_claim verdict;
    uint8_t controller; // its side, once `oriented`
    bool oriented;
    bool is_telnet;
    bool spoke[OTSC_LANES];
    // What the connection table saw.
    bool seen[OTSC_LANES];
    link_ends ends;
    otsc_ports ports;
    telnet_state telnet[OTSC_LANES];
    struct held_chunks *held;
} gate;

typedef struct {
    input_context *in;
    // Hashes of the addresses and ports at which good frames were exchanged.
    uint64_t displays[1 << GATE_DISPLAY_BITS];
} gatekeeper;

gate gate_for(const gatekeeper *keeper, const link_ends *ends, bool from_start);
// Whether side 1 is where a display would listen: our port, a forced one, or a known display.
bool gate_expects_display(gatekeeper *keeper, const gate *self);
void gate_feed(gatekeeper *keeper, gate *self, const otsc_chunk *chunk);
// A packet of this side has been captured for the first time.
void gate_see_side(gatekeeper *keeper, gate *self, uint8_t side, otsc_stamp stamp);
// Decides by what is held, frees that, and ends the link. Further bytes would open a new one.
void gate_close(gatekeeper *keeper, gate *self);

#endif

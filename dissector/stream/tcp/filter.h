// Lets our TCP connections through to the sink, and notes the others.
//
// A connection's first chunks are held, with their stamps, until they show what it is.
#ifndef OTSC_STREAM_TCP_FILTER_H
#define OTSC_STREAM_TCP_FILTER_H

#include "stream/tcp/held.h"
#include "stream/tcp/telnet.h"

enum { FILTER_DISPLAY_BITS = 14 };

typedef enum {
    TCP_UNDECIDED,
    TCP_OURS,
    TCP_UNLIKELY, // nothing of ours so far; a segment that starts with a good frame changes that
    TCP_FOREIGN,  // it named another protocol
} tcp_verdict;

// Telnet's commands and escapes are taken out only if the controller speaks it too. If not, they
// are what it gets to see, and a fault that the analyzer must name.
typedef enum {
    TELNET_NOBODY,
    TELNET_OFFERED, // by the server; chunks are held until the controller has had its turn
    TELNET_SERVER_ALONE,
    TELNET_BOTH,
} telnet_use;

// A chunk's lane is its side in `ends`. The filter turns them so that the display is on lane 1.
typedef struct {
    void *link; // while it is open
    tcp_verdict verdict;
    uint8_t controller; // its side, once `oriented`
    bool oriented;
    telnet_use uses_telnet;
    bool from_start; // side 0 called, and nothing has been missed
    bool spoke[OTSC_LANES];
    bool seen[OTSC_LANES];
    link_ends ends;
    port_claim claims[OTSC_LANES];
    telnet_state telnet[OTSC_LANES];
    held_chunks *held;
} tcp_filter;

typedef struct {
    tcp_host *host;
    held_store store;
    // Hashes of the addresses and ports at which good frames were exchanged.
    uint64_t displays[1 << FILTER_DISPLAY_BITS];
} filter_context;

tcp_filter filter_for(const tcp_host *host, const link_ends *ends, bool from_start);
// Whether side 1 is where a display would listen: our port, a forced one, or a known display.
bool filter_expects_display(filter_context *shared, const tcp_filter *self);
void filter_feed(filter_context *shared, tcp_filter *self, const otsc_chunk *chunk);
// Decodes bytes that come after their place in the stream has passed, and blames no one for them.
void filter_feed_alone(filter_context *shared, tcp_filter *self, const otsc_chunk *chunk);
// Tells what became of the controller's bytes. No link is opened for that.
void filter_tell_delivery(filter_context *shared, tcp_filter *self, otsc_chunk_kind kind);
// A packet of this side has been captured for the first time.
void filter_see_side(filter_context *shared, tcp_filter *self, uint8_t side, otsc_stamp stamp);
// Stops waiting for a sign of ours, and decides by what is held.
void filter_decide_now(filter_context *shared, tcp_filter *self);
// Decides, frees what is held, and ends the link. Further bytes would open a new one.
void filter_close(filter_context *shared, tcp_filter *self);

#endif

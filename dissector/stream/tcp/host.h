// What a program gives to the code that follows its TCP connections.
#ifndef OTSC_STREAM_TCP_HOST_H
#define OTSC_STREAM_TCP_HOST_H

#include "stream/sink.h"

typedef enum {
    PORT_OTHER,
    PORT_SHARED, // ours, and other protocols' too
    PORT_FORCED, // the user has said that it is ours
} port_claim;

typedef enum {
    TCP_NOTE_FOREIGN,       // a connection to `port` is not ours; it had `number` bytes so far
    TCP_NOTE_FOREIGN_BYTES, // such a connection has `number` more
    TCP_NOTE_OURS_LATE,     // one to `port` is ours after all, from packet `number` on
    TCP_NOTE_EVICTED,       // a busy connection was forgotten, to stay within the limit
    TCP_NOTE_OVERFLOW,      // too many segments waited for a missing one
} tcp_note;

typedef struct {
    chunk_sink sink;
    allocator memory;
    // The functions below get the sink's context.
    port_claim (*claim_of)(void *context, uint16_t port);
    void (*note)(void *context, tcp_note what, uint64_t number, uint16_t port);

    // The rest is for a host that must show each packet before it has seen the next.

    // Whether the lane has bytes that are in no record yet. If this is set, no segment waits for a
    // missing one, and bytes that come too late get a link of their own.
    bool (*has_pending)(const void *link, uint8_t lane);
    // Set it for each segment. While the sink gets a chunk of an earlier segment, it is that one's.
    void *origin;
} tcp_host;

#endif

// What the table keeps of one TCP connection.
#ifndef OTSC_STREAM_TCP_CONNECTION_H
#define OTSC_STREAM_TCP_CONNECTION_H

#include "stream/tcp/filter.h"
#include "stream/tcp/reassembly.h"
#include "stream/tcp/receiver.h"

// Each group is in order of last use, and has its own limit, so that a flood of other traffic
// cannot push our connections out.
typedef enum { GROUP_OURS, GROUP_CALLING, GROUP_OTHERS, GROUP_CLOSED, GROUPS } group_id;

typedef enum { CALLING, UNANSWERED, OPEN, REFUSED, CLOSED } phase;

// The byte that was last sent to a closed window.
typedef struct {
    void *origin;
    uint64_t packet;
    uint32_t seq;
    uint8_t byte;
    bool held;
} window_probe;

typedef struct connection {
    reassembly streams; // first, so that reassembly's callback finds the connection
    tcp_filter filter;
    tcp_window windows[OTSC_LANES];
    window_probe probes[OTSC_LANES];
    struct connection *next_in_bucket;
    void *owner;
    list_node in_group;
    group_id group;
    phase phase;
    int64_t used_ns;
    otsc_stamp call; // its first packet, on the table's clock
    void *call_origin;
    uint32_t call_seq;
    bool unacknowledged; // the controller has sent bytes since the last OTSC_CHUNK_ACKED
    bool awaited;        // it calls where a display should listen
    bool called_again;
    bool is_plain; // open, seen both ways, and with no probe held
} connection;

static inline bool is_over(const connection *c) { return c->phase >= REFUSED; }

static inline group_id group_for(const connection *c) {
    if (c->filter.link != NULL) {
        return GROUP_OURS;
    }
    if (is_over(c)) {
        return GROUP_CLOSED;
    }
    return c->phase == CALLING && c->awaited ? GROUP_CALLING : GROUP_OTHERS;
}

#endif

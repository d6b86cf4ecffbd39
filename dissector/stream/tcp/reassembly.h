// Puts the segments of one TCP connection in order, and tells where the capture lost bytes.
//
// A segment waits while bytes before it are missing: those of its own side, or those of the other
// side that it acknowledges. So a reply never overtakes its command, and a gap comes in its place.
// In the second case the later segments of all connections queue behind it, or their times would
// bring on a time-out that the gap excuses.
// Bytes of a side's last gap that turn up after it was reported are still put out, late.
#ifndef OTSC_STREAM_TCP_REASSEMBLY_H
#define OTSC_STREAM_TCP_REASSEMBLY_H

#include "stream/list.h"
#include "stream/packet.h"

enum {
    // Bytes that were acknowledged did arrive, so only the capture's own order can still bring
    // them. Others may be sent again.
    REASSEMBLY_ACKNOWLEDGED_WAIT_MS = 100,
    REASSEMBLY_RESEND_WAIT_MS = 10000,
    REASSEMBLY_SEGMENTS_MAX = 1024,         // that wait on one connection
    REASSEMBLY_BYTES_MAX = 4 * 1024 * 1024, // that wait on all
};

typedef enum { WAIT_QUEUED, WAIT_RESEND, WAIT_KINDS } wait_kind;

typedef struct {
    uint32_t next;      // the first sequence number that has not come out
    uint32_t lost_from; // the last stretch that was given up
    uint32_t lost_to;
    uint32_t shown_to; // where the last bytes that came out ended, if `flowing`
    bool flowing;
    bool started; // `next` is known
    bool finished;
} reassembly_side;

// Start with all zero.
typedef struct {
    reassembly_side sides[OTSC_LANES];
    list waiting;
    uint64_t forerunner; // the last packet that was put out ahead of its place in the capture
} reassembly;

// A chunk's lane is its side. It is bytes, a gap, or OTSC_CHUNK_CLOSED for that side's FIN.
typedef void reassembly_fn(void *context, reassembly *streams, const otsc_chunk *chunk);

// What all connections share. Start with all zero but the first four.
typedef struct {
    reassembly_fn *emit;
    reassembly_fn *emit_late; // if set, it gets the bytes that come after their gap was reported
    void *context;
    allocator memory;
    int64_t now_ns;
    list by_deadline[WAIT_KINDS];
    size_t waiting_bytes;
    bool overflowed; // a limit has ended a wait
} reassembler;

// Gives up the waits that have run out.
void reassembler_advance(reassembler *self, int64_t now_ns);

// Whether segments are queued, so that nothing later may reach the sink yet.
static inline bool reassembler_is_behind(const reassembler *self) {
    return self->by_deadline[WAIT_QUEUED].count > 0;
}

// Empties the queue at once.
void reassembler_catch_up(reassembler *self);

// The side's first byte will have this number. Ignored once it has started.
void reassembly_start(reassembly *streams, uint8_t side, uint32_t seq);
// Takes a segment whose `seq` is that of its first byte. One that may not wait is put out at once.
void reassembly_take(reassembler *self, reassembly *streams, uint8_t side,
                     const tcp_segment *segment, bool may_wait);
// Reports as lost what the segment acknowledges and the capture lacks, if that is `least` or more.
void reassembly_skip_to_ack(reassembler *self, reassembly *streams, uint8_t side,
                            const tcp_segment *segment, uint32_t least);
// Whether the segment's bytes lie beyond some that have not come.
bool reassembly_is_early(const reassembly *streams, uint8_t side, const tcp_segment *segment);
// Gives up every wait. Nothing is left to free afterwards.
void reassembly_flush(reassembler *self, reassembly *streams);
// Whether the number is too far from the side's own to be of the same connection.
bool reassembly_is_far(const reassembly *streams, uint8_t side, uint32_t seq);

#endif

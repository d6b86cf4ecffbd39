// The TCP connections of a capture: their opening, their closing, and the limits on their number.
#ifndef OTSC_STREAM_TCP_TABLE_H
#define OTSC_STREAM_TCP_TABLE_H

#include "stream/packet.h"
#include "stream/tcp/filter.h"

enum {
    TCP_OURS_MAX = 16384,
    TCP_OTHERS_MAX = 8192, // foreign, undecided, or resting
    TCP_CLOSED_MAX = 2048, // remembered so that a resent segment is not read twice
    // Past this many of ours, one that has been silent so long rests: its link ends, and its next
    // bytes open another. That bounds the memory where a capture misses the closes.
    TCP_RESTING_FROM = 1024,
    TCP_RESTING_AFTER_S = 60,
    TCP_UNANSWERED_AFTER_S = 3, // a SYN
};

typedef struct tcp_table tcp_table;

// The host must outlive the table.
tcp_table *tcp_table_new(tcp_host *host);
// Puts out what is held, and ends every link.
void tcp_table_free(tcp_table *self);

// Call it with each packet's time, or OTSC_NO_TIME, before that packet is taken.
void tcp_table_advance(tcp_table *self, int64_t now_ns);
// Whether it holds back segments that the sink must get before its clock goes on.
bool tcp_table_is_behind(const tcp_table *self);
// `ends` has the sender first. The segment may be changed. One that belongs to no connection
// is TCP_UNLIKELY.
tcp_verdict tcp_table_take(tcp_table *self, const link_ends *ends, tcp_segment *segment);
// For a host that does not get every payload in order. Whether to take one that it has found by
// itself: the connection is or should be ours, and no bytes before these are missing.
bool tcp_table_wants(tcp_table *self, const link_ends *ends, const tcp_segment *segment);

// The place of a pointer of the caller's, which starts as NULL; or NULL for an unknown connection.
void **tcp_table_owner(tcp_table *self, const link_ends *ends);

#endif

// TCP reassembly. Segments that come in order are passed on without a copy.
#include "stream/tcp/reassembly.h"

#include <string.h>

enum {
    WINDOW = 1 << 24,     // a number further off than this is of another stream
    ACK_WINDOW = 1 << 20, // an acknowledgement further ahead is not believed
    BEFORE_START = 1 << 16,
};

typedef struct {
    list_node in_connection;
    list_node in_time;
    reassembly *streams;
    int64_t deadline_ns;
    wait_kind kind;
    uint8_t side;
    tcp_segment segment;
    uint8_t bytes[];
} waiting_segment;

// Only the list of a connection is ever walked.
static inline waiting_segment *waiter_at(list_node *node) {
    return LIST_ITEM(node, waiting_segment, in_connection);
}

static inline waiting_segment *first_due(const reassembler *self, wait_kind kind) {
    return LIST_ITEM(self->by_deadline[kind].first, waiting_segment, in_time);
}

// How far `a` lies after `b`, across the wrap.
static inline int64_t distance(uint32_t a, uint32_t b) { return (int32_t)(a - b); }

static inline bool takes_room(const tcp_segment *segment) {
    return segment->size > 0 || segment->missing > 0 || (segment->flags & TCP_FIN) != 0;
}

static inline bool lacks_own(const reassembly *streams, uint8_t side, const tcp_segment *segment) {
    return distance(segment->seq, streams->sides[side].next) > 0 && takes_room(segment);
}

static inline bool lacks_other(const reassembly *streams, uint8_t side,
                               const tcp_segment *segment) {
    const reassembly_side *other = &streams->sides[side ^ 1U];
    const int64_t ahead = distance(segment->ack, other->next);
    return ahead > 0 && ahead <= ACK_WINDOW && (segment->flags & TCP_ACK) != 0 && other->started &&
           !other->finished;
}

// A keep-alive may repeat the last number with a byte of no meaning.
static bool may_be_keep_alive(const tcp_segment *segment) {
    return segment->size == 1 && segment->bytes[0] == 0 && (segment->flags & TCP_PSH) == 0;
}

static void emit_gap(reassembler *self, reassembly *streams, uint8_t side, otsc_stamp stamp,
                     uint32_t size) {
    streams->sides[side].flowing = false;
    self->emit(self->context, streams, &(otsc_chunk){OTSC_CHUNK_GAP, side, stamp, NULL, size});
}

static void lose_up_to(reassembler *self, reassembly *streams, uint8_t side, otsc_stamp stamp,
                       uint32_t seq) {
    reassembly_side *stream = &streams->sides[side];
    stream->lost_from = stream->next;
    stream->lost_to = seq;
    stream->next = seq;
    emit_gap(self, streams, side, stamp, seq - stream->lost_from);
}

static inline void emit_bytes(reassembler *self, reassembly *streams, uint8_t side,
                              const tcp_segment *segment, uint32_t from, uint32_t to) {
    reassembly_side *stream = &streams->sides[side];
    if (stream->shown_to != from && stream->flowing) {
        emit_gap(self, streams, side, segment->stamp, 0); // late bytes must not join others
    }
    stream->flowing = true;
    stream->shown_to = to;
    self->emit(self->context, streams,
               &(otsc_chunk){OTSC_CHUNK_BYTES, side, segment->stamp,
                             segment->bytes + (from - segment->seq), to - from});
}

static void emit_late_bytes(reassembler *self, reassembly *streams, uint8_t side,
                            const tcp_segment *segment) {
    reassembly_side *stream = &streams->sides[side];
    const int64_t lost_from = distance(stream->lost_from, segment->seq);
    const int64_t lost_to = lost_from + (stream->lost_to - stream->lost_from);
    const int64_t from = lost_from > 0 ? lost_from : 0;
    const int64_t to = lost_to < segment->size ? lost_to : segment->size;
    const int64_t seen = distance(stream->next, segment->seq);
    if (from >= to || lost_to > seen || (self->emit_late != NULL && segment->size > seen)) {
        return;
    }
    if (to == lost_to) {
        stream->lost_to = segment->seq + (uint32_t)from;
    } else {
        stream->lost_from = segment->seq + (uint32_t)to;
    }
    if (self->emit_late != NULL) {
        self->emit_late(self->context, streams,
                        &(otsc_chunk){OTSC_CHUNK_BYTES, side, segment->stamp, segment->bytes + from,
                                      (size_t)(to - from)});
    } else {
        emit_bytes(self, streams, side, segment, segment->seq + (uint32_t)from,
                   segment->seq + (uint32_t)to);
    }
}

// Of the side's waiting segments that hold new bytes, the one that starts first; or NULL.
static const tcp_segment *next_holder(const reassembly *streams, uint8_t side) {
    const tcp_segment *first = NULL;
    for (list_node *node = streams->waiting.first; node != NULL; node = node->next) {
        const waiting_segment *waiter = waiter_at(node);
        const tcp_segment *held = &waiter->segment;
        if (waiter->side == side && held->size > 0 &&
            distance(held->seq + held->size, streams->sides[side].next) > 0 &&
            (first == NULL || distance(held->seq, first->seq) < 0)) {
            first = held;
        }
    }
    return first;
}

// What the snap length cut off is lost, unless a waiting segment has it.
static void pass_cut_part(reassembler *self, reassembly *streams, uint8_t side, otsc_stamp stamp,
                          uint32_t end) {
    reassembly_side *stream = &streams->sides[side];
    while (distance(end, stream->next) > 0) {
        const tcp_segment *holder = next_holder(streams, side);
        const uint32_t from = stream->next;
        if (holder == NULL || distance(holder->seq, end) >= 0) {
            lose_up_to(self, streams, side, stamp, end);
        } else if (distance(holder->seq, from) > 0) {
            lose_up_to(self, streams, side, stamp, holder->seq);
        } else {
            stream->next = holder->seq + holder->size;
            emit_bytes(self, streams, side, holder, from, stream->next);
        }
    }
}

// Puts out what is new in a segment that starts at or before `next`.
static inline void deliver(reassembler *self, reassembly *streams, uint8_t side,
                           const tcp_segment *segment) {
    reassembly_side *stream = &streams->sides[side];
    if (!takes_room(segment)) {
        return;
    }
    if (segment->seq != stream->next && !may_be_keep_alive(segment)) {
        emit_late_bytes(self, streams, side, segment);
    }
    const uint32_t captured_end = segment->seq + segment->size;
    if (distance(captured_end, stream->next) > 0) {
        const uint32_t from = stream->next;
        stream->next = captured_end;
        emit_bytes(self, streams, side, segment, from, captured_end);
    }
    if (segment->missing > 0) {
        pass_cut_part(self, streams, side, segment->stamp, captured_end + segment->missing);
    }
    if ((segment->flags & TCP_FIN) != 0 && !stream->finished) {
        stream->finished = true;
        self->emit(self->context, streams,
                   &(otsc_chunk){.kind = OTSC_CHUNK_CLOSED, .lane = side, .stamp = segment->stamp});
    }
}

static void schedule(reassembler *self, waiting_segment *waiter, wait_kind kind) {
    const int64_t wait_ms =
        kind == WAIT_QUEUED ? REASSEMBLY_ACKNOWLEDGED_WAIT_MS : REASSEMBLY_RESEND_WAIT_MS;
    waiter->kind = kind;
    waiter->deadline_ns = self->now_ns + wait_ms * OTSC_NS_PER_MS;
    list_append(&self->by_deadline[kind], &waiter->in_time);
}

static bool is_ready(const waiting_segment *waiter) {
    return !lacks_own(waiter->streams, waiter->side, &waiter->segment) &&
           !lacks_other(waiter->streams, waiter->side, &waiter->segment);
}

static void release(reassembler *self, waiting_segment *waiter) {
    reassembly *streams = waiter->streams;
    list_remove(&streams->waiting, &waiter->in_connection);
    list_remove(&self->by_deadline[waiter->kind], &waiter->in_time);
    self->waiting_bytes -= sizeof *waiter + waiter->segment.size;
    if (waiter->segment.stamp.packet < streams->forerunner) {
        waiter->segment.stamp.packet = streams->forerunner; // the numbers tell what came first
    }
    deliver(self, streams, waiter->side, &waiter->segment);
    self->memory.release(waiter);
}

// Segments that waited for a resent one reached the receiver's program with it, so they take
// `arrival` as their stamp. Without one they keep their own.
static void release_followers(reassembler *self, reassembly *streams, const otsc_stamp *arrival) {
    for (waiting_segment *waiter = waiter_at(streams->waiting.first); waiter != NULL;) {
        if (waiter->kind == WAIT_RESEND && is_ready(waiter)) {
            waiter->segment.stamp = arrival != NULL ? *arrival : waiter->segment.stamp;
            release(self, waiter);
            waiter = waiter_at(streams->waiting.first);
        } else {
            waiter = waiter_at(waiter->in_connection.next);
        }
    }
}

// Releases a segment that is ready while this one is not: it was sent before, and captured after.
static bool release_forerunner(reassembler *self, const waiting_segment *later) {
    for (list_node *node = later->streams->waiting.first; node != NULL; node = node->next) {
        waiting_segment *waiter = waiter_at(node);
        if (is_ready(waiter)) {
            waiter->segment.stamp.time_ns = later->segment.stamp.time_ns;
            if (later->streams->forerunner < waiter->segment.stamp.packet) {
                later->streams->forerunner = waiter->segment.stamp.packet;
            }
            release(self, waiter);
            return true;
        }
    }
    return false;
}

static waiting_segment *lowest_of_side(const reassembly *streams, uint8_t side) {
    const uint32_t next = streams->sides[side].next;
    waiting_segment *lowest = NULL;
    for (list_node *node = streams->waiting.first; node != NULL; node = node->next) {
        waiting_segment *waiter = waiter_at(node);
        if (waiter->side == side && takes_room(&waiter->segment) &&
            (lowest == NULL ||
             distance(waiter->segment.seq, next) < distance(lowest->segment.seq, next))) {
            lowest = waiter;
        }
    }
    return lowest;
}

// Gives up the first hole that holds this segment back. That may free it.
static void give_up_hole(reassembler *self, waiting_segment *waiter) {
    reassembly *streams = waiter->streams;
    const bool other = lacks_other(streams, waiter->side, &waiter->segment);
    const uint8_t side = other ? waiter->side ^ 1U : waiter->side;
    const uint32_t end = other ? waiter->segment.ack : waiter->segment.seq;
    waiting_segment *lowest = lowest_of_side(streams, side);
    if (other && lowest == NULL && distance(end, streams->sides[side].next) == 1) {
        waiter->segment.flags &= (uint8_t)~TCP_ACK; // it may be for a FIN that the capture missed
    } else if (lowest == NULL || distance(lowest->segment.seq, end) > 0) {
        lose_up_to(self, streams, side, waiter->segment.stamp, end);
    } else if (lacks_own(streams, side, &lowest->segment)) {
        lose_up_to(self, streams, side, lowest->segment.stamp, lowest->segment.seq);
    } else {
        lowest->segment.flags &= (uint8_t)~TCP_ACK; // each side waits for the other
    }
    release_followers(self, streams, NULL);
}

// Releases the queue in the order of capture, up to a segment whose wait goes on; or all of it.
static void run_queue(reassembler *self, bool hurry) {
    for (waiting_segment *head; (head = first_due(self, WAIT_QUEUED)) != NULL;) {
        reassembly *streams = head->streams;
        if (is_ready(head)) {
            const otsc_stamp arrival = head->segment.stamp;
            release(self, head);
            release_followers(self, streams, &arrival);
        } else if (!lacks_other(streams, head->side, &head->segment)) {
            list_remove(&self->by_deadline[WAIT_QUEUED], &head->in_time);
            schedule(self, head, WAIT_RESEND);
        } else if (release_forerunner(self, head)) {
            release_followers(self, streams, &head->segment.stamp);
        } else if (hurry || head->deadline_ns < self->now_ns) {
            give_up_hole(self, head);
        } else {
            return;
        }
    }
}

// Does a little towards freeing the segment, which is the first of a list.
static void stop_waiting(reassembler *self, waiting_segment *first) {
    if (reassembler_is_behind(self)) {
        run_queue(self, true);
    } else {
        give_up_hole(self, first);
    }
}

static void hold(reassembler *self, reassembly *streams, uint8_t side, const tcp_segment *segment) {
    waiting_segment *waiter = self->memory.allocate(1, sizeof *waiter + segment->size);
    waiter->streams = streams;
    waiter->side = side;
    waiter->segment = *segment;
    waiter->segment.bytes = memcpy(waiter->bytes, segment->bytes, segment->size);
    list_append(&streams->waiting, &waiter->in_connection);
    schedule(self, waiter, WAIT_QUEUED);
    self->waiting_bytes += sizeof *waiter + segment->size;

    // Only a segment of its own connection can free the head of the queue.
    if (first_due(self, WAIT_QUEUED)->streams == streams) {
        run_queue(self, false);
    }
    while (streams->waiting.count > REASSEMBLY_SEGMENTS_MAX) {
        self->overflowed = true;
        stop_waiting(self, waiter_at(streams->waiting.first));
    }
    while (self->waiting_bytes > REASSEMBLY_BYTES_MAX) {
        self->overflowed = true;
        stop_waiting(self, first_due(self, WAIT_RESEND));
    }
}

// Joins a stream whose start we did not see. False if this segment does not show where it stands.
static bool join(reassembler *self, reassembly *streams, uint8_t side, const tcp_segment *segment) {
    if (streams->sides[side].started) {
        reassembly_flush(self, streams);
        emit_gap(self, streams, side, segment->stamp, 0);
    } else if (may_be_keep_alive(segment)) {
        return false;
    }
    streams->sides[side] = (reassembly_side){.next = segment->seq,
                                             .lost_from = segment->seq - BEFORE_START,
                                             .lost_to = segment->seq,
                                             .started = true};
    return true;
}

static bool is_overdue(const reassembler *self, wait_kind kind) {
    const waiting_segment *first = first_due(self, kind);
    return first != NULL && first->deadline_ns < self->now_ns;
}

void reassembler_advance(reassembler *self, int64_t now_ns) {
    self->now_ns = now_ns;
    if (is_overdue(self, WAIT_QUEUED)) {
        run_queue(self, false);
    }
    while (is_overdue(self, WAIT_RESEND)) {
        stop_waiting(self, first_due(self, WAIT_RESEND));
    }
}

void reassembler_catch_up(reassembler *self) { run_queue(self, true); }

void reassembly_start(reassembly *streams, uint8_t side, uint32_t seq) {
    if (!streams->sides[side].started) {
        streams->sides[side] =
            (reassembly_side){.next = seq, .lost_from = seq, .lost_to = seq, .started = true};
    }
}

bool reassembly_is_far(const reassembly *streams, uint8_t side, uint32_t seq) {
    return seq - streams->sides[side].next + WINDOW > 2U * WINDOW;
}

// Not inlined, so that the usual case below saves no registers.
__attribute__((noinline)) static void take_irregular(reassembler *self, reassembly *streams,
                                                     uint8_t side, const tcp_segment *segment,
                                                     bool may_wait) {
    const bool lost_track =
        !streams->sides[side].started || reassembly_is_far(streams, side, segment->seq);
    if (lost_track && takes_room(segment) && !join(self, streams, side, segment)) {
        return;
    }
    const bool early = lacks_own(streams, side, segment);
    const bool is_queued = reassembler_is_behind(self) && takes_room(segment);
    if (may_wait && (early || is_queued || lacks_other(streams, side, segment))) {
        hold(self, streams, side, segment);
        return;
    }
    if (early) {
        lose_up_to(self, streams, side, segment->stamp, segment->seq);
    }
    deliver(self, streams, side, segment);
    if (streams->waiting.count > 0) {
        release_followers(self, streams, &segment->stamp);
    }
}

void reassembly_take(reassembler *self, reassembly *streams, uint8_t side,
                     const tcp_segment *segment, bool may_wait) {
    reassembly_side *stream = &streams->sides[side];
    const bool is_next = stream->started && segment->seq == stream->next && segment->missing == 0 &&
                         (segment->flags & TCP_FIN) == 0;
    if (!is_next || self->waiting_bytes > 0 || lacks_other(streams, side, segment)) {
        take_irregular(self, streams, side, segment, may_wait);
    } else if (segment->size > 0) {
        stream->next += segment->size;
        emit_bytes(self, streams, side, segment, segment->seq, stream->next);
    }
}

void reassembly_skip_to_ack(reassembler *self, reassembly *streams, uint8_t side,
                            const tcp_segment *segment, uint32_t least) {
    if (lacks_other(streams, side, segment) &&
        segment->ack - streams->sides[side ^ 1U].next >= least) {
        lose_up_to(self, streams, side ^ 1U, segment->stamp, segment->ack);
    }
}

bool reassembly_is_early(const reassembly *streams, uint8_t side, const tcp_segment *segment) {
    return streams->sides[side].started && lacks_own(streams, side, segment);
}

void reassembly_flush(reassembler *self, reassembly *streams) {
    while (streams->waiting.count > 0) {
        stop_waiting(self, waiter_at(streams->waiting.first));
    }
}

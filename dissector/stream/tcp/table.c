// Follows each TCP connection from its SYN to its close, between reassembly and the filter.
#include "stream/tcp/table.h"

#include "stream/tcp/index.h"

enum { SAME_CALL_MS = 1500 };
// A mirror port may show a packet twice within this time. No TCP sends it again so soon.
enum { SAME_PACKET_MS = 5 };

static const size_t group_limits[GROUPS] = {TCP_OURS_MAX, TCP_OTHERS_MAX, TCP_OTHERS_MAX,
                                            TCP_CLOSED_MAX};

struct tcp_table {
    tcp_host *host;
    int64_t now_ns;
    reassembler reassembler;
    connection_index index;
    filter_context shared;
};

static void conclude(tcp_table *self, connection *c, otsc_chunk_kind how, uint8_t side,
                     otsc_stamp stamp) {
    if (!is_over(c) && !(how == OTSC_CHUNK_REFUSED && c->phase == UNANSWERED)) {
        filter_feed(&self->shared, &c->filter,
                    &(otsc_chunk){.kind = how, .lane = side, .stamp = stamp});
    }
    filter_close(&self->shared, &c->filter);
    c->phase = how == OTSC_CHUNK_REFUSED ? REFUSED : CLOSED;
    c->is_plain = false;
}

static inline void tell_if_acknowledged(tcp_table *self, connection *c) {
    const tcp_window *display = &c->windows[c->filter.controller ^ 1U];
    const uint32_t sent = c->streams.sides[c->filter.controller].next;
    if (c->unacknowledged && (int32_t)(display->ack - sent) >= 0 && display->known) {
        c->unacknowledged = false;
        filter_tell_delivery(&self->shared, &c->filter, OTSC_CHUNK_ACKED);
    }
}

// A keep-alive repeats a byte too, but one that was acknowledged.
static inline void tell_if_resent(tcp_table *self, connection *c, uint8_t side,
                                  const tcp_segment *segment) {
    const tcp_window *receiver = &c->windows[side ^ 1U];
    if ((int32_t)(segment->seq - c->streams.sides[side].next) < 0 && segment->size > 0 &&
        side == c->filter.controller && receiver->known && c->streams.sides[side].started &&
        (int32_t)(segment->seq + segment->size - receiver->ack) > 0 &&
        self->now_ns - c->used_ns > SAME_PACKET_MS * OTSC_NS_PER_MS) {
        filter_tell_delivery(&self->shared, &c->filter, OTSC_CHUNK_RESENT);
    }
}

static void on_chunk(void *context, reassembly *streams, const otsc_chunk *chunk) {
    tcp_table *self = context;
    connection *c = (connection *)streams;
    const uint8_t other = chunk->lane ^ 1U;
    if (chunk->kind != OTSC_CHUNK_CLOSED) {
        filter_feed(&self->shared, &c->filter, chunk);
        c->unacknowledged |= chunk->lane == c->filter.controller;
        tell_if_acknowledged(self, c); // that may have been captured first
    } else if (streams->sides[other].finished) {
        conclude(self, c, OTSC_CHUNK_CLOSED, other, chunk->stamp);
    } else if (!is_over(c)) {
        filter_feed(&self->shared, &c->filter,
                    &(otsc_chunk){OTSC_CHUNK_SETTLE, chunk->lane, chunk->stamp, NULL, 0});
    }
    index_regroup(&self->index, c);
}

static void on_late_chunk(void *context, reassembly *streams, const otsc_chunk *chunk) {
    filter_feed_alone(&((tcp_table *)context)->shared, &((connection *)streams)->filter, chunk);
}

static void report_unanswered(tcp_table *self, connection *c) {
    const otsc_stamp stamp = {self->now_ns, c->call.packet};
    void *origin = self->host->origin;
    self->host->origin = c->call_origin;
    conclude(self, c, OTSC_CHUNK_REFUSED, 0, stamp);
    self->host->origin = origin;
    c->phase = UNANSWERED;
    index_regroup(&self->index, c);
}

static void forget(tcp_table *self, connection *c) {
    reassembly_flush(&self->reassembler, &c->streams);
    if (c->group == GROUP_CALLING && c->called_again) {
        report_unanswered(self, c);
    }
    filter_close(&self->shared, &c->filter);
    index_remove(&self->index, c);
    self->host->memory.release(c);
}

static void rest(tcp_table *self, connection *c) {
    reassembly_flush(&self->reassembler, &c->streams);
    filter_close(&self->shared, &c->filter);
    index_regroup(&self->index, c);
}

static void make_room(tcp_table *self) {
    while (self->index.groups[GROUP_OURS].count > TCP_RESTING_FROM) {
        connection *oldest = index_oldest(&self->index, GROUP_OURS);
        if (!is_over(oldest) &&
            self->now_ns - oldest->used_ns < TCP_RESTING_AFTER_S * OTSC_NS_PER_S) {
            if (self->index.groups[GROUP_OURS].count <= TCP_OURS_MAX) {
                break;
            }
            self->host->note(self->host->sink.context, TCP_NOTE_EVICTED, 0, 0);
        }
        rest(self, oldest);
    }
    for (group_id group = GROUP_CALLING; group < GROUPS; group++) {
        while (self->index.groups[group].count > group_limits[group]) {
            forget(self, index_oldest(&self->index, group));
        }
    }
}

static inline uint8_t handshake_flags(const tcp_segment *segment) {
    return segment->flags & (TCP_SYN | TCP_ACK);
}

// The caller is side 0. Where we missed the call, the first sender is.
static connection *add(tcp_table *self, const link_ends *ends, const tcp_segment *segment,
                       uint8_t *side) {
    make_room(self);
    connection *c = self->host->memory.resize(NULL, 1, sizeof *c);
    *side = handshake_flags(segment) == (TCP_SYN | TCP_ACK);
    const link_ends turned = ends_from_side(ends, *side);
    *c = (connection){
        .filter = filter_for(self->host, &turned, (segment->flags & TCP_SYN) != 0),
        .phase = handshake_flags(segment) == TCP_SYN ? CALLING : OPEN,
        .call = {self->now_ns, segment->stamp.packet},
        .call_origin = self->host->origin,
        .call_seq = *side == 0 ? segment->seq : segment->ack - 1,
    };
    if (!c->filter.from_start) {
        c->call_seq--; // a SYN that the capture has after these bytes would bear this number
    }
    c->awaited = c->phase == CALLING && filter_expects_display(&self->shared, &c->filter);
    index_insert(&self->index, c);
    return c;
}

// Whether the segment belongs to a later connection between the same ports. Small TCP stacks use
// the same first number every time, so an equal one proves a repeat only for a short while.
static bool starts_anew(const tcp_table *self, const connection *c, uint8_t side,
                        const tcp_segment *segment) {
    const bool recent = self->now_ns - c->call.time_ns < SAME_CALL_MS * OTSC_NS_PER_MS;
    const bool far =
        c->streams.sides[side].started && reassembly_is_far(&c->streams, side, segment->seq);
    switch (handshake_flags(segment)) {
    case TCP_SYN:
        return side != 0 || segment->seq != c->call_seq || c->phase == CLOSED ||
               (!recent && c->phase >= OPEN && c->filter.seen[1]);
    case TCP_SYN | TCP_ACK:
        return is_over(c) || far;
    default:
        return is_over(c) && segment->size > 0 && (far || c->phase == REFUSED);
    }
}

static void take_syn(tcp_table *self, connection *c, uint8_t side, tcp_segment *segment) {
    segment->seq++;
    window_note_syn(&c->windows[side], segment);
    reassembly_start(&c->streams, side, segment->seq);
    if ((segment->flags & TCP_ACK) != 0) {
        reassembly_start(&c->streams, side ^ 1U, segment->ack);
    } else if (self->now_ns - c->call.time_ns > REASSEMBLY_ACKNOWLEDGED_WAIT_MS * OTSC_NS_PER_MS) {
        c->called_again = true; // and not just seen twice on a mirror port
    }
}

// One that answers a call must acknowledge it. Any other must lie in the receiver's window.
static bool is_valid_reset(const connection *c, uint8_t side, const tcp_segment *reset) {
    const reassembly_side *sender = &c->streams.sides[side];
    if (c->phase < OPEN && side == 1) {
        return (reset->flags & TCP_ACK) == 0 || reset->ack - c->call_seq - 1 <= UINT16_MAX;
    }
    return window_takes_reset(&c->windows[side ^ 1U], &c->windows[side],
                              sender->started ? &sender->next : NULL, reset->seq);
}

// A reset that answers the other side's FIN is only a curt way to close.
static void take_reset(tcp_table *self, connection *c, uint8_t side, otsc_stamp stamp) {
    if (c->filter.link != NULL || c->awaited) {
        reassembler_catch_up(&self->reassembler);
    }
    reassembly_flush(&self->reassembler, &c->streams);
    const reassembly_side *sides = c->streams.sides;
    if (c->phase != OPEN && c->phase != CLOSED) {
        conclude(self, c, side == 1 ? OTSC_CHUNK_REFUSED : OTSC_CHUNK_CLOSED, side, stamp);
    } else if (sides[side ^ 1U].finished) {
        conclude(self, c, OTSC_CHUNK_CLOSED, side ^ 1U, stamp);
    } else {
        conclude(self, c, OTSC_CHUNK_RESET, side, stamp);
    }
}

// Without a wait, what the other side has acknowledged and the capture lacks is lost at once. One
// number alone may stand for a FIN that the capture missed, but hardly within a frame.
static void give_up_acknowledged(tcp_table *self, connection *c, uint8_t side,
                                 const tcp_segment *segment) {
    const tcp_host *host = self->host;
    const bool is_one = segment->ack - c->streams.sides[side ^ 1U].next == 1;
    const bool within_frame = is_one && c->filter.link != NULL &&
                              host->has_pending(c->filter.link, side ^ 1U ^ c->filter.controller);
    reassembly_skip_to_ack(&self->reassembler, &c->streams, side, segment, within_frame ? 1 : 2);
    host->sink.advance(host->sink.context, segment->stamp); // a hole of its own excuses nothing
}

static inline void pass_on(tcp_table *self, connection *c, uint8_t side,
                           const tcp_segment *segment) {
    const bool may_wait =
        self->host->has_pending == NULL && c->filter.verdict <= TCP_OURS && !is_over(c);
    reassembly_take(&self->reassembler, &c->streams, side, segment, may_wait);
}

// A probe's byte counts once it is acknowledged or the sender goes on behind it. If it is sent
// again, the later copy counts.
static void settle_probes(tcp_table *self, connection *c, uint8_t side,
                          const tcp_segment *segment) {
    for (uint8_t prober = 0; prober < (uint8_t)OTSC_LANES; prober++) {
        window_probe *probe = &c->probes[prober];
        const bool tells = prober == side ? segment->size > 0 : (segment->flags & TCP_ACK) != 0;
        if (probe->held && tells &&
            (int32_t)((prober == side ? segment->seq : segment->ack) - probe->seq) > 0) {
            void *origin = self->host->origin;
            self->host->origin = probe->origin;
            probe->held = false;
            pass_on(self, c, prober,
                    &(tcp_segment){.stamp = {segment->stamp.time_ns, probe->packet},
                                   .bytes = &probe->byte,
                                   .size = 1,
                                   .seq = probe->seq,
                                   .flags = TCP_PSH});
            self->host->origin = origin;
        }
        probe->held &=
            !(tells && prober == side && (int32_t)(segment->seq + segment->size - probe->seq) > 0);
    }
}

static inline void follow_windows(tcp_table *self, connection *c, uint8_t side,
                                  tcp_segment *segment) {
    window_note(&c->windows[side], segment);
    if (c->probes[0].held || c->probes[1].held) {
        settle_probes(self, c, side, segment);
    }
    if (window_is_probed(&c->windows[side ^ 1U], segment)) {
        c->probes[side] = (window_probe){self->host->origin, segment->stamp.packet, segment->seq,
                                         segment->bytes[0], true};
        segment->size = 0;
    }
}

__attribute__((noinline)) static void take(tcp_table *self, connection *c, uint8_t side,
                                           tcp_segment *segment) {
    if ((segment->flags & TCP_RST) != 0 && !is_valid_reset(c, side, segment)) {
        return;
    }
    if (!c->filter.seen[side]) {
        const int64_t time_ns = tcp_table_is_behind(self) ? OTSC_NO_TIME : segment->stamp.time_ns;
        filter_see_side(&self->shared, &c->filter, side,
                        (otsc_stamp){time_ns, segment->stamp.packet});
    }
    if ((segment->flags & TCP_RST) != 0) {
        take_reset(self, c, side, segment->stamp);
        return;
    }
    if ((segment->flags & TCP_SYN) != 0) {
        take_syn(self, c, side, segment);
    }
    if (c->phase < OPEN && handshake_flags(segment) != TCP_SYN) {
        c->phase = OPEN;
        c->filter.from_start = true;
    }
    follow_windows(self, c, side, segment);
    tell_if_acknowledged(self, c);
    tell_if_resent(self, c, side, segment);
    if (self->host->has_pending != NULL && !is_over(c)) {
        give_up_acknowledged(self, c, side, segment);
    }
    // After the close, bytes that were already on their way still count.
    if (!is_over(c) || segment->size > 0) {
        pass_on(self, c, side, segment);
    }
}

// What is left of `take` for the next bytes of an open connection, which is most of a capture.
static inline bool take_usual(tcp_table *self, connection *c, uint8_t side,
                              const tcp_segment *segment) {
    if ((segment->flags & (TCP_SYN | TCP_RST)) != 0 || !c->is_plain || segment->size == 1 ||
        segment->seq != c->streams.sides[side].next) {
        return false;
    }
    window_note(&c->windows[side], segment);
    tell_if_acknowledged(self, c);
    reassembly_take(&self->reassembler, &c->streams, side, segment, c->filter.verdict <= TCP_OURS);
    return true;
}

// Calls stay in the order of their start. The order of ours counts only once some must rest.
static inline void note_use(tcp_table *self, connection *c) {
    const bool keeps_place =
        c->group == GROUP_OURS
            ? c->filter.link != NULL && self->index.groups[GROUP_OURS].count <= TCP_RESTING_FROM
            : c->group == GROUP_CALLING && c->phase == CALLING;
    c->used_ns = self->now_ns;
    if (!keeps_place) {
        index_move_last(&self->index, c);
    }
}

tcp_verdict tcp_table_take(tcp_table *self, const link_ends *ends, tcp_segment *segment) {
    uint8_t side = 0;
    connection *c = index_find(&self->index, ends, &side);
    const bool is_syn = (segment->flags & TCP_SYN) != 0;
    if (c != NULL && (is_syn || is_over(c)) && starts_anew(self, c, side, segment)) {
        forget(self, c);
        c = NULL;
    }
    if (c == NULL) {
        if ((segment->flags & TCP_RST) != 0 || (!is_syn && segment->size + segment->missing == 0)) {
            return TCP_UNLIKELY;
        }
        c = add(self, ends, segment, &side);
    }
    if (!take_usual(self, c, side, segment)) {
        take(self, c, side, segment);
        c->is_plain = c->phase == OPEN && c->filter.seen[0] && c->filter.seen[1] &&
                      !c->probes[0].held && !c->probes[1].held && self->host->has_pending == NULL;
    }
    note_use(self, c);
    if (self->reassembler.overflowed) {
        self->reassembler.overflowed = false;
        self->host->note(self->host->sink.context, TCP_NOTE_OVERFLOW, 0, 0);
    }
    return c->filter.verdict;
}

void **tcp_table_owner(tcp_table *self, const link_ends *ends) {
    uint8_t side = 0;
    connection *c = index_find(&self->index, ends, &side);
    return c != NULL ? &c->owner : NULL;
}

bool tcp_table_wants(tcp_table *self, const link_ends *ends, const tcp_segment *segment) {
    uint8_t side = 0;
    connection *c = index_find(&self->index, ends, &side);
    if (c == NULL) {
        return false;
    }
    if (!filter_expects_display(&self->shared, &c->filter)) {
        filter_decide_now(&self->shared, &c->filter);
    }
    return c->filter.verdict <= TCP_OURS && !reassembly_is_early(&c->streams, side, segment);
}

void tcp_table_advance(tcp_table *self, int64_t now_ns) {
    if (now_ns == OTSC_NO_TIME) {
        return;
    }
    self->now_ns = now_ns;
    reassembler_advance(&self->reassembler, now_ns);
    connection *c = NULL;
    while ((c = index_oldest(&self->index, GROUP_CALLING)) != NULL &&
           now_ns - c->call.time_ns > TCP_UNANSWERED_AFTER_S * OTSC_NS_PER_S &&
           !tcp_table_is_behind(self)) {
        report_unanswered(self, c);
    }
}

bool tcp_table_is_behind(const tcp_table *self) {
    return reassembler_is_behind(&self->reassembler);
}

tcp_table *tcp_table_new(tcp_host *host) {
    tcp_table *self = host->memory.allocate(1, sizeof *self);
    self->host = self->shared.host = self->shared.store.host = host;
    self->reassembler = (reassembler){.emit = on_chunk,
                                      .emit_late = host->has_pending != NULL ? on_late_chunk : NULL,
                                      .context = self,
                                      .memory = host->memory};
    index_init(&self->index, host->memory);
    return self;
}

void tcp_table_free(tcp_table *self) {
    reassembler_catch_up(&self->reassembler); // it may move connections between groups
    for (group_id group = 0; group < GROUPS; group++) {
        while (self->index.groups[group].count > 0) {
            forget(self, index_oldest(&self->index, group));
        }
    }
    index_release(&self->index);
    self->host->memory.release(self);
}

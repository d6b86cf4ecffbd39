// Follows each TCP connection from its SYN to its close, between reassembly and the gate.
#include "input/capture/tcp.h"

#include <stdlib.h>

#include "base/memory.h"
#include "input/capture/ends.h"
#include "input/capture/reassembly.h"
#include "input/capture/tcp_filter.h"

enum { BUCKET_BITS_AT_FIRST = 6, SAME_CALL_MS = 1500 };

// Each shelf is in order of last use, and has its own limit, so that a flood of other traffic
// cannot push our connections out.
typedef enum { SHELF_OURS, SHELF_CALLING, SHELF_OTHERS, SHELF_CLOSED, SHELVES } shelf_id;

static const size_t shelf_limits[SHELVES] = {TCP_OURS_MAX, TCP_OTHERS_MAX, TCP_OTHERS_MAX,
                                             TCP_CLOSED_MAX};

typedef enum { CALLING, UNANSWERED, OPEN, REFUSED, CLOSED } phase;

typedef struct connection {
    reassembly streams; // first, so that reassembly's callback finds the connection
    gate gate;
    LIST_ENTRY(connection) in_bucket;
    TAILQ_ENTRY(connection) on_shelf;
    shelf_id shelf;
    phase phase;
    int64_t used_ns;
    otsc_stamp call; // its first packet, on the table's clock
    uint32_t call_seq;
    bool awaited; // it calls where a display should listen
    bool called_again;
} connection;

struct tcp_table {
    int64_t now_ns;
    uint64_t seed; // so that no file can aim its connections at one bucket
    reassembler reassembler;
    TAILQ_HEAD(, connection) shelves[SHELVES];
    size_t counts[SHELVES];
    LIST_HEAD(bucket, connection) * buckets; // no more than needed, to stay in the cache
    unsigned bucket_bits;
    gatekeeper keeper;
};

static inline bool is_over(const connection *c) { return c->phase >= REFUSED; }

static inline shelf_id shelf_for(const connection *c) {
    if (c->gate.link != NULL) {
        return SHELF_OURS;
    }
    if (is_over(c)) {
        return SHELF_CLOSED;
    }
    return c->phase == CALLING && c->awaited ? SHELF_CALLING : SHELF_OTHERS;
}

static inline void unshelve(tcp_table *self, connection *c) {
    TAILQ_REMOVE(&self->shelves[c->shelf], c, on_shelf);
    self->counts[c->shelf]--;
}

static inline void shelve(tcp_table *self, connection *c) {
    c->shelf = shelf_for(c);
    TAILQ_INSERT_TAIL(&self->shelves[c->shelf], c, on_shelf);
    self->counts[c->shelf]++;
}

static inline void refile(tcp_table *self, connection *c) {
    if (shelf_for(c) != c->shelf) {
        unshelve(self, c);
        shelve(self, c);
    }
}

static void conclude(tcp_table *self, connection *c, otsc_chunk_kind how, uint8_t side,
                     otsc_stamp stamp) {
    if (!is_over(c) && !(how == OTSC_CHUNK_REFUSED && c->phase == UNANSWERED)) {
        gate_feed(&self->keeper, &c->gate,
                  &(otsc_chunk){.kind = how, .lane = side, .stamp = stamp});
    }
    gate_close(&self->keeper, &c->gate);
    c->phase = how == OTSC_CHUNK_REFUSED ? REFUSED : CLOSED;
}

static void on_chunk(void *context, reassembly *streams, const otsc_chunk *chunk) {
    tcp_table *self = context;
    connection *c = (connection *)streams;
    const uint8_t other = chunk->lane ^ 1U;
    if (chunk->kind != OTSC_CHUNK_CLOSED) {
        gate_feed(&self->keeper, &c->gate, chunk);
    } else if (streams->sides[other].finished) {
        conclude(self, c, OTSC_CHUNK_CLOSED, other, chunk->stamp);
    } else if (!is_over(c)) {
        gate_feed(&self->keeper, &c->gate,
                  &(otsc_chunk){OTSC_CHUNK_SETTLE, chunk->lane, chunk->stamp, NULL, 0});
    }
    refile(self, c);
}

static void report_unanswered(tcp_table *self, connection *c) {
    const otsc_stamp stamp = {self->now_ns, c->call.packet};
    conclude(self, c, OTSC_CHUNK_REFUSED, 0, stamp);
    c->phase = UNANSWERED;
    refile(self, c);
}

static void forget(tcp_table *self, connection *c) {
    reassembly_flush(&self->reassembler, &c->streams);
    if (c->shelf == SHELF_CALLING && c->called_again) {
        report_unanswered(self, c);
    }
    gate_close(&self->keeper, &c->gate);
    unshelve(self, c);
    LIST_REMOVE(c, in_bucket);
    free(c);
}

static void rest(tcp_table *self, connection *c) {
    reassembly_flush(&self->reassembler, &c->streams);
    gate_close(&self->keeper, &c->gate);
    refile(self, c);
}

static void make_room(tcp_table *self) {
    input_context *in = self->keeper.in;
    while (self->counts[SHELF_OURS] > TCP_RESTING_FROM) {
        connection *oldest = TAILQ_FIRST(&self->shelves[SHELF_OURS]);
        if (!is_over(oldest) &&
            self->now_ns - oldest->used_ns < TCP_RESTING_AFTER_S * OTSC_NS_PER_S) {
            if (self->counts[SHELF_OURS] <= TCP_OURS_MAX) {
                break;
            }
            if (in->stats.evicted++ == 0) {
                context_report(in, INPUT_NOTICE, 0,
                               "more than %d connections are busy at once; the quietest are "
                               "forgotten, so a reply may not be paired with its command",
                               TCP_OURS_MAX);
            }
        }
        rest(self, oldest);
    }
    for (shelf_id shelf = SHELF_CALLING; shelf < SHELVES; shelf++) {
        while (self->counts[shelf] > shelf_limits[shelf]) {
            forget(self, TAILQ_FIRST(&self->shelves[shelf]));
        }
    }
}

static inline struct bucket *bucket_of(tcp_table *self, const link_ends *ends) {
    const uint64_t hash = end_hash(ends, 0, self->seed) + end_hash(ends, 1, self->seed);
    return &self->buckets[hash >> (64 - self->bucket_bits)];
}

static void spread_over_buckets(tcp_table *self, unsigned bits) {
    free(self->buckets);
    self->buckets = must_allocate((size_t)1 << bits, sizeof *self->buckets);
    self->bucket_bits = bits;
    for (shelf_id shelf = 0; shelf < SHELVES; shelf++) {
        connection *c = NULL;
        TAILQ_FOREACH(c, &self->shelves[shelf], on_shelf) {
            struct bucket *bucket = bucket_of(self, &c->gate.ends);
            LIST_INSERT_HEAD(bucket, c, in_bucket);
        }
    }
}

static void file_new(tcp_table *self, connection *c) {
    struct bucket *bucket = bucket_of(self, &c->gate.ends);
    LIST_INSERT_HEAD(bucket, c, in_bucket);
    shelve(self, c);
    size_t total = 0;
    for (shelf_id shelf = 0; shelf < SHELVES; shelf++) {
        total += self->counts[shelf];
    }
    if (total * 4 > (size_t)1 << self->bucket_bits) {
        spread_over_buckets(self, self->bucket_bits + 1);
    }
}

static inline connection *find(const struct bucket *bucket, const link_ends *ends, uint8_t *side) {
    connection *c = NULL;
    LIST_FOREACH(c, bucket, in_bucket) {
        for (*side = 0; *side < OTSC_LANES; ++*side) {
            if (end_equal(&c->gate.ends, *side, ends, 0) &&
                end_equal(&c->gate.ends, *side ^ 1U, ends, 1)) {
                return c;
            }
        }
    }
    return NULL;
}

static inline uint8_t handshake_flags(const tcp_segment *segment) {
    return segment->flags & (TCP_SYN | TCP_ACK);
}

// The caller is side 0. Where we missed the call, the first sender is.
static connection *add(tcp_table *self, const link_ends *ends, const tcp_segment *segment,
                       uint8_t *side) {
    make_room(self);
    connection *c = must_resize(NULL, 1, sizeof *c);
    *side = handshake_flags(segment) == (TCP_SYN | TCP_ACK);
    const link_ends turned = ends_from_side(ends, *side);
    *c = (connection){
        .gate = gate_for(&self->keeper, &turned, (segment->flags & TCP_SYN) != 0),
        .phase = handshake_flags(segment) == TCP_SYN ? CALLING : OPEN,
        .call = {self->now_ns, segment->stamp.packet},
        .call_seq = *side == 0 ? segment->seq : segment->ack - 1,
    };
    if (!c->gate.ports.from_start) {
        c->call_seq--; // a SYN that the capture has after these bytes would bear this number
    }
    c->awaited = c->phase == CALLING && gate_expects_display(&self->keeper, &c->gate);
    reassembly_init(&c->streams);
    file_new(self, c);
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
               (!recent && c->phase >= OPEN && c->gate.seen[1]);
    case TCP_SYN | TCP_ACK:
        return is_over(c) || far;
    default:
        return is_over(c) && segment->size > 0 && (far || c->phase == REFUSED);
    }
}

static void take_syn(tcp_table *self, connection *c, uint8_t side, tcp_segment *segment) {
    segment->seq++;
    reassembly_start(&c->streams, side, segment->seq);
    if ((segment->flags & TCP_ACK) != 0) {
        reassembly_start(&c->streams, side ^ 1U, segment->ack);
    } else if (self->now_ns - c->call.time_ns > REASSEMBLY_ACKNOWLEDGED_WAIT_MS * OTSC_NS_PER_MS) {
        c->called_again = true; // and not just seen twice on a mirror port
    }
}

// A reset that answers the other side's FIN is only a curt way to close.
static void take_reset(tcp_table *self, connection *c, uint8_t side, otsc_stamp stamp) {
    if (c->gate.link != NULL || c->awaited) {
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

static inline void take(tcp_table *self, connection *c, uint8_t side, tcp_segment *segment) {
    if (!c->gate.seen[side]) {
        const int64_t time_ns = tcp_table_is_behind(self) ? OTSC_NO_TIME : segment->stamp.time_ns;
        gate_see_side(&self->keeper, &c->gate, side, (otsc_stamp){time_ns, segment->stamp.packet});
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
        c->gate.ports.from_start = true;
    }
    // After the close, bytes that were already on their way still count.
    if (!is_over(c) || segment->size > 0) {
        const bool may_wait = c->gate.verdict <= OTSC_OURS && !is_over(c);
        reassembly_take(&self->reassembler, &c->streams, side, segment, may_wait);
    }
}

// Calls stay in the order of their start. The order of ours counts only once some must rest.
static inline void note_use(tcp_table *self, connection *c) {
    const bool keeps_place =
        c->shelf == SHELF_OURS
            ? c->gate.link != NULL && self->counts[SHELF_OURS] <= TCP_RESTING_FROM
            : c->shelf == SHELF_CALLING && c->phase == CALLING;
    c->used_ns = self->now_ns;
    if (!keeps_place) {
        unshelve(self, c);
        shelve(self, c);
    }
}

void tcp_table_take(tcp_table *self, const link_ends *ends, tcp_segment *segment) {
    uint8_t side = 0;
    connection *c = find(bucket_of(self, ends), ends, &side);
    const bool is_syn = (segment->flags & TCP_SYN) != 0;
    if (c != NULL && (is_syn || is_over(c)) && starts_anew(self, c, side, segment)) {
        forget(self, c);
        c = NULL;
    }
    if (c == NULL) {
        if ((segment->flags & TCP_RST) != 0 || (!is_syn && segment->size + segment->missing == 0)) {
            return;
        }
        c = add(self, ends, segment, &side);
    }
    take(self, c, side, segment);
    note_use(self, c);
    if (self->reassembler.overflowed) {
        self->reassembler.overflowed = false;
        context_report(self->keeper.in, INPUT_NOTICE, 0,
                       "too many segments wait for a missing one; it is taken as lost");
    }
}

void tcp_table_advance(tcp_table *self, int64_t now_ns) {
    if (now_ns == OTSC_NO_TIME) {
        return;
    }
    self->now_ns = now_ns;
    reassembler_advance(&self->reassembler, now_ns);
    connection *c = NULL;
    while ((c = TAILQ_FIRST(&self->shelves[SHELF_CALLING])) != NULL &&
           now_ns - c->call.time_ns > TCP_UNANSWERED_AFTER_S * OTSC_NS_PER_S &&
           !tcp_table_is_behind(self)) {
        report_unanswered(self, c);
    }
}

bool tcp_table_is_behind(const tcp_table *self) {
    return reassembler_is_behind(&self->reassembler);
}

tcp_table *tcp_table_new(input_context *in) {
    tcp_table *self = must_allocate(1, sizeof *self);
    self->seed = (uintptr_t)self * UINT64_C(0x94D049BB133111EB);
    self->keeper.in = in;
    reassembler_init(&self->reassembler, on_chunk, self);
    for (shelf_id shelf = 0; shelf < SHELVES; shelf++) {
        TAILQ_INIT(&self->shelves[shelf]);
    }
    spread_over_buckets(self, BUCKET_BITS_AT_FIRST);
    return self;
}

void tcp_table_free(tcp_table *self) {
    reassembler_catch_up(&self->reassembler); // it may move connections between shelves
    for (shelf_id shelf = 0; shelf < SHELVES; shelf++) {
        while (!TAILQ_EMPTY(&self->shelves[shelf])) {
            forget(self, TAILQ_FIRST(&self->shelves[shelf]));
        }
    }
    free(self->buckets);
    free(self);
}

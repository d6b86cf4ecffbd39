// Follows a TCP connection on the first pass: turns its segments into chunks for its gate.
#include "connection.h"

enum {
    WINDOW = 1 << 24,     // a number further off than this is of another stream
    ACK_WINDOW = 1 << 20, // an acknowledgement further ahead is not believed
    UNANSWERED_AFTER_S = 3,
};

// One piece while it is being taken.
typedef struct {
    connection *self;
    packet_info *pinfo;
    tvbuff_t *tvb;
    uint8_t side;
    uint32_t key;
    segment *place; // made when it is first needed
} arrival;

static wmem_queue_t *calls; // connections that call a display, oldest first

static void forget_calls(void) { calls = wmem_queue_new(wmem_file_scope()); }

void connection_register(void) { register_init_routine(forget_calls); }

// How far `a` lies after `b`, across the wrap.
static int64_t distance(uint32_t a, uint32_t b) { return (int32_t)(a - b); }

static bool is_call(uint16_t flags) { return (flags & (TH_SYN | TH_ACK)) == TH_SYN; }

connection *connection_new(packet_info *pinfo, uint16_t flags, const otsc_port_claim claims[2]) {
    connection *self = wmem_new0(wmem_file_scope(), connection);
    size_t side = (flags & TH_SYN) != 0 && !is_call(flags);
    gate_end *source = &self->gate.ends[side];
    gate_end *destination = &self->gate.ends[side ^ 1U];
    *source = (gate_end){.port = (uint16_t)pinfo->srcport};
    *destination = (gate_end){.port = (uint16_t)pinfo->destport};
    copy_address_wmem(wmem_file_scope(), &source->host, &pinfo->src);
    copy_address_wmem(wmem_file_scope(), &destination->host, &pinfo->dst);
    self->gate.ports = (otsc_ports){.numbers = {self->gate.ends[0].port, self->gate.ends[1].port},
                                    .claims = {claims[side], claims[side ^ 1U]},
                                    .from_start = (flags & TH_SYN) != 0};
    self->phase = is_call(flags) ? PHASE_CALLING : PHASE_OPEN;
    self->call = analysis_stamp(pinfo);
    if (is_call(flags) && self->call.time_ns != OTSC_NO_TIME && gate_expects_display(&self->gate)) {
        self->call_place = history_add_segment(pinfo, KEY_OF_NEWS);
        wmem_queue_push(calls, self);
    }
    return self;
}

uint8_t connection_side(const connection *self, const packet_info *pinfo) {
    const gate_end *first = &self->gate.ends[0];
    return first->port != pinfo->srcport || !addresses_equal(&first->host, &pinfo->src);
}

bool connection_is_early(const connection *self, uint8_t side, const tcp_piece *piece) {
    return self->sides[side].started && distance(piece->seq, self->sides[side].next) > 0;
}

static segment *place_of(arrival *now) {
    if (now->place == NULL) {
        now->place = history_find_segment(now->pinfo, now->key);
    }
    if (now->place == NULL) {
        now->place = history_add_segment(now->pinfo, now->key);
    }
    return now->place;
}

static void tell(arrival *now, otsc_chunk_kind kind, uint8_t side, uint32_t size) {
    gate *door = &now->self->gate;
    if (door->verdict == OTSC_OURS || door->verdict == OTSC_UNDECIDED) {
        bool makes_record = kind != OTSC_CHUNK_SETTLE && kind != OTSC_CHUNK_CLOSED;
        const otsc_chunk chunk = {kind, side, analysis_stamp(now->pinfo), NULL, size};
        gate_feed(door, now->pinfo, makes_record ? place_of(now) : NULL, &chunk);
    }
}

static void conclude(arrival *now, otsc_chunk_kind how, uint8_t side) {
    connection *self = now->self;
    bool reported = how == OTSC_CHUNK_REFUSED && self->phase == PHASE_UNANSWERED;
    if (self->phase != PHASE_CLOSED && !reported) {
        tell(now, how, side, 0);
    }
    gate_close(&self->gate, now->pinfo);
    self->phase = PHASE_CLOSED;
}

// A reset that answers the other side's FIN is only a curt way to close.
static void take_reset(arrival *now) {
    uint8_t other = now->side ^ 1U;
    if (now->self->phase < PHASE_OPEN) {
        conclude(now, now->side == 1 ? OTSC_CHUNK_REFUSED : OTSC_CHUNK_CLOSED, now->side);
    } else if (now->self->sides[other].finished) {
        conclude(now, OTSC_CHUNK_CLOSED, other);
    } else {
        conclude(now, OTSC_CHUNK_RESET, now->side);
    }
}

static void take_fin(arrival *now) {
    uint8_t other = now->side ^ 1U;
    now->self->sides[now->side].finished = true;
    if (now->self->sides[other].finished) {
        conclude(now, OTSC_CHUNK_CLOSED, other);
    } else if (now->self->phase != PHASE_CLOSED) {
        tell(now, OTSC_CHUNK_SETTLE, now->side, 0);
    }
}

static void start(half *stream, uint32_t seq) {
    if (!stream->started) {
        stream->next = stream->lost_from = stream->lost_to = seq;
        stream->started = true;
    }
}

static void lose_up_to(arrival *now, uint8_t side, uint32_t seq) {
    half *stream = &now->self->sides[side];
    if (distance(seq, stream->next) > 0) {
        stream->lost_from = stream->next;
        stream->lost_to = stream->next = seq;
        tell(now, OTSC_CHUNK_GAP, side, seq - stream->lost_from);
    }
}

// One number alone may stand for a FIN that the capture missed, but hardly within a frame.
static void take_ack(arrival *now, uint32_t ack) {
    uint8_t side = now->side ^ 1U;
    const half *other = &now->self->sides[side];
    int64_t ahead = distance(ack, other->next);
    bool lacks_bytes = ahead > 1 || (ahead == 1 && gate_has_pending(&now->self->gate, side));
    if (other->started && !other->finished && lacks_bytes && ahead <= ACK_WINDOW) {
        lose_up_to(now, side, ack);
    }
}

// The piece's bytes from number `from` on.
static otsc_chunk bytes_from(arrival *now, const tcp_piece *piece, uint32_t from) {
    uint32_t position = piece->position + (from - piece->seq);
    uint32_t size = piece->size - (from - piece->seq);
    place_of(now)->position = position;
    return (otsc_chunk){OTSC_CHUNK_BYTES, now->side, analysis_stamp(now->pinfo),
                        tvb_get_ptr(now->tvb, (int)position, (int)size), size};
}

static void take_bytes(arrival *now, const tcp_piece *piece) {
    gate *door = &now->self->gate;
    half *stream = &now->self->sides[now->side];
    uint32_t end = piece->seq + piece->size;
    if (distance(end, stream->next) > 0) {
        const otsc_chunk chunk = bytes_from(now, piece, stream->next);
        stream->next = end;
        gate_feed(door, now->pinfo, now->place, &chunk);
    } else if (distance(piece->seq, stream->lost_from) >= 0 &&
               distance(stream->lost_to, end) >= 0) {
        const otsc_chunk chunk = bytes_from(now, piece, piece->seq);
        stream->lost_from = end;
        gate_feed_late(door, now->pinfo, now->place, &chunk);
    }
}

// A keep-alive may repeat the last number with a byte of no meaning.
static bool may_be_keep_alive(const arrival *now, const tcp_piece *piece) {
    return piece->size == 1 && (piece->flags & TH_PUSH) == 0 &&
           *tvb_get_ptr(now->tvb, (int)piece->position, 1) == 0;
}

// What takes up sequence numbers: bytes, captured or not, and the FIN.
static void take_content(arrival *now, const tcp_piece *piece) {
    half *stream = &now->self->sides[now->side];
    if (!stream->started && may_be_keep_alive(now, piece)) {
        return;
    }
    if (stream->started && piece->seq - stream->next + WINDOW > 2U * WINDOW) {
        stream->started = false;
        tell(now, OTSC_CHUNK_GAP, now->side, 0);
    }
    analysis_advance(now->pinfo); // as in otscope read, a hole here excuses nothing that is overdue
    start(stream, piece->seq);
    lose_up_to(now, now->side, piece->seq);
    if (piece->size > 0) {
        take_bytes(now, piece);
    }
    lose_up_to(now, now->side, piece->seq + piece->size + piece->missing);
    if ((piece->flags & TH_FIN) != 0 && !stream->finished) {
        take_fin(now);
    }
    if (piece->size > 0) {
        gate_preview(&now->self->gate, now->side);
    }
}

void connection_take(connection *self, packet_info *pinfo, tvbuff_t *tvb, const tcp_piece *piece,
                     uint32_t key) {
    arrival now = {self, pinfo, tvb, connection_side(self, pinfo), key, NULL};
    gate_see_side(&self->gate, pinfo, now.side);
    if ((piece->flags & TH_RST) != 0) {
        take_reset(&now);
        return;
    }
    if ((piece->flags & TH_SYN) != 0) {
        start(&self->sides[now.side], piece->seq);
        if (!is_call(piece->flags)) {
            start(&self->sides[now.side ^ 1U], piece->ack);
        }
    }
    if (self->phase < PHASE_OPEN && !is_call(piece->flags)) {
        self->phase = PHASE_OPEN;
        self->gate.ports.from_start = true;
    }
    bool closed = self->phase == PHASE_CLOSED;
    if (!closed && (piece->flags & TH_ACK) != 0) {
        take_ack(&now, piece->ack);
    }
    // After the close, bytes that were already on their way still count.
    if (piece->size > 0 || (!closed && (piece->missing > 0 || (piece->flags & TH_FIN) != 0))) {
        take_content(&now, piece);
    }
}

void connection_expire_calls(packet_info *pinfo) {
    int64_t time_ns = analysis_stamp(pinfo).time_ns;
    while (time_ns != OTSC_NO_TIME && wmem_queue_count(calls) > 0) {
        connection *self = wmem_queue_peek(calls);
        if (self->phase == PHASE_CALLING) {
            if (time_ns - self->call.time_ns <= UNANSWERED_AFTER_S * OTSC_NS_PER_S) {
                return;
            }
            const otsc_chunk refusal = {.kind = OTSC_CHUNK_REFUSED,
                                        .stamp = {time_ns, self->call.packet}};
            gate_feed(&self->gate, pinfo, self->call_place, &refusal);
            gate_close(&self->gate, pinfo);
            self->phase = PHASE_UNANSWERED;
        }
        wmem_queue_pop(calls);
    }
}

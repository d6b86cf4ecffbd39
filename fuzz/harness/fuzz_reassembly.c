// Packet headers and TCP reassembly, against the bytes that were sent.
//
// The input is a script for two connections: send, send again, hold back, repeat, cut, wait, close.
// A byte's value tells its place in its stream, so each one that comes out can be checked.
#include "harness.h"

#include "base/memory.h"
#include "core/frame/heuristic.h"
#include "input/capture/capture.h"
#include "readers/packets.h"

#include <stdlib.h>
#include <string.h>

// The values are 1 to 254: 00 could be a keep-alive, and FF could be Telnet.
enum { STREAM_MAX = 254, STREAMS = 4, SEGMENTS_MAX = 256, FIRST_PORT = 40000 };

typedef enum { SEND, SEND_UNSEEN, SEND_CUT, RESEND, CAPTURE, WAIT, KEEP_ALIVE, CLOSE, STEPS } step;

// Its number is twice its connection's, plus its lane.
typedef struct {
    uint32_t first_seq;
    uint32_t sent;
    bool closed;
    uint32_t heard[STREAM_MAX]; // how much of the other side each byte's sender had received
    bool captured[STREAM_MAX];
    bool owed[STREAM_MAX]; // captured before it was given up for lost
    bool shown[STREAM_MAX];
    bool joined;
    uint32_t position;     // after all that has come out, as bytes or as gaps
    uint32_t acknowledged; // the most that a captured segment has
    uint32_t shown_to;
    bool flowing; // no gap since `shown_to`
} stream;

typedef struct {
    uint8_t stream;
    uint8_t flags;
    uint32_t from;
    uint32_t size;
    uint32_t heard;
    bool captured;
} sent_segment;

typedef struct {
    stream streams[STREAMS];
    sent_segment segments[SEGMENTS_MAX];
    size_t segment_count;
    uint8_t style;
    int64_t now_ns;
    bool may_lose; // the script has cut a packet, let time pass, or missed the handshake
    size_t open_links;
    capture into;
} network;

static uint8_t value_at(size_t number, uint32_t place) {
    return (uint8_t)((place + 61 * number) % STREAM_MAX + 1);
}

static void check_byte(network *self, size_t number, uint8_t value) {
    stream *own = &self->streams[number];
    const uint32_t place = (uint32_t)(value + STREAM_MAX - value_at(number, 0)) % STREAM_MAX;
    REQUIRE(value == value_at(number, place) && own->captured[place] && !own->shown[place]);
    REQUIRE(!own->flowing || place == own->shown_to);
    REQUIRE(place <= own->position);
    REQUIRE(self->may_lose || self->streams[number ^ 1U].position >= own->heard[place]);
    own->shown[place] = own->flowing = true;
    own->shown_to = place + 1;
    own->position += place == own->position;
}

static void check_chunk(void *context, void *link, const otsc_chunk *chunk) {
    network *self = context;
    stream *own = (stream *)link + chunk->lane;
    if (chunk->kind == OTSC_CHUNK_GAP) {
        own->flowing = false;
        own->position += (uint32_t)chunk->size;
        // A FIN takes a number too.
        REQUIRE(self->may_lose && own->position <= own->sent + own->closed);
    } else if (chunk->kind == OTSC_CHUNK_BYTES) {
        for (size_t i = 0; i < chunk->size; i++) {
            check_byte(self, (size_t)(own - self->streams), chunk->bytes[i]);
        }
    } else if (chunk->kind == OTSC_CHUNK_ACKED) {
        REQUIRE(chunk->lane == 0 && own->acknowledged >= own->position);
    } else if (chunk->kind == OTSC_CHUNK_RESENT) {
        REQUIRE(chunk->lane == 0 && own->position > 0);
    } else {
        REQUIRE(own->closed && own->position >= own->sent);
    }
}

static void *open_link(void *context, const link_info *info) {
    network *self = context;
    const size_t number = (size_t)info->ends.port[0] - FIRST_PORT;
    REQUIRE(info->ends.port[1] == OTSC_TCP_PORT && number < STREAMS / 2);
    self->open_links++;
    return &self->streams[2 * number];
}

static void end_link(void *context, void *link) {
    (void)link;
    REQUIRE(((network *)context)->open_links-- > 0);
}

static void check_time(void *context, otsc_stamp now) {
    REQUIRE(now.time_ns == ((network *)context)->now_ns);
}

// The capture keeps `kept` bytes of the payload, in a block that ends with them, for ASan.
static void capture_packet(network *self, uint8_t number, const tcp_segment *segment, size_t kept) {
    uint16_t ports[2];
    ports[number & 1U] = FIRST_PORT + number / 2;
    ports[1U - (number & 1U)] = OTSC_TCP_PORT;
    const built_packet built = build_packet(self->style, ports, segment);
    const size_t size = kept < segment->size ? built.payload_at + kept : built.size;
    uint8_t *bytes = memcpy(must_allocate(size, 1), built.bytes, size);
    capture_take(&self->into, &(packet){.link_type = built.link_type,
                                        .stamp.time_ns = self->now_ns,
                                        .bytes = bytes,
                                        .size = size,
                                        .wire_size = built.size});
    free(bytes);
}

static void capture_segment(network *self, sent_segment *sent, uint32_t kept) {
    stream *own = &self->streams[sent->stream];
    uint8_t payload[STREAM_MAX];
    if (!own->joined && sent->size > 0) {
        own->joined = true;
        own->position = sent->from;
    }
    for (uint32_t i = 0; i < sent->size; i++) {
        const uint32_t place = sent->from + i;
        payload[i] = value_at(sent->stream, place);
        own->captured[place] |= i < kept;
        own->owed[place] |= i < kept && place >= own->position;
    }
    sent->captured = true;
    stream *other = &self->streams[sent->stream ^ 1U];
    other->acknowledged = sent->heard > other->acknowledged ? sent->heard : other->acknowledged;
    const tcp_segment segment = {.bytes = payload,
                                 .size = sent->size,
                                 .seq = own->first_seq + sent->from,
                                 .ack = self->streams[sent->stream ^ 1U].first_seq + sent->heard,
                                 .flags = sent->flags};
    capture_packet(self, sent->stream, &segment, kept);
}

// As much of the stretch as the stream may hold. What lies past the bytes sent so far is new.
static sent_segment *send_stretch(network *self, uint8_t number, uint32_t from, uint32_t size) {
    stream *own = &self->streams[number];
    const stream *other = &self->streams[number ^ 1U];
    const uint32_t room = (own->closed ? own->sent : STREAM_MAX) - from;
    sent_segment *sent = &self->segments[self->segment_count++];
    *sent = (sent_segment){.stream = number,
                           .flags = TCP_ACK | TCP_PSH,
                           .from = from,
                           .size = size < room ? size : room,
                           .heard = other->sent + other->closed};
    for (; own->sent < from + sent->size; own->sent++) {
        own->heard[own->sent] = other->sent;
    }
    return sent;
}

// It repeats the last number with a byte of no meaning, and only on a connection at rest.
static void keep_alive(network *self, uint8_t number) {
    const stream *own = &self->streams[number];
    const tcp_segment probe = {
        .bytes = (const uint8_t *)"", .size = 1, .seq = own->first_seq + own->sent - 1};
    if (own->position == own->sent) {
        capture_packet(self, number, &probe, 1);
    }
}

static void take_step(network *self, fuzz_input *script) {
    const uint8_t choice = take_byte(script);
    const uint8_t amount = take_byte(script);
    const uint8_t number = choice % STREAMS;
    const step kind = (step)(choice / STREAMS % STEPS);
    const uint32_t size = amount % 16U;
    stream *own = &self->streams[number];
    self->may_lose |= kind == SEND_CUT || kind == WAIT;
    if (kind == SEND || kind == SEND_CUT) {
        capture_segment(self, send_stretch(self, number, own->sent, size),
                        kind == SEND ? size : amount / 16U);
    } else if (kind == SEND_UNSEEN) {
        send_stretch(self, number, own->sent, size);
    } else if (kind == RESEND) {
        const uint32_t from = own->sent - take_byte(script) % (own->sent + 1);
        capture_segment(self, send_stretch(self, number, from, size), size);
    } else if (kind == CAPTURE && self->segment_count > 0) {
        const size_t index = self->segment_count - 1 - amount % self->segment_count;
        capture_segment(self, &self->segments[index], STREAM_MAX);
    } else if (kind == WAIT) {
        self->now_ns += (int64_t)amount * amount * OTSC_NS_PER_MS;
        capture_take(&self->into, &(packet){.stamp.time_ns = self->now_ns}); // of other traffic
    } else if (kind == KEEP_ALIVE) {
        keep_alive(self, number);
    } else if (kind == CLOSE && own->joined) {
        send_stretch(self, number, own->sent, size)->flags |= TCP_FIN;
        own->closed = true;
    }
}

static void connect_all(network *self, fuzz_input *script) {
    const uint8_t setup = take_byte(script);
    self->style = take_byte(script);
    self->may_lose = (setup & 1U) != 0;
    for (uint8_t number = 0; number < (uint8_t)STREAMS; number++) {
        stream *own = &self->streams[number];
        own->first_seq = (uint32_t)number * 0x80000000U - setup / 2U; // so that the numbers wrap
        own->joined = !self->may_lose;
        const tcp_segment syn = {.seq = own->first_seq - 1,
                                 .ack = self->streams[number & ~1U].first_seq,
                                 .flags = number % 2 == 0 ? TCP_SYN : TCP_SYN | TCP_ACK};
        if (own->joined) {
            capture_packet(self, number, &syn, 0);
        }
    }
}

static void run_script(fuzz_input script) {
    static const uint16_t forced_port = OTSC_TCP_PORT;
    static network self;
    input_context in = {.options = {.ports = &forced_port, .port_count = 1},
                        .sink = {open_link, check_chunk, end_link, check_time, &self}};
    self = (network){.into.in = &in};
    connect_all(&self, &script);
    for (size_t steps = 0; script.size > 0 && steps < SEGMENTS_MAX; steps++) {
        take_step(&self, &script);
    }
    for (size_t i = 0; i < self.segment_count && !self.may_lose; i++) {
        if (!self.segments[i].captured) {
            capture_segment(&self, &self.segments[i], STREAM_MAX);
        }
    }
    capture_finish(&self.into);
    self.into.in = NULL;
    REQUIRE(self.open_links == 0);
    for (const stream *own = self.streams; own < self.streams + STREAMS; own++) {
        for (uint32_t place = 0; place < own->sent; place++) {
            REQUIRE(own->shown[place] || (self.may_lose && !own->owed[place]));
        }
    }
}

// Any bytes as a packet: its payload lies within it, and a snap length changes only what is kept.
static void check_headers(fuzz_input input) {
    static const uint16_t link_types[] = {0,   1,   9,   12,  14,  101, 108, 113,
                                          127, 228, 229, 276, 105, 119, 192, 197};
    packet taken = {.link_type = link_types[take_byte(&input) % (sizeof link_types / 2)]};
    const size_t snap_length = take_byte(&input);
    taken.bytes = input.data;
    taken.wire_size = taken.size = input.size;
    link_ends ends;
    tcp_segment whole;
    tcp_segment cut;
    packet_remainder left;
    if (!packet_find_segment(&taken, &ends, &whole, &left)) {
        return;
    }
    REQUIRE(whole.bytes > input.data && whole.bytes + whole.size <= input.data + input.size);
    taken.size = snap_length < input.size ? snap_length : input.size;
    if (packet_find_segment(&taken, &ends, &cut, &left)) {
        REQUIRE(cut.seq == whole.seq && cut.size + cut.missing == whole.size + whole.missing);
        REQUIRE(cut.bytes + cut.size <= input.data + taken.size);
        REQUIRE(cut.size == 0 || cut.bytes == whole.bytes);
    } else {
        REQUIRE(left.cause == INPUT_SKIP_CUT && input.data + taken.size < whole.bytes);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    check_headers((fuzz_input){data, size});
    run_script((fuzz_input){data, size});
    return 0;
}

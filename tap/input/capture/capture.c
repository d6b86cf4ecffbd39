// Sends each packet to TCP or to the serial link types, and counts those that neither can read.
#include "input/capture/capture.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"

static const allocator HEAP = {must_allocate, must_resize, free};

void capture_finish(capture *self) {
    if (self->tcp != NULL) {
        tcp_table_free(self->tcp);
    }
    if (self->serial != NULL) {
        serial_lines_free(self->serial);
    }
    *self = (capture){.in = self->in, .other_records = self->other_records};
}

void capture_resume(capture *self) { self->resumed = self->last_ns > 0; }

// Its segments would pass for resent ones, and vanish.
static void start_over_if_older(capture *self, const packet *first) {
    // A recording holds records as they came out, so its times step back by a time-out or two.
    const int64_t slack_ns =
        first->link_type == LINK_EXPORTED_PDU ? 60 * OTSC_NS_PER_S : OTSC_NS_PER_MS;
    self->resumed = false;
    if (first->stamp.time_ns < self->last_ns - slack_ns) {
        context_report(self->in, INPUT_NOTICE, 0,
                       "it goes back in time, so it is read as a capture of its own; to read "
                       "several files as one, name them oldest first");
        capture_finish(self);
    }
}

static port_claim claim_of(void *context, uint16_t port) {
    const input_options *options = &((const input_context *)context)->options;
    for (size_t i = 0; i < options->port_count; i++) {
        if (options->ports[i] == port) {
            return PORT_FORCED;
        }
    }
    return port == OTSC_TCP_PORT ? PORT_SHARED : PORT_OTHER;
}

static void count_foreign_connection(input_stats *stats, uint16_t port) {
    stats->foreign_connections++;
    for (size_t i = 0; i < INPUT_FOREIGN_PORTS_MAX && stats->foreign_ports[i] != port; i++) {
        if (stats->foreign_ports[i] == 0) {
            stats->foreign_ports[i] = port;
            return;
        }
    }
}

static void take_note(void *context, tcp_note what, uint64_t number, uint16_t port) {
    input_context *in = context;
    if (what == TCP_NOTE_FOREIGN_BYTES) {
        in->stats.foreign_bytes += number;
    } else if (what == TCP_NOTE_FOREIGN) {
        in->stats.foreign_bytes += number;
        count_foreign_connection(&in->stats, port);
    } else if (what == TCP_NOTE_OURS_LATE) {
        context_report(in, INPUT_NOTICE, 0,
                       "a connection is shown only from packet %" PRIu64
                       ", where its frames begin; --port %u shows all of it",
                       number, port);
    } else if (what == TCP_NOTE_OVERFLOW) {
        context_report(in, INPUT_NOTICE, 0,
                       "too many segments wait for a missing one; it is taken as lost");
    } else if (in->stats.evicted++ == 0) {
        context_report(in, INPUT_NOTICE, 0,
                       "more than %d connections are busy at once; the quietest are "
                       "forgotten, so a reply may not be paired with its command",
                       TCP_OURS_MAX);
    }
}

static void take_serial_packet(capture *self, const packet *taken) {
    input_context *in = self->in;
    if (self->serial == NULL) {
        self->serial = serial_lines_new(context_sink(in), HEAP);
    }
    const serial_result result = serial_lines_take(self->serial, taken);
    if (result == SERIAL_OTHER_PROTOCOL) {
        in->stats
            .skipped[usb_is_link_type(taken->link_type) ? INPUT_SKIP_USB : INPUT_SKIP_NOT_TCP]++;
    } else if (result != SERIAL_TAKEN) {
        in->stats.skipped[INPUT_SKIP_MALFORMED]++;
    }
    if (result == SERIAL_RECORDING_TOO_NEW || result == SERIAL_RECORDING_DAMAGED) {
        context_report(in, INPUT_ERROR, 0, "packet %" PRIu64 " %s", taken->stamp.packet,
                       result == SERIAL_RECORDING_TOO_NEW
                           ? "was recorded by a later otscope; read it with that version"
                           : "of the recording is damaged");
    }
}

__attribute__((noinline)) static void start_tcp(capture *self, int64_t now_ns) {
    self->host = (tcp_host){
        .sink = context_sink(self->in), .memory = HEAP, .claim_of = claim_of, .note = take_note};
    self->tcp = tcp_table_new(&self->host);
    tcp_table_advance(self->tcp, now_ns);
}

static inline void take_segment(capture *self, const packet *taken, packet_remainder *left) {
    input_stats *stats = &self->in->stats;
    link_ends ends;
    tcp_segment segment;
    if (packet_find_segment(taken, &ends, &segment, left)) {
        if (self->tcp == NULL) {
            start_tcp(self, taken->stamp.time_ns);
        }
        tcp_table_take(self->tcp, &ends, &segment);
    } else if (stats->skipped[left->cause]++ == 0 && left->cause == INPUT_SKIP_LINK_TYPE) {
        stats->unknown_link_type = taken->link_type;
    }
}

static inline void take_network_packet(capture *self, const packet *taken) {
    packet_remainder left;
    take_segment(self, taken, &left);
    while (left.subframes.size > 0) {
        packet subframes = left.subframes;
        subframes.stamp = taken->stamp;
        take_segment(self, &subframes, &left);
    }
}

void capture_take(capture *self, packet *taken) {
    input_context *in = self->in;
    taken->stamp.packet = ++in->stats.packets + self->other_records;
    if (taken->stamp.time_ns != OTSC_NO_TIME) {
        if (self->resumed) {
            start_over_if_older(self, taken);
        }
        self->last_ns = taken->stamp.time_ns;
    }
    if (self->tcp != NULL) {
        tcp_table_advance(self->tcp, taken->stamp.time_ns);
    }
    if (serial_is_link_type(taken->link_type)) {
        take_serial_packet(self, taken);
        return;
    }
    const uint64_t fed = in->stats.bytes;
    take_network_packet(self, taken);
    if (in->stats.bytes == fed && (self->tcp == NULL || !tcp_table_is_behind(self->tcp))) {
        in->sink.advance(in->sink.context, taken->stamp);
    }
}

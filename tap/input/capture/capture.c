// Sends each packet to TCP or to the serial link types, and counts those that neither can read.
#include "input/capture/capture.h"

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

static inline void take_network_packet(capture *self, const packet *taken) {
    input_stats *stats = &self->in->stats;
    link_ends ends;
    tcp_segment segment;
    input_skip cause;
    if (packet_find_segment(taken, &ends, &segment, &cause)) {
        if (self->tcp == NULL) {
            self->tcp = tcp_table_new(self->in);
            tcp_table_advance(self->tcp, taken->stamp.time_ns);
        }
        tcp_table_take(self->tcp, &ends, &segment);
    } else if (stats->skipped[cause]++ == 0 && cause == INPUT_SKIP_LINK_TYPE) {
        stats->unknown_link_type = taken->link_type;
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
        self->serial = self->serial != NULL ? self->serial : serial_lines_new(in);
        serial_lines_take(self->serial, taken);
        return;
    }
    const uint64_t fed = in->stats.bytes;
    take_network_packet(self, taken);
    if (in->stats.bytes == fed && (self->tcp == NULL || !tcp_table_is_behind(self->tcp))) {
        in->sink.advance(in->sink.context, taken->stamp);
    }
}

// What one side of a TCP connection has said that it will receive (RFC 9293, 3.10.7 and 3.8.6.1).
#ifndef OTSC_STREAM_TCP_RECEIVER_H
#define OTSC_STREAM_TCP_RECEIVER_H

#include "stream/bytes.h"
#include "stream/packet.h"

// Start with all zero.
typedef struct {
    uint32_t ack;  // the first number that it has not received
    uint16_t size; // as in the header
    uint8_t scale;
    bool known;    // `ack` and `size` are
    bool saw_syn;  // so `scale` is
    bool unscaled; // as in a SYN
    bool offers_scale;
} tcp_window;

// `self` is the window of the segment's sender. A reset says nothing of it.
static inline void window_note(tcp_window *self, const tcp_segment *segment) {
    if ((segment->flags & TCP_ACK) != 0) {
        self->ack = segment->ack;
        self->size = segment->header_size >= 16 ? big16(segment->header + 14) : UINT16_MAX;
        self->unscaled = (segment->flags & TCP_SYN) != 0;
        self->known = true;
    }
}

void window_note_syn(tcp_window *self, const tcp_segment *syn);

// Whether the segment only asks if a closed window has opened. Its byte has not arrived until it is
// acknowledged.
static inline bool window_is_probed(const tcp_window *self, const tcp_segment *segment) {
    return segment->size == 1 && self->size == 0 && self->known && segment->seq == self->ack &&
           segment->missing == 0 && (segment->flags & (TCP_SYN | TCP_FIN)) == 0;
}

// Whether the receiver would act on a reset with this number. `next` follows the last byte that the
// capture has of the sender, and is NULL if it has none.
bool window_takes_reset(const tcp_window *receiver, const tcp_window *sender, const uint32_t *next,
                        uint32_t seq);

#endif

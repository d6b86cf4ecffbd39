// Window scaling (RFC 7323), and the test of a reset's number.
#include "stream/tcp/receiver.h"

enum { OPTIONS_AT = 20, OPTION_END = 0, OPTION_NOP = 1, OPTION_SCALE = 3, SCALE_MAX = 14 };

void window_note_syn(tcp_window *self, const tcp_segment *syn) {
    const uint8_t *header = syn->header;
    self->saw_syn = true;
    for (size_t at = OPTIONS_AT; at + 3 <= syn->header_size && header[at] != OPTION_END;) {
        if (header[at] == OPTION_SCALE) {
            self->offers_scale = true;
            self->scale = (uint8_t)smaller(header[at + 2], SCALE_MAX);
        }
        at += header[at] == OPTION_NOP || header[at + 1] == 0 ? 1 : header[at + 1];
    }
}

// Where the capture missed the scale, any window that needs none gets the benefit of the doubt.
static uint32_t true_size(const tcp_window *self, const tcp_window *other) {
    if (!self->saw_syn || !other->saw_syn) {
        return UINT16_MAX;
    }
    const bool is_scaled = self->offers_scale && other->offers_scale && !self->unscaled;
    return (uint32_t)self->size << (is_scaled ? self->scale : 0);
}

bool window_takes_reset(const tcp_window *receiver, const tcp_window *sender, const uint32_t *next,
                        uint32_t seq) {
    if (!receiver->known) {
        return next == NULL || seq - *next + UINT16_MAX <= 2U * UINT16_MAX;
    }
    // Bytes that were on their way move the window on, and so does a FIN after them.
    const uint32_t in_flight =
        next != NULL && (int32_t)(*next - receiver->ack) > 0 ? *next - receiver->ack : 0;
    const uint32_t offset = seq - receiver->ack;
    return offset <= in_flight || offset - in_flight < true_size(receiver, sender) ||
           (next != NULL && seq - *next <= 1);
}

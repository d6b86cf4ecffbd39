// What was sent and what came back since a case began.
#include "device/link/transcript.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

void transcript_say(transcript *self, const uint8_t *bytes, size_t size) {
    self->sent = must_resize(self->sent, self->sent_size + size, 1);
    memcpy(self->sent + self->sent_size, bytes, size);
    self->sent_size += size;
}

void transcript_hear(transcript *self, const otsc_piece *piece, int64_t at) {
    const size_t count = self->reply_count;
    if (count == TRANSCRIPT_REPLIES_MAX) {
        return;
    }
    if ((count & (count - 1)) == 0) {
        self->replies = must_resize(self->replies, 2 * count, sizeof *self->replies);
    }
    heard *reply = &self->replies[self->reply_count++];
    *reply = (heard){.at = at, .shape = (otsc_shape)piece->shape, .odd_fixed = piece->odd_fixed};
    if (otsc_is_sicp(&piece->frame)) { // no answer to anything that the tester sends
        reply->shape = OTSC_SHAPE_JUNK;
    } else if (otsc_shape_is_frame(piece->shape)) {
        reply->frame = piece->frame;
    }
    reply->size = (uint8_t)(piece->size < OTSC_FRAME_MAX ? piece->size : OTSC_FRAME_MAX);
    memcpy(reply->bytes, piece->bytes, reply->size);
}

void transcript_make_room(transcript *self) {
    if (self->reply_count > TRANSCRIPT_REPLIES_MAX / 2) {
        self->reply_count = TRANSCRIPT_REPLIES_MAX / 2;
    }
}

void transcript_free(transcript *self) {
    free(self->sent);
    free(self->replies);
    *self = (transcript){0};
}

bool is_status(const policy *rules, const otsc_frame *reply) {
    return reply->size == otsc_status_layout.size &&
           (reply->code == OTSC_STATUS_CODE || policy_is_set(rules, reply->code));
}

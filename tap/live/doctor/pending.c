// A list of unanswered probes.
#include "live/doctor/pending.h"

static sent_probe take_out(pending_probes *self, size_t index) {
    const sent_probe taken = self->items[index];
    self->count--;
    memmove(self->items + index, self->items + index + 1, (self->count - index) * sizeof taken);
    return taken;
}

void pending_add(pending_probes *self, sent_probe sent) {
    if (self->count == PENDING_MAX) {
        take_out(self, 0);
    }
    self->items[self->count++] = sent;
}

bool pending_take(pending_probes *self, const otsc_frame *reply, int64_t since, sent_probe *taken) {
    for (size_t i = 0; i < self->count; i++) {
        const sent_probe *sent = &self->items[i];
        if (sent->at >= since && sent->reply_id == reply->monitor &&
            question_is_answered_by(sent->asked, reply)) {
            *taken = take_out(self, i);
            return true;
        }
    }
    return false;
}

int64_t pending_forget(pending_probes *self, uint8_t monitor) {
    int64_t last = OTSC_NO_TIME;
    for (size_t i = 0; i < self->count;) {
        if (self->items[i].monitor == monitor) {
            last = take_out(self, i).at;
        } else {
            i++;
        }
    }
    return last;
}

// The probes that have had no reply, so that a late reply finds its probe.
#ifndef OTSCOPE_LIVE_DOCTOR_PENDING_H
#define OTSCOPE_LIVE_DOCTOR_PENDING_H

#include "core/base/chunk.h"
#include "live/doctor/questions.h"

// A minute of a sweep. Past that the oldest is forgotten.
enum { PENDING_MAX = 512 };

typedef struct {
    const question *asked;
    int64_t at;
    size_t resume; // where the plan goes on after it
    uint32_t baud;
    uint8_t monitor;
    uint8_t reply_id; // under which the reply is expected
} sent_probe;

// Oldest first. All zero is empty.
typedef struct {
    size_t count;
    sent_probe items[PENDING_MAX];
} pending_probes;

void pending_add(pending_probes *self, sent_probe sent);
// Takes out the oldest probe since that time which the reply may answer. False if there is none.
bool pending_take(pending_probes *self, const otsc_frame *reply, int64_t since, sent_probe *taken);
// Takes out all for a monitor. Returns when the last of them was sent, or OTSC_NO_TIME.
int64_t pending_forget(pending_probes *self, uint8_t monitor);

#endif

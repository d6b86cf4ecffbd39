// The commands that a display has lately been sent, and what became of them.
#ifndef OTSC_CORE_TRACK_SENT_H
#define OTSC_CORE_TRACK_SENT_H

#include "core/frame/frame.h"

typedef enum {
    OTSC_SENT_WHOLE = 1,
    OTSC_SENT_DAMAGED = 2, // with a wrong checksum
    OTSC_SENT_ACCEPTED = 4,
    OTSC_SENT_REFUSED = 8, // by a display that was awake
} otsc_sent_flag;

// It holds hashes, in buckets that forget the least recently used. All zero is empty.
typedef struct {
    uint32_t buckets[32][4];
} otsc_sent;

void otsc_sent_note(otsc_sent *sent, const otsc_frame *command, otsc_sent_flag flag);

// Whether that was noted of this very code and data.
bool otsc_sent_has(const otsc_sent *sent, const otsc_frame *command, otsc_sent_flag flag);
// Whether that was noted of this code with any data of this size.
bool otsc_sent_has_like(const otsc_sent *sent, const otsc_frame *command, otsc_sent_flag flag);

#endif

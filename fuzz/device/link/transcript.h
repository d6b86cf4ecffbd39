// What was sent and what came back since a case began.
#ifndef OTSCOPE_DEVICE_LINK_TRANSCRIPT_H
#define OTSCOPE_DEVICE_LINK_TRANSCRIPT_H

#include "core/frame/piece.h"
#include "device/safety/policy.h"

// Of a display that babbles, later replies are not kept.
enum { TRANSCRIPT_REPLIES_MAX = 32768 };

// One piece of what the display sent.
typedef struct {
    int64_t at;
    otsc_shape shape;
    bool odd_fixed;
    otsc_frame frame;
    uint8_t size; // of `bytes`, which is the start of a longer piece
    uint8_t bytes[OTSC_FRAME_MAX];
} heard;

// All zero is empty.
typedef struct {
    uint8_t *sent;
    size_t sent_size;
    heard *replies;
    size_t reply_count;
} transcript;

void transcript_say(transcript *self, const uint8_t *bytes, size_t size);
void transcript_hear(transcript *self, const otsc_piece *piece, int64_t at);
// Forgets the later replies of a babbling display, so that the next answer is kept.
void transcript_make_room(transcript *self);
// Leaves it empty and fit for use.
void transcript_free(transcript *self);

// Whether a reply is a status, in either style.
bool is_status(const policy *rules, const otsc_frame *reply);

#endif

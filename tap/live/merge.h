// Puts the bytes of a tap's two ports into the order in which they were on the wire.
//
// Two adapters hand over their bytes in batches, each in its own time. Where both have bytes at
// once, commands and replies take turns. Where one is in the middle of a frame, the other's bytes
// wait for the rest of it, for MERGE_HOLD_MS at most. The order within a port never changes.
#ifndef OTSCOPE_LIVE_MERGE_H
#define OTSCOPE_LIVE_MERGE_H

#include "core/frame/framer.h"
#include "port/marks.h"

// FTDI adapters hold bytes for up to 16 ms.
enum { MERGE_HOLD_MS = 20 };

typedef struct {
    // Reads what the lane has now, without waiting. False if that is nothing.
    bool (*read)(void *context, uint8_t lane, line_input *input);
    // The chunk has no stamp. Its bytes were read at `arrived`, a `now` of merge_run.
    void (*emit)(void *context, otsc_chunk *chunk, int64_t arrived);
    void *context;
} merge_hooks;

typedef struct {
    line_input input;
    line_cursor cursor;
    otsc_chunk next; // what is left of the chunk at the cursor
    bool has_next;
    int64_t arrived;
    otsc_framer framer;
} merge_lane;

typedef struct {
    merge_hooks hooks;
    merge_lane lanes[OTSC_LANES];
    bool roles_known;
    uint8_t controller;  // its lane
    uint8_t last;        // the lane that was emitted last
    int64_t reply_until; // a reply is owed until then
} merger;

void merge_init(merger *self, merge_hooks hooks);

// Reads and emits what it can. Returns when to call again though nothing new comes, or OTSC_NEVER.
int64_t merge_run(merger *self, int64_t now);
// Whether bytes of the lane are held back. It is not read until they have gone.
bool merge_holds(const merger *self, uint8_t lane);
// Emits what is held back, and reads no more.
void merge_flush(merger *self);

#endif

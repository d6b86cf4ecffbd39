// Runs a source on a thread of its own, so that nothing downstream can hold up the wire.
//
// The source feeds the handoff's sink, which only copies into a bounded queue. The caller's loop
// takes the chunks out and feeds the real sink.
//
//     handoff *queue = handoff_new(HANDOFF_DROP);
//     relay *source = relay_open(..., handoff_sink(queue), handoff_notifier(queue), &error);
//     watcher taker = handoff_start(queue, relay_watcher(source), real_sink, real_notifier);
//     loop_run(&taker, 1);
//     handoff_stop(queue);
//     relay_close(source);
//     handoff_free(queue);
#ifndef OTSCOPE_PORT_HANDOFF_H
#define OTSCOPE_PORT_HANDOFF_H

#include "port/loop.h"
#include "port/message.h"

// The most that waits, at 40 bytes a chunk besides its content.
enum { HANDOFF_BYTES = 4 << 20 };

// What a full queue does to the source.
typedef enum {
    HANDOFF_WAIT, // it waits: for a source that only listens
    HANDOFF_DROP, // it goes on, and what could not be queued becomes a gap
} handoff_policy;

typedef struct handoff handoff;

handoff *handoff_new(handoff_policy policy);
chunk_sink handoff_sink(handoff *self);
notifier handoff_notifier(handoff *self);

// Starts the thread. The watcher feeds and advances `sink`, and ends its loop after the source.
watcher handoff_start(handoff *self, watcher source, chunk_sink sink, notifier notices);
// Stops every loop and waits for the thread. The source is the caller's again.
void handoff_stop(handoff *self);
// Hands over what is left, if it was started.
void handoff_free(handoff *self);

#endif

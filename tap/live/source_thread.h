// Runs a source on a thread of its own, so that nothing downstream can hold up the wire.
//
// The source feeds the source_thread's sink, which only copies into a bounded queue. The caller's
// loop takes the chunks out and feeds the real sink.
//
//     source_thread *queue = source_thread_new(SOURCE_DROPS);
//     relay *source = relay_open(..., source_thread_sink(queue), source_thread_notifier(queue),
//     &error); watcher taker = source_thread_start(queue, relay_watcher(source), real_sink,
//     real_notifier); loop_run(&taker, 1); source_thread_stop(queue); relay_close(source);
//     source_thread_free(queue);
#ifndef OTSCOPE_LIVE_SOURCE_THREAD_H
#define OTSCOPE_LIVE_SOURCE_THREAD_H

#include "base/error.h"
#include "live/loop.h"

// The most that waits, at 40 bytes a chunk besides its content.
enum { SOURCE_QUEUE_BYTES = 4 << 20 };

// What a full queue does to the source.
typedef enum {
    SOURCE_WAITS, // it waits: for a source that only listens
    SOURCE_DROPS, // it goes on, and what could not be queued becomes a gap
} source_thread_policy;

typedef struct source_thread source_thread;

source_thread *source_thread_new(source_thread_policy policy);
chunk_sink source_thread_sink(source_thread *self);
notifier source_thread_notifier(source_thread *self);

// Starts the thread. The watcher feeds and advances `sink`, and ends its loop after the source.
watcher source_thread_start(source_thread *self, watcher source, chunk_sink sink, notifier notices);
// Stops every loop and waits for the thread. The source is the caller's again.
void source_thread_stop(source_thread *self);
// Hands over what is left, if it was started.
void source_thread_free(source_thread *self);

#endif

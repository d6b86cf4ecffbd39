// The reader fills one batch of calls while the caller makes those of another; a third may wait.
#include "input/read_ahead.h"

#include "platform/thread.h"
#include "session/sink_calls.h"

// Small enough to stay in the processor's cache.
enum { BATCH_SIZE = 64 * 1024 };

typedef struct {
    writer calls;
    double progress;
    bool is_last;
} batch;

typedef struct {
    // The reading thread's.
    input *reader;
    batch filling;
    input_stats *stats;
    bool whole;
    bool stops;

    thread_lock *lock; // of all below
    batch waiting;
    bool is_waiting;
    bool must_stop;
} queue;

static void swap_when(queue *self, bool is_waiting, batch *own) {
    while (self->is_waiting != is_waiting) {
        lock_wait(self->lock);
    }
    const batch other = self->waiting;
    self->waiting = *own;
    *own = other;
    self->is_waiting = !is_waiting;
    lock_notify(self->lock);
}

static void hand_over(queue *self) {
    lock_take(self->lock);
    swap_when(self, false, &self->filling);
    self->stops = self->must_stop;
    lock_release(self->lock);
}

static writer *calls_of(void *context) {
    queue *self = context;
    if (self->filling.calls.length >= BATCH_SIZE) {
        self->filling.progress = input_progress(self->reader);
        hand_over(self);
    }
    return &self->filling.calls;
}

static void *queue_open(void *context, const link_info *info) {
    kept_link *link = kept_link_new(info, sizeof *link);
    keep_open(calls_of(context), link);
    return link;
}

static void queue_feed(void *context, void *link, const otsc_chunk *chunk) {
    keep_feed(calls_of(context), link, chunk);
}

static void queue_end(void *context, void *link) { keep_end(calls_of(context), link); }

static void queue_advance(void *context, otsc_stamp now) { keep_advance(calls_of(context), now); }

static void queue_report(void *context, input_severity severity, const char *message) {
    keep_message(calls_of(context), (uint8_t)severity, message);
}

static void read_all(void *context) {
    queue *self = context;
    while (!self->stops && input_step(self->reader)) {
    }
    self->whole = input_close(self->reader, self->stats);
    self->filling.is_last = true;
    hand_over(self);
}

static void report(void *context, uint8_t severity, const char *message) {
    const input_options *options = context;
    options->report(options->context, (input_severity)severity, message);
}

static void take_all(queue *self, input_options options, chunk_sink sink, goes_on_fn *goes_on) {
    batch taken = {.calls = writer_to(WRITER_TO_MEMORY)};
    for (bool stops = false; !taken.is_last;) {
        lock_take(self->lock);
        self->must_stop = stops;
        swap_when(self, true, &taken);
        lock_release(self->lock);
        make_calls(&taken.calls, &sink, report, &options);
        stops = stops || (!taken.is_last && !goes_on(options.context, taken.progress));
    }
    writer_free(&taken.calls);
}

bool read_ahead(const char *const *paths, size_t count, const input_options *options,
                chunk_sink sink, goes_on_fn *goes_on, input_stats *stats) {
    queue self = {.filling.calls = writer_to(WRITER_TO_MEMORY),
                  .waiting.calls = writer_to(WRITER_TO_MEMORY),
                  .stats = stats,
                  .lock = lock_new()};
    input_options queued = *options;
    queued.report = queue_report;
    queued.before_wait = NULL;
    queued.context = &self;
    self.reader = input_open(paths, count, &queued,
                             (chunk_sink){queue_open, queue_feed, queue_end, queue_advance, &self});
    thread *worker = self.lock != NULL && input_progress(self.reader) >= 0
                         ? thread_start(read_all, &self)
                         : NULL;
    if (worker != NULL) {
        take_all(&self, *options, sink, goes_on);
        thread_join(worker);
    } else {
        input_close(self.reader, NULL);
        input *reader = input_open(paths, count, options, sink);
        while (goes_on(options->context, input_progress(reader)) && input_step(reader)) {
        }
        self.whole = input_close(reader, stats);
    }
    if (self.lock != NULL) {
        lock_free(self.lock);
    }
    writer_free(&self.filling.calls);
    writer_free(&self.waiting.calls);
    return self.whole;
}

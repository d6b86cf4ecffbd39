// The queue between a source's thread and the decoder's.
//
// The source appends to one buffer while the taker works through the other, so only as much memory
// is touched as the backlog needs. While chunks keep coming the taker looks by the clock, and the
// source makes no system call for it.
#include "live/source_thread.h"

#include "base/memory.h"
#include "platform/thread.h"
#include "session/sink_calls.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    LOOK_MS = 10,
    // A chunk is stamped a moment before it is queued, so the taker's clock stays this far behind.
    LAG_MS = 5,
    // Past the limit, there is still this much room for notices.
    NOTICE_BYTES = 1 << 16,
};

typedef struct queued_link {
    kept_link kept;

    // Under the lock.
    bool announced; // its opening was queued
    bool is_behind; // it is in the list of links of which something was dropped
    struct queued_link *next_behind;
    bool dropped[OTSC_LANES];
    size_t lost[OTSC_LANES];
} queued_link;

struct source_thread {
    source_thread_policy policy;
    watcher source;
    chunk_sink sink;
    notifier notices;
    thread *worker;
    int wake_fd;
    writer taken;
    int64_t look_at;
    bool lags; // so the source may hold older chunks yet, and the clock must wait for them

    thread_lock *lock; // of all below; it is notified when `filling` has been emptied
    writer filling;
    bool running;
    bool taker_sleeps;
    queued_link *behind;
    otsc_stamp last_queued;
    uint64_t unseen_links; // that came and went while the queue was full
};

static void wake_taker(source_thread *self) {
    if (self->taker_sleeps) {
        self->taker_sleeps = false;
        wakeup_set(self->wake_fd);
    }
}

// Under the lock, for adding a call.
static writer *calls_of(source_thread *self) {
    wake_taker(self);
    return &self->filling;
}

// Takes the lock, and says whether one more entry may be queued.
static bool lock_for_room(source_thread *self) {
    lock_take(self->lock);
    while (self->policy == SOURCE_WAITS && self->running &&
           self->filling.length >= SOURCE_QUEUE_BYTES) {
        lock_wait(self->lock);
    }
    return self->policy == SOURCE_WAITS || self->filling.length < SOURCE_QUEUE_BYTES;
}

static void fall_behind(source_thread *self, queued_link *link) {
    if (!link->is_behind) {
        link->is_behind = true;
        link->next_behind = self->behind;
        self->behind = link;
    }
}

static void leave_list(source_thread *self, queued_link *link) {
    queued_link **place = &self->behind;
    while (link->is_behind && *place != link) {
        place = &(*place)->next_behind;
    }
    if (link->is_behind) {
        *place = link->next_behind;
        link->is_behind = false;
    }
}

// Queues what the link has missed: its opening, and a gap for each lane that lost something.
static void catch_up(source_thread *self, queued_link *link) {
    leave_list(self, link);
    if (!link->announced) {
        link->announced = true;
        keep_open(calls_of(self), &link->kept);
    }
    for (size_t lane = 0; lane < OTSC_LANES; lane++) {
        if (link->dropped[lane]) {
            const otsc_chunk gap = {OTSC_CHUNK_GAP, (uint8_t)lane, self->last_queued, NULL,
                                    link->lost[lane]};
            keep_feed(calls_of(self), &link->kept, &gap);
            link->dropped[lane] = false;
            link->lost[lane] = 0;
        }
    }
}

static void *queue_open(void *context, const link_info *info) {
    source_thread *self = context;
    queued_link *link = kept_link_new(info, sizeof *link);
    if (lock_for_room(self)) {
        catch_up(self, link);
    } else {
        fall_behind(self, link);
    }
    lock_release(self->lock);
    return link;
}

static void queue_chunk(void *context, void *handle, const otsc_chunk *chunk) {
    source_thread *self = context;
    queued_link *link = handle;
    if (lock_for_room(self)) {
        keep_feed(calls_of(self), &link->kept, chunk);
        self->last_queued = chunk->stamp;
    } else {
        fall_behind(self, link);
        link->dropped[chunk->lane] = true;
        link->lost[chunk->lane] += chunk->size;
    }
    lock_release(self->lock);
}

static void queue_end(void *context, void *handle) {
    source_thread *self = context;
    queued_link *link = handle;
    lock_take(self->lock);
    if (link->announced) {
        catch_up(self, link);
        keep_end(calls_of(self), &link->kept);
    } else {
        leave_list(self, link);
        free(link);
        self->unseen_links++;
    }
    lock_release(self->lock);
}

// The taker keeps the time itself.
static void ignore_time(void *context, otsc_stamp now) {
    (void)context;
    (void)now;
}

static void queue_notice(void *context, const char *text) {
    source_thread *self = context;
    lock_take(self->lock);
    if (self->filling.length < SOURCE_QUEUE_BYTES + NOTICE_BYTES) {
        keep_message(calls_of(self), 0, text);
    }
    lock_release(self->lock);
}

static void pass_notice(void *notices, uint8_t kind, const char *text) {
    (void)kind;
    notify(notices, "%s", text);
}

// Feeds the sink all that is queued. Returns whether the source is still running.
static bool take_batch(source_thread *self) {
    lock_take(self->lock);
    while (self->behind != NULL) {
        catch_up(self, self->behind);
    }
    const writer taken = self->filling;
    const uint64_t unseen_links = self->unseen_links;
    const bool running = self->running;
    self->filling = self->taken;
    self->unseen_links = 0;
    self->taker_sleeps = taken.length == 0;
    lock_notify(self->lock);
    lock_release(self->lock);

    self->taken = taken;
    make_calls(&self->taken, &self->sink, pass_notice, &self->notices);
    if (unseen_links > 0) {
        notify(&self->notices,
               "the output fell behind: %" PRIu64 " connections were served but not shown",
               unseen_links);
    }
    self->look_at = taken.length > 0 ? clock_steady() + LOOK_MS * OTSC_NS_PER_MS : OTSC_NEVER;
    self->lags = taken.length > SOURCE_QUEUE_BYTES / 16;
    return running;
}

static void prepare_taker(void *context, loop *turn) {
    const source_thread *self = context;
    loop_watch(turn, self->wake_fd, WAIT_READ);
    loop_wake_at(turn, self->lags ? 0 : self->look_at);
}

static bool step_taker(void *context, const loop *turn) {
    source_thread *self = context;
    if (loop_ready(turn, self->wake_fd) != 0) {
        wakeup_clear(self->wake_fd);
    }
    const otsc_stamp before = {.time_ns = clock_stamp().time_ns - LAG_MS * OTSC_NS_PER_MS};
    const bool running = take_batch(self);
    if (!self->lags) {
        self->sink.advance(self->sink.context, before);
    }
    return running;
}

static void mark_stopped(source_thread *self) {
    lock_take(self->lock);
    self->running = false;
    lock_notify(self->lock);
    wake_taker(self);
    lock_release(self->lock);
}

static void run_source(void *context) {
    source_thread *self = context;
    loop_run(&self->source, 1);
    mark_stopped(self);
}

source_thread *source_thread_new(source_thread_policy policy) {
    source_thread *self = must_allocate(1, sizeof *self);
    self->policy = policy;
    self->wake_fd = wakeup_new();
    self->filling = writer_to(WRITER_TO_MEMORY);
    self->taken = writer_to(WRITER_TO_MEMORY);
    self->lock = must_have(lock_new());
    return self;
}

chunk_sink source_thread_sink(source_thread *self) {
    return (chunk_sink){queue_open, queue_chunk, queue_end, ignore_time, self};
}

notifier source_thread_notifier(source_thread *self) { return (notifier){queue_notice, self}; }

watcher source_thread_start(source_thread *self, watcher source, chunk_sink sink,
                            notifier notices) {
    self->source = source;
    self->sink = sink;
    self->notices = notices;
    self->running = true;
    self->worker = must_have(thread_start(run_source, self));
    return (watcher){prepare_taker, step_taker, self};
}

void source_thread_stop(source_thread *self) {
    stop_request();
    mark_stopped(self);
    thread_join(self->worker);
}

void source_thread_free(source_thread *self) {
    if (self->sink.open != NULL) {
        take_batch(self);
    }
    drop_calls(&self->filling);
    lock_free(self->lock);
    wakeup_free(self->wake_fd);
    writer_free(&self->filling);
    writer_free(&self->taken);
    free(self);
}

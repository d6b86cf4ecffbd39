// The event loop.
#include "live/loop.h"

#include "base/memory.h"

#include <stdlib.h>

struct loop {
    wait_entry *entries;
    size_t count;
    size_t *places; // by descriptor: where it was last put in `entries`
    size_t capacity;
    int64_t deadline;
    int64_t now;
};

static wait_entry *find(const loop *turn, int fd) {
    if (fd < 0 || (size_t)fd >= turn->capacity) {
        return NULL;
    }
    const size_t place = turn->places[fd];
    return place < turn->count && turn->entries[place].fd == fd ? &turn->entries[place] : NULL;
}

static void make_room(loop *turn, size_t fd) {
    const size_t capacity = 2 * fd + 16;
    turn->entries = must_resize(turn->entries, capacity, sizeof *turn->entries);
    turn->places = must_resize(turn->places, capacity, sizeof *turn->places);
    while (turn->capacity < capacity) {
        turn->places[turn->capacity++] = SIZE_MAX;
    }
}

void loop_watch(loop *turn, int fd, int events) {
    if (fd < 0) {
        return;
    }
    if ((size_t)fd >= turn->capacity) {
        make_room(turn, (size_t)fd);
    }
    wait_entry *entry = find(turn, fd);
    if (entry == NULL) {
        turn->places[fd] = turn->count;
        entry = &turn->entries[turn->count++];
        *entry = (wait_entry){.fd = fd};
    }
    entry->wanted = (short)(entry->wanted | events);
}

void loop_wake_at(loop *turn, int64_t deadline) {
    if (deadline < turn->deadline) {
        turn->deadline = deadline;
    }
}

int loop_ready(const loop *turn, int fd) {
    const wait_entry *entry = find(turn, fd);
    return entry != NULL ? entry->ready : 0;
}

int64_t loop_now(const loop *turn) { return turn->now; }

static bool take_turn(loop *turn, int stop, const watcher *watchers, size_t count) {
    turn->count = 0;
    turn->deadline = OTSC_NEVER;
    loop_watch(turn, stop, WAIT_READ);
    for (size_t i = 0; i < count; i++) {
        if (watchers[i].prepare != NULL) {
            watchers[i].prepare(watchers[i].context, turn);
        }
    }
    wait_for_any(turn->entries, turn->count, turn->deadline);
    turn->now = clock_steady();
    for (size_t i = 0; i < count; i++) {
        if (watchers[i].step != NULL && !watchers[i].step(watchers[i].context, turn)) {
            return false;
        }
    }
    return loop_ready(turn, stop) == 0;
}

void loop_run(const watcher *watchers, size_t count) {
    const int stop = stop_fd();
    loop turn = {.now = clock_steady()};
    while (take_turn(&turn, stop, watchers, count)) {
    }
    free(turn.entries);
    free(turn.places);
}

static void prepare_alarm(void *context, loop *turn) {
    const int64_t due = session_deadline(context);
    if (due != OTSC_NEVER) {
        // A source may advance its sink only up to a moment ago; a floor keeps that from spinning.
        const int64_t left = due - clock_stamp().time_ns;
        loop_wake_at(turn, clock_steady() + (left > 0 ? left : 0) + OTSC_NS_PER_MS);
    }
}

watcher session_alarm(session *timed) { return (watcher){prepare_alarm, NULL, timed}; }

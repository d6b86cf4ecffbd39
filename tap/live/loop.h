// The event loop of everything live. Sources, servers and front ends each join it as a watcher.
//
//     stop_catch(STOP_LIVE);
//     const watcher watchers[] = {serial_tap_watcher(tap), session_alarm(session), front_end};
//     loop_run(watchers, 3);
#ifndef OTSCOPE_LIVE_LOOP_H
#define OTSCOPE_LIVE_LOOP_H

#include "platform/signals.h"
#include "platform/wait.h"
#include "session/session.h"

typedef struct loop loop;

typedef struct {
    // Before each wait: says what to wait for, with loop_watch and loop_wake_at. May be NULL.
    void (*prepare)(void *context, loop *turn);
    // After each wait, whatever ended it (a signal such as SIGWINCH too). False ends the loop.
    // May be NULL.
    bool (*step)(void *context, const loop *turn);
    void *context;
} watcher;

// `events` are WAIT_READ and WAIT_WRITE.
void loop_watch(loop *turn, int fd, int events);
// The deadline is on clock_steady. OTSC_NEVER does nothing.
void loop_wake_at(loop *turn, int64_t deadline);

// The events that the wait found on a watched descriptor, or 0.
int loop_ready(const loop *turn, int fd);
// clock_steady when the last wait ended.
int64_t loop_now(const loop *turn);

// Calls the watchers in order until one of them ends the loop or a stop is requested.
void loop_run(const watcher *watchers, size_t count);

// Wakes the loop when a time-out falls due. A live source advances its sink at every step.
watcher session_alarm(session *timed);

#endif

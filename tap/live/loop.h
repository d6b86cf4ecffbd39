// The event loop of everything live. Sources, servers and front ends each join it as a watcher.
//
//     loop_catch_signals();
//     const watcher watchers[] = {serial_tap_watcher(tap), session_alarm(session), front_end};
//     loop_run(watchers, 3);
#ifndef OTSCOPE_LIVE_LOOP_H
#define OTSCOPE_LIVE_LOOP_H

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

// `events` are poll's.
void loop_watch(loop *turn, int fd, int events);
// The deadline is on clock_steady. OTSC_NEVER does nothing.
void loop_wake_at(loop *turn, int64_t deadline);

// The events that the wait found on a watched descriptor, or 0.
int loop_ready(const loop *turn, int fd);
// clock_steady when the last wait ended.
int64_t loop_now(const loop *turn);

// Calls the watchers in order until one of them ends the loop or a stop signal comes.
void loop_run(const watcher *watchers, size_t count);

// Ends every loop of the process, as a stop signal does. Any thread may call it.
void loop_stop_all(void);

// Makes SIGINT, SIGTERM and SIGHUP end every loop. If the process cannot finish, as when its output
// is blocked, a second SIGINT ends it, and so do LOOP_GRACE_S seconds after SIGTERM or SIGHUP.
void loop_catch_signals(void);
enum { LOOP_GRACE_S = 3 };

// Wakes the loop when a time-out falls due. A live source advances its sink at every step.
watcher session_alarm(session *timed);

#endif

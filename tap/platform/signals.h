// What reaches the process from outside: requests to stop, job control, and its own sudden end.
#ifndef OTSCOPE_PLATFORM_SIGNALS_H
#define OTSCOPE_PLATFORM_SIGNALS_H

#include <stdbool.h>

// What a request to stop (Ctrl-C, SIGTERM, a closed terminal) has to wait for. In each case a
// second Ctrl-C runs the cleanups and ends the process.
typedef enum {
    STOP_LIVE,          // the output, which may be blocked: SIGTERM and SIGHUP allow it 3 seconds
    STOP_READING,       // the summary, which a closed terminal does not need
    STOP_AT_SAFE_POINT, // however long it takes to put a display's settings back
} stop_policy;

// From now on a request to stop does only what stop_request does.
void stop_catch(stop_policy policy);
// Any thread may call these three.
void stop_request(void);
bool stop_requested(void);
// Readable for good after a request.
int stop_fd(void);

typedef struct {
    bool suspend; // Ctrl-Z
    bool continued;
} job_news;

// For a full-screen program. Returns a descriptor that is readable when there is news or the
// terminal has a new size; or -1.
int job_control_open(void);
void job_control_close(void);
job_news job_control_take_news(void);
// Stops the process, and returns when it is continued.
void job_control_suspend(void);

// What must be undone however the process ends: at exit, on a fatal signal, or in a crash. It may
// run in a signal handler, so it makes only async-signal-safe calls.
typedef void cleanup_fn(void *context);

void cleanup_add(cleanup_fn *undo, void *context);
// Forgets the context's cleanup without running it.
void cleanup_remove(const void *context);

#endif

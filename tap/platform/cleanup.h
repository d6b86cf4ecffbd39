// What must be undone however the process ends: at exit, on a fatal signal, or in a crash.
#ifndef OTSCOPE_PLATFORM_CLEANUP_H
#define OTSCOPE_PLATFORM_CLEANUP_H

// It may run in a signal handler, so it makes only async-signal-safe calls.
typedef void cleanup_fn(void *context);

enum { CLEANUPS_MAX = 32 };

// Signals that the program already handles or ignores are left to it, but for those of a crash.
void cleanup_add(cleanup_fn *undo, void *context);
// Forgets the context's cleanup without running it.
void cleanup_remove(const void *context);

// Runs every cleanup, then lets the signal end the process.
void cleanup_and_die(int signal_number);

#endif

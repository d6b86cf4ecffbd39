// The full-screen view of a conversation. It joins the caller's loop as a watcher.
//
//     console *self = console_open(&options, &error);
//     const watcher watchers[] = {source, console_watcher(self, presenter)};
//     loop_run(watchers, 2);     // with console_add as the presenter's on_record
//     console_close(self);
//
// There is one console at a time, used from one thread. It looks after SIGWINCH, SIGTSTP and
// SIGCONT, and gives the terminal back however the program ends.
#ifndef OTSCOPE_CONSOLE_CONSOLE_H
#define OTSCOPE_CONSOLE_CONSOLE_H

#include "base/error.h"
#include "console/options.h"
#include "live/loop.h"

typedef struct console console;

// Whether standard output is a terminal that can show the console, with a keyboard to go with it.
bool console_is_possible(void);

// NULL on failure. The terminal is left alone until the watcher's first turn.
console *console_open(const console_options *options, port_error *error);
// Gives the terminal back. What was written to stderr meanwhile, and shown as a failure, is then
// printed there.
void console_close(console *self);

// It ends the loop when the user quits. It comes after the sources in the list of watchers.
// The counters are the presenter's, which must outlast the console.
watcher console_watcher(console *self, const presenter *counting);

// Takes a record that the presenter has counted. It keeps a copy and draws nothing.
void console_add(console *self, const otsc_record *record);
// News that is not a record, such as "listening on port 5000". It is shown among the records.
void console_notice(console *self, const char *text);
// The same for a failure, such as a full disk. The title goes on saying that there was one.
void console_failure(console *self, const char *text);

// How much of a file has been read: from 0 to 1, or negative if that is not known.
void console_progress(console *self, double share);
// For when the loop has ended and no more records will come: lets the user browse those that came.
// It returns at once if there are none, the user has quit, or a stop signal came.
void console_linger(console *self);

#endif

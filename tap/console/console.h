// The full-screen view of a conversation. It has no loop of its own: the caller's loop hands it
// records, and serves it when its descriptor is readable or its time-out has passed.
//
//     console *self = console_open(&options, &why);
//     do {
//         poll(console_descriptor(self) and the sources, console_timeout_ms(self));
//         console_add(self, record);                       // for each record
//     } while (console_serve(self));
//     console_close(self);
//
// There is one console at a time, used from one thread. It looks after SIGWINCH, SIGTSTP and
// SIGCONT, and gives the terminal back at exit() and on a signal that kills the program. Signals
// that the caller has caught or blocked before console_open stay the caller's.
#ifndef OTSCOPE_CONSOLE_CONSOLE_H
#define OTSCOPE_CONSOLE_CONSOLE_H

#include "core/record.h"

typedef struct console console;

typedef struct {
    const char *command; // "tap"
    const char *source;  // "/dev/ttyUSB0 /dev/ttyUSB1"; any bytes, they are shown as text
    size_t scrollback;   // in records; 0 means CONSOLE_SCROLLBACK
    bool live;           // start by following the newest record, and not at the first
} console_options;

enum { CONSOLE_SCROLLBACK = 200000 };

// Whether standard output is a terminal that can show the console, with a keyboard to go with it.
bool console_is_possible(void);

// Takes over the terminal. NULL, with the cause in `why`, if it cannot.
console *console_open(const console_options *options, otsc_text *why);
// Gives the terminal back. What was written to stderr meanwhile is then printed there.
void console_close(console *self);

// Keeps a copy and draws nothing. The record's display must last until console_close.
void console_add(console *self, const otsc_record *record);
// News that is no record, such as "listening on port 5000". It is shown among the records.
void console_notice(console *self, const char *text);

// Readable when a key was pressed or the terminal changed.
int console_descriptor(const console *self);
// How long the caller may sleep, as for poll(): -1 while nothing waits to be drawn.
int console_timeout_ms(const console *self);
// Handles keys and draws what is due. Cheap when nothing is. False once the user has quit.
bool console_serve(console *self);

#endif

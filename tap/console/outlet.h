// The way from ncurses to the terminal. ncurses waits for a terminal that has stopped reading, as
// behind a stalled SSH connection; with it the decoding and the recording would wait. So it draws
// into memory, and that is passed on as fast as the terminal takes it.
#ifndef OTSCOPE_CONSOLE_OUTLET_H
#define OTSCOPE_CONSOLE_OUTLET_H

#include <stdbool.h>
#include <stdio.h>

// The stream for ncurses. It is the terminal, except within outlet_catch. NULL on failure.
FILE *outlet_open(void);
void outlet_close(void);

// Calls `draw`, and keeps what that writes to the stream. False if there was no room for it.
bool outlet_catch(int (*draw)(void));
// Passes on what was kept. With `wait` false, only what goes at once. True if nothing is left.
bool outlet_pass_on(bool wait);
// The descriptor to poll for POLLOUT while something is left; else -1.
int outlet_awaited(void);

#endif

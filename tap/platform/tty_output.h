// The way from ncurses to the terminal. ncurses waits for a terminal that has stopped reading, as
// behind a stalled SSH connection; with it the decoding and the recording would wait. So it draws
// into memory, and that is passed on as fast as the terminal takes it.
#ifndef OTSCOPE_PLATFORM_TTY_OUTPUT_H
#define OTSCOPE_PLATFORM_TTY_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

// The stream for ncurses. It is the terminal, except within tty_output_catch. NULL on failure.
FILE *tty_output_open(void);
void tty_output_close(void);

// Calls `draw`, and keeps what that writes to the stream. False if there was no room for it.
bool tty_output_catch(int (*draw)(void));
// Passes on what was kept. With `wait` false, only what goes at once. True if nothing is left.
bool tty_output_pass_on(bool wait);
// The descriptor to wait on for writing while something is left; else -1.
int tty_output_awaited(void);

#endif

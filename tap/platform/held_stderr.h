// Keeps what is written to stderr off the console's screen, and prints it afterwards.
#ifndef OTSCOPE_PLATFORM_HELD_STDERR_H
#define OTSCOPE_PLATFORM_HELD_STDERR_H

#include <stdbool.h>
#include <stddef.h>

// Does nothing where stderr is not a terminal.
void stderr_hold(void);
// It may be called from a signal handler, and when nothing is held.
void stderr_release(void);

// Copies the next whole line that is held, cut to fit and without its newline, if there is one.
bool stderr_next_line(char *line, size_t capacity);

#endif

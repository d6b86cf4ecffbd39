// Keeps what is written to stderr off the console's screen, and prints it afterwards.
#ifndef OTSCOPE_CONSOLE_HELD_STDERR_H
#define OTSCOPE_CONSOLE_HELD_STDERR_H

// Does nothing where stderr is no terminal.
void stderr_hold(void);
// It may be called from a signal handler, and when nothing is held.
void stderr_release(void);

#endif

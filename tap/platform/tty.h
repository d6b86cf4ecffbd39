// The terminal on standard output, as a full-screen program needs it. There is only one.
#ifndef OTSCOPE_PLATFORM_TTY_H
#define OTSCOPE_PLATFORM_TTY_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

// The keys, which standard input may not carry. `fd` is for waiting. NULL on failure.
FILE *tty_open_keyboard(int *fd);
// Takes up the user's character set, and says whether that is UTF-8.
bool tty_use_locale(void);
// The columns that a character takes in it; negative if it cannot be printed.
int tty_character_width(uint32_t character);
bool tty_is_in_foreground(void);
bool tty_size(int *columns, int *lines);

bool tty_save_modes(void);
// Makes Ctrl-S and Ctrl-Q keys like any other.
bool tty_disable_flow_control(void);
// Puts the saved modes back and writes the bytes; false if the terminal does not take them soon.
// A cleanup may call it.
bool tty_restore(const char *bytes, size_t size);

// ncurses waits for a terminal that has stopped reading, as behind a stalled SSH connection; with
// it the decoding and the recording would wait. So it draws into memory, and that is passed on as
// fast as the terminal takes it. The stream for ncurses. It is the terminal, except within
// tty_output_catch. NULL on failure.
FILE *tty_output_open(void);
void tty_output_close(void);

// Calls `draw`, and keeps what that writes to the stream. False if there was no room for it.
bool tty_output_catch(int (*draw)(void));
// Passes on what was kept. With `wait` false, only what goes at once. True if nothing is left.
bool tty_output_pass_on(bool wait);
// The descriptor to wait on for writing while something is left; else -1.
int tty_output_awaited(void);

// Keeps what is written to stderr off the screen, and prints it afterwards.
// Does nothing where stderr is not a terminal.
void stderr_hold(void);
// It may be called from a signal handler, and when nothing is held.
void stderr_release(void);

// Copies the next whole line that is held, cut to fit and without its newline, if there is one.
bool stderr_next_line(char *line, size_t capacity);

#endif

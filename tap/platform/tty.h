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

#endif

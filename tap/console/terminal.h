// The terminal, through ncurses: shows a canvas and reads keys. There is only one.
#ifndef OTSCOPE_CONSOLE_TERMINAL_H
#define OTSCOPE_CONSOLE_TERMINAL_H

#include "base/error.h"
#include "console/canvas.h"

enum { TERMINAL_NO_KEY = -1 };

// Whether standard output is a terminal of ours that can place its cursor, and there is a keyboard.
bool terminal_is_usable(void);

// Changes nothing on the screen yet.
bool terminal_open(bool color, port_error *error);
void terminal_close(void);

// For waiting. It is not standard input, which may carry the data.
int terminal_keyboard(void);

// Takes the screen, and holds back what is written to stderr, until terminal_leave or the end of
// the process. False while the program runs in the background.
bool terminal_enter(void);
void terminal_leave(void);

// The calls below are for the time between terminal_enter and terminal_leave.

// A key as scene.h has them, or TERMINAL_NO_KEY.
int terminal_read_key(void);

// Blanks the canvas and gives it the screen's present size.
void terminal_fit(canvas *screen);
// Leaves what it draws in the tty_output.
void terminal_show(const canvas *screen);
// Makes the next terminal_show draw everything.
void terminal_forget_screen(void);

#endif

// Puts the console in front of a presenter, for the subcommands that have one on a terminal.
#ifndef OTSCOPE_CLI_SCREEN_H
#define OTSCOPE_CLI_SCREEN_H

#include "console/console.h"
#include "options/shared.h"

extern const option OPTION_SCROLLBACK;

// Whether the terminal can show it, and no option asks for printed output.
bool wants_console(const arguments *given);

// Opens the console in `*place`, and changes the settings so that the records go there for as long
// as it is open and only the summary is printed. On failure it complains and changes nothing.
void open_console(const arguments *given, const char *source, bool live,
                  presenter_settings *settings, console **place);
// It comes before presenter_close. `*place` may be NULL, and is NULL afterwards.
void close_console(console **place);

#endif

// --help, man pages and bash completion, all from a program's tables.
#ifndef OTSCOPE_OPTIONS_MANUALS_H
#define OTSCOPE_OPTIONS_MANUALS_H

#include "options/parse.h"

// With `command` NULL, these two are of the whole program.
void write_help(writer *out, const program *owner, const subcommand *command, size_t width);
void write_man_page(writer *out, const program *owner, const subcommand *command);
void write_completion(writer *out, const program *owner);

// What --help and the man pages share.
extern const char EXIT_STATUS_TEXT[];
// "-w, --write FILE"
void write_option_label(writer *out, const option *which);
// Its help, its choices, and whether it repeats.
void write_option_help(writer *out, const option *which);
void write_example_line(writer *out, const program *owner, const subcommand *command,
                        const example *sample);
// Copies the first line of `*text` to `line` and moves past it. False when there is none left.
bool take_line(const char **text, writer *line);

#endif

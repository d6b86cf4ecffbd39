// Reads a subcommand's arguments by its table.
#ifndef OTSCOPE_OPTIONS_PARSE_H
#define OTSCOPE_OPTIONS_PARSE_H

#include "base/writer.h"
#include "options/options.h"

// `given` has its program and subcommand, and room for `count` operands and values. Complains and
// returns false on wrong usage.
bool parse_arguments(arguments *given, char *const *words, size_t count);

// The subcommand's index-th option, or NULL.
const option *subcommand_option(const subcommand *command, size_t index);
// "text, json or csv"
void write_choices(writer *out, const option *which);
// Whether `typed` is the start of `name`, or a slip or two away from it.
bool looks_like(const char *typed, const char *name);

#endif

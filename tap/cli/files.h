// What the subcommands that read files or pasted bytes share.
#ifndef OTSCOPE_CLI_FILES_H
#define OTSCOPE_CLI_FILES_H

#include "input/input.h"
#include "options/shared.h"

extern const option OPTION_INPUT;
extern const option OPTION_BASE; // its number is a number_base

#define INPUT_OPTIONS &OPTION_PORT, &OPTION_INPUT, &OPTION_BASE

// From --port, --input and --base, with no hooks. The ports last until the next call.
input_options chosen_input(const arguments *given);

// The operands, or "-" if there are none.
const char *const *chosen_files(const arguments *given, size_t *count);
// Tells the recording which files it must not replace. Complains and returns false if one of them
// is missing and the recording is not, as when the two names are swapped.
bool protect_files(const arguments *given, recorder_settings *recording);

// Hands the summary what the input held besides the decoded bytes.
void present_input_stats(presenter *show, const input_stats *stats);

// The `report` hook of input_options, with a presenter as its context.
void report_to_presenter(void *context, input_severity severity, const char *message);

// Feeds the chosen files to the presenter, with messages and progress on stderr. Returns false if
// one could not be read to its end. SIGINT and SIGTERM end the reading of a pipe.
bool read_files(const arguments *given, presenter *show, bool prints_records);

#endif

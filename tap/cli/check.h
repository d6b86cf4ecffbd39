// otscope check, for a front end that shows the records in its own way.
#ifndef OTSCOPE_CLI_CHECK_H
#define OTSCOPE_CLI_CHECK_H

#include "input/code/checker.h"
#include "options/options.h"

// `given` has the arguments of CHECK_SUBCOMMAND. With `on_record` NULL the records are printed.
// Returns the exit status.
int check_given(const arguments *given, checked_fn *on_record, void *context);

#endif

// otscope explain, for a front end that shows the records in its own way.
#ifndef OTSCOPE_CLI_EXPLAIN_H
#define OTSCOPE_CLI_EXPLAIN_H

#include "options/shared.h"

// `given` has the arguments of EXPLAIN_SUBCOMMAND. Returns the exit status.
int explain_given(const arguments *given, presenter_settings *settings);

#endif

// The subcommands that only the page has. page/records.d.ts declares what they print.
#ifndef OTSCOPE_WEB_MODULE_SUBCOMMANDS_H
#define OTSCOPE_WEB_MODULE_SUBCOMMANDS_H

#include "options/shared.h"

// about.c
extern const subcommand ABOUT_SUBCOMMAND;
extern const subcommand NOTATIONS_SUBCOMMAND;

// kind.c
extern const subcommand KIND_SUBCOMMAND;

// conversation.c. These three take the arguments of read, explain and check.
int show_read(const arguments *given);
int show_explain(const arguments *given);
int show_check(const arguments *given);
extern const subcommand SHOW_LINE_SUBCOMMAND;
extern const subcommand STEP_SUBCOMMAND;
extern const subcommand HEAR_SUBCOMMAND;
extern const subcommand SAY_SUBCOMMAND;
extern const subcommand SUMMARY_SUBCOMMAND;
extern const subcommand FINISH_SUBCOMMAND;

// queries.c
extern const subcommand VERDICT_SUBCOMMAND;
extern const subcommand SELECT_SUBCOMMAND;
extern const subcommand BYTES_SUBCOMMAND;
extern const subcommand ROWS_SUBCOMMAND;

// For a subcommand that takes none.
#define NO_OPTIONS ((const option *const[]){NULL})

#endif

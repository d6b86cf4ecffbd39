// The subcommands of otscope. Each is defined in the file of its name, and listed in main.c.
#ifndef OTSCOPE_CLI_SUBCOMMANDS_H
#define OTSCOPE_CLI_SUBCOMMANDS_H

#include "options/shared.h"

extern const subcommand READ_SUBCOMMAND;
extern const subcommand EXPLAIN_SUBCOMMAND;
extern const subcommand CHECK_SUBCOMMAND;
extern const subcommand VIEW_SUBCOMMAND;
extern const subcommand REPORT_SUBCOMMAND;
extern const subcommand TAP_SUBCOMMAND;
extern const subcommand RELAY_SUBCOMMAND;
extern const subcommand DOCTOR_SUBCOMMAND;
extern const subcommand SEND_SUBCOMMAND;
extern const subcommand BUILD_SUBCOMMAND;
extern const subcommand COMMANDS_SUBCOMMAND;
extern const subcommand DIALECTS_SUBCOMMAND;
extern const subcommand SIM_SUBCOMMAND;

#endif

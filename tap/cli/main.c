// otscope: the table of its subcommands.
#include "cli/subcommands.h"

static const subcommand *const SUBCOMMANDS[] = {
    &READ_SUBCOMMAND,     &EXPLAIN_SUBCOMMAND,
    &CHECK_SUBCOMMAND,    &VIEW_SUBCOMMAND,
    &REPORT_SUBCOMMAND,   &TAP_SUBCOMMAND,
    &RELAY_SUBCOMMAND,    &DOCTOR_SUBCOMMAND,
    &SEND_SUBCOMMAND,     &BUILD_SUBCOMMAND,
    &COMMANDS_SUBCOMMAND, &DIALECTS_SUBCOMMAND,
    &SIM_SUBCOMMAND,      NULL,
};

static const program OTSCOPE = {
    .name = "otscope",
    .brief = "protocol analyzer for the RS-232 and TCP control of signage displays",
    .description = "Decodes the RS-232 and TCP port 5000 control protocol of iiyama signage "
                   "displays and their relatives, and says why a display ignores its controller.",
    .subcommands = SUBCOMMANDS,
};

int main(int argc, char **argv) { return program_main(&OTSCOPE, argc, argv); }

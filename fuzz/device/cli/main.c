// otscope-fuzz: tests how a display stands up to malformed commands.
#include "device/cli/choices.h"

static const program OTSCOPE_FUZZ = {
    .name = "otscope-fuzz",
    .brief = "test the robustness of a signage display that you own",
    .description =
        "Sends a display malformed commands over TCP or RS-232, and reports where it hangs, "
        "restarts, accepts a bad frame, answers badly or fails to resynchronise. A target is "
        "HOST[:PORT] (port 5000 by default) or a serial device.\n"
        "It talks only to that target. Unless an --allow option says otherwise, nothing that it "
        "sends can be read as a Set or a broadcast, even by a display that ignores checksums or "
        "Length. A display with a defect may still hang or restart, so do not test one that is in "
        "service.\n"
        "The exit status is 0 for no defect, 1 for a defect or a display that does not answer, and "
        "2 for wrong usage or a test that could not be completed.",
    .subcommands =
        (const subcommand *const[]){&SURVEY_SUBCOMMAND, &RUN_SUBCOMMAND, &REPLAY_SUBCOMMAND, NULL},
};

int main(int argc, char **argv) { return program_main(&OTSCOPE_FUZZ, argc, argv); }

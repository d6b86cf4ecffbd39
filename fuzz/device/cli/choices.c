// The options that several subcommands of otscope-fuzz have.
#include "device/cli/choices.h"

const option OPTION_ID = {
    .name = "monitor",
    .value = "N",
    .kind = OPTION_IS_NUMBER,
    .min = 1,
    .max = UINT8_MAX,
    .help = "The display's monitor id; 1 by default. The broadcast id is never sent.",
};
const option OPTION_PACE = {
    .name = "pace",
    .value = "MS",
    .kind = OPTION_IS_NUMBER,
    .max = 3600000,
    .help = "Rest this many milliseconds before each case and each Get of the baseline; 100 by "
            "default, and 0 on loopback or a pty.",
};
const option OPTION_YES = {
    .name = "yes",
    .letter = 'y',
    .help = "Do not ask before sending to a target beyond loopback or a pty.",
};
const option OPTION_DRY_RUN = {
    .name = "dry-run",
    .letter = 'n',
    .help = "Print what would be sent. It opens no port and looks up no name.",
};
const option OPTION_SURVEY_FORMAT = {
    .name = "format",
    .value = "FORMAT",
    .kind = OPTION_IS_CHOICE,
    .choices = CHOICES([RESULTS_TEXT] = "text", [RESULTS_JSON] = "json"),
    .help = "How to print; text by default.",
};
const option OPTION_RESULTS_FORMAT = {
    .name = "format",
    .value = "FORMAT",
    .kind = OPTION_IS_CHOICE,
    .choices = CHOICES([RESULTS_TEXT] = "text", [RESULTS_JSON] = "json", [RESULTS_JUNIT] = "junit"),
    .help = "How to print the results; text by default.",
};
const option OPTION_JUNIT = {
    .name = "junit",
    .value = "FILE",
    .kind = OPTION_IS_FILE,
    .help = "Also write the results to this file, as JUnit XML.",
};
const option OPTION_RESTART = {
    .name = "restart",
    .value = "COMMAND",
    .kind = OPTION_IS_TEXT,
    .help = "Run this shell command when the display has stopped answering, for example to cycle "
            "its power.",
};
const option OPTION_RECOVERY = {
    .name = "recovery",
    .value = "SECONDS",
    .kind = OPTION_IS_NUMBER,
    .max = 86400,
    .help = "How long to wait for a display to come back; 120 by default.",
};
const option OPTION_ALLOW[ALLOWANCE_COUNT] = {
    [ALLOW_SET] = {.name = "allow-set",
                   .help = "Also set each setting to values at and beyond its limits, and put it "
                           "back each time. The picture will change and the sound may be loud."},
    [ALLOW_POWER_OFF] = {.name = "allow-power-off",
                         .help = "With --allow-set, also send Sets that can turn the display off. "
                                 "Some displays cannot then be reached."},
    [ALLOW_LOCK] = {.name = "allow-lock",
                    .help = "With --allow-set, also lock the keypad and the remote control."},
    [ALLOW_REMOTE_KEY] = {.name = "allow-remote-key",
                          .help = "With --allow-set, also press remote-control keys. What they do "
                                  "in a menu cannot be undone."},
    [ALLOW_FACTORY_RESET] = {.name = "allow-factory-reset",
                             .help = "With --allow-set, also reset the display. Settings that the "
                                     "protocol cannot reach are lost."},
    [ALLOW_UNDOCUMENTED] = {.name = "allow-undocumented",
                            .help = "Also send codes that no manual has. Nobody can say what they "
                                    "do, and it is not undone."},
};

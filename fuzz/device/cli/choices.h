// The options of otscope-fuzz, and its subcommands.
#ifndef OTSCOPE_DEVICE_CLI_CHOICES_H
#define OTSCOPE_DEVICE_CLI_CHOICES_H

#include "device/safety/policy.h"
#include "options/shared.h"

extern const subcommand SURVEY_SUBCOMMAND;
extern const subcommand RUN_SUBCOMMAND;
extern const subcommand REPLAY_SUBCOMMAND;

typedef enum { RESULTS_TEXT, RESULTS_JSON, RESULTS_JUNIT } results_format;

extern const option OPTION_ID;
extern const option OPTION_PACE;
extern const option OPTION_YES;
extern const option OPTION_DRY_RUN;
extern const option OPTION_SURVEY_FORMAT; // the number of each is a results_format
extern const option OPTION_RESULTS_FORMAT;
extern const option OPTION_JUNIT;
extern const option OPTION_RESTART;
extern const option OPTION_RECOVERY;
extern const option OPTION_ALLOW[ALLOWANCE_COUNT];

// For use inside OPTIONS(...).
#define TARGET_OPTIONS                                                                             \
    &OPTION_DIALECT, &OPTION_ID, &OPTION_BAUD, &OPTION_TIMEOUT, &OPTION_PACE, &OPTION_YES,         \
        &OPTION_DRY_RUN, RECORDING_OPTIONS
#define TRIAL_OPTIONS                                                                              \
    &OPTION_RESULTS_FORMAT, &OPTION_JUNIT, &OPTION_RESTART, &OPTION_RECOVERY,                      \
        &OPTION_ALLOW[ALLOW_SET], &OPTION_ALLOW[ALLOW_POWER_OFF], &OPTION_ALLOW[ALLOW_LOCK],       \
        &OPTION_ALLOW[ALLOW_REMOTE_KEY], &OPTION_ALLOW[ALLOW_FACTORY_RESET],                       \
        &OPTION_ALLOW[ALLOW_UNDOCUMENTED]

enum { REMOTE_PACE_MS = 100, RECOVERY_S = 120 };

#endif

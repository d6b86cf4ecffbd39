// Runs numbered cases, and confirms and shrinks each that fails.
#ifndef OTSCOPE_DEVICE_RUN_CAMPAIGN_H
#define OTSCOPE_DEVICE_RUN_CAMPAIGN_H

#include "device/run/results.h"

// Goes on from `done->next`. Returns TRIAL_DONE if it reached the last case or the most defects.
trial_end campaign_run(tester *self, const campaign_settings *settings, results *done);

#endif

// Runs one case: sends it, checks the display's health, judges the replies, and clears up.
#ifndef OTSCOPE_DEVICE_RUN_TRIAL_H
#define OTSCOPE_DEVICE_RUN_TRIAL_H

#include "device/run/tester.h"

typedef enum {
    TRIAL_DONE,   // the display serves, with its settings as they were
    TRIAL_UNSAFE, // nothing was sent
    TRIAL_DISPLAY_GONE,
    TRIAL_NOT_RESTORED,
    TRIAL_STOPPED, // by the user, or by the loss of the serial port, before there was a verdict
} trial_end;

// Whether the steps hold a command that may rightly change a setting.
bool trial_may_set(const tester *self, const script *steps);

// It ends at the first health check that shows a defect.
trial_end trial_run(tester *self, const script *steps, outcome *result);

#endif

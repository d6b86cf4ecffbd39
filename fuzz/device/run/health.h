// Finds out whether the display still serves, and waits for one that does not.
#ifndef OTSCOPE_DEVICE_RUN_HEALTH_H
#define OTSCOPE_DEVICE_RUN_HEALTH_H

#include "device/run/tester.h"

// After a case. It gives the display every chance that the manuals do: a retry, and the rest of a
// frame that it may be waiting for. Returns whether the display serves now, which after a defect
// it may do again.
bool health_check(tester *self, const demands *due, outcome *result);

// Runs the user's restart command, if there is one, and asks until the display answers. False if
// the time for that runs out, or the tester is told to stop.
bool health_recover(tester *self);

#endif

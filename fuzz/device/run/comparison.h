// Compares the settings between the cases of a campaign, and finds the case that changed one.
#ifndef OTSCOPE_DEVICE_RUN_COMPARISON_H
#define OTSCOPE_DEVICE_RUN_COMPARISON_H

#include "device/run/investigate.h"

// Before the case is sent.
void comparison_before(campaign *self, const finished_case *next);
// After it was sent and counted. It compares if that is due, and returns whether a defect that
// it then recorded is this very case's.
bool comparison_after(campaign *self, const finished_case *done);
// Compares now, if any case before `end` has been sent since the last time.
void comparison_catch_up(campaign *self, uint64_t end);

#endif

// Says what the last comparison of the settings found, and whether a person could have done it.
#ifndef OTSCOPE_DEVICE_RUN_CHANGE_H
#define OTSCOPE_DEVICE_RUN_CHANGE_H

#include "device/run/tester.h"

// From the weakest sign of a defect to the strongest.
typedef enum {
    CHANGE_RESTLESS,   // of a setting that has changed with no case before
    CHANGE_ORDINARY,   // what somebody does with the remote control
    CHANGE_DRASTIC,    // several settings at once, or a jump to the end of a range
    CHANGE_IMPOSSIBLE, // to a value that is not in the manual
} change_kind;

// Makes a defect of it, which says what changed from what to what.
void change_blame(const tester *self, flaw cause, outcome *result);
change_kind change_kind_of(const tester *self);

#endif

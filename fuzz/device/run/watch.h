// Reads the display's stored settings again and again, and tells which have changed.
#ifndef OTSCOPE_DEVICE_RUN_WATCH_H
#define OTSCOPE_DEVICE_RUN_WATCH_H

#include "device/run/tester.h"

// After the baseline. It leaves out what changes by itself, such as a clock or a temperature.
void watch_start(tester *self);

// Before a case that may not change a setting: makes sure that the values are up to date.
void watch_refresh(tester *self);
// Whether a setting differs from its last reading.
bool watch_compare(tester *self);
// The same where no case was sent. What changes so a second time is no longer compared.
bool watch_compare_at_rest(tester *self);

// These are about the settings that the last watch_compare found changed.

// Sends only Gets, for at least so many readings and so long. False if they change even so.
bool watch_stays(tester *self, uint64_t readings, int64_t duration_ns);
// Notes the cause. Returns whether one of them has changed after that cause before.
bool watch_note_cause(tester *self, flaw cause);

#endif

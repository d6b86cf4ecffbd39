// Keeps the display's settings as the baseline found them, and puts them back after a Set.
#ifndef OTSCOPE_DEVICE_RUN_RESTORE_H
#define OTSCOPE_DEVICE_RUN_RESTORE_H

#include "device/run/tester.h"

// After the baseline. From then on the tester's rules forbid every Set whose setting could not be
// put back. Sets need the tester to have one dialect.
void restore_save(tester *self);

// Puts in doubt each setting that a Set with one of these codes may change. Returns whether any
// of them is a Set after which a working display may be away for a while.
bool restore_expect(tester *self, const bool codes[256]);
void restore_doubt_all(tester *self);
// The same after a setting has changed with no Set. Putting it back outdates the last reading.
void restore_after_change(tester *self);

// Reads each setting in doubt, and sets and reads again those that differ. False if some remain.
bool restore_settings(tester *self);

#endif

// Keeps the display's settings as the baseline found them, and puts them back after a Set.
#ifndef OTSCOPE_DEVICE_KEEPER_H
#define OTSCOPE_DEVICE_KEEPER_H

#include "device/tester.h"

// After the baseline. From then on the tester's rules forbid every Set whose setting could not be
// put back. Sets need the tester to have one dialect.
void keeper_save(tester *self);

// Puts in doubt each setting that a Set with one of these codes may change. Returns whether any
// of them is a Set after which a sound display may be away for a while.
bool keeper_expect(tester *self, const bool codes[256]);
void keeper_doubt_all(tester *self);

// Reads each setting in doubt, and sets and reads again those that differ. False if some remain.
bool keeper_restore(tester *self);

#endif

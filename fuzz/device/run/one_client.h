// Waits for a port that takes one client at a time, and so is not free at once for a new one.
//
// Until then it refuses the connection, closes it, or takes it and stays silent.
#ifndef OTSCOPE_DEVICE_RUN_ONE_CLIENT_H
#define OTSCOPE_DEVICE_RUN_ONE_CLIENT_H

#include "device/run/tester.h"

// Asks, on ever new connections and ever less often, until there is an answer or the time is up.
answer one_client_ask(tester *self, const otsc_frame *get, int64_t limit_ns);

// Reconnects with no malformed byte, to learn how long the port takes by itself. It does so once.
// False if the display has not come back.
bool one_client_measure(tester *self);

// How long after the end of a connection the lack of an answer says nothing about a case.
int64_t one_client_grace_ns(const tester *self);

#endif

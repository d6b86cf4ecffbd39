// Waits for descriptors until a deadline on clock_steady.
#ifndef OTSCOPE_PLATFORM_WAIT_H
#define OTSCOPE_PLATFORM_WAIT_H

#include "platform/clock.h"

#include <poll.h>

int poll_until(struct pollfd *polled, size_t count, int64_t deadline);
// Waits for events on one descriptor, outside a loop. False at the deadline or on a signal.
bool wait_for_fd(int fd, int events, int64_t deadline);

#endif

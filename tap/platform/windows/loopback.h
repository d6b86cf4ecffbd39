// Sockets for the platform's own use. select waits only for sockets, so wakeups and COM ports
// reach it as sockets on the loopback address.
#ifndef OTSCOPE_PLATFORM_WINDOWS_LOOPBACK_H
#define OTSCOPE_PLATFORM_WINDOWS_LOOPBACK_H

#include "platform/windows/win32.h"

// Two ends of one connection, which never wait and hold little.
bool socket_pair(int ends[2]);

// From now on wait_interrupt, on any thread, ends one wait of this thread, as a signal does.
void wait_allow_interrupts(void);
void wait_interrupt(void);

#endif

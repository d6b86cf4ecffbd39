// Two threads that carry bytes between a COM port and a socket, for which select can wait.
#ifndef OTSCOPE_PLATFORM_WINDOWS_COM_PUMP_H
#define OTSCOPE_PLATFORM_WINDOWS_COM_PUMP_H

#include "platform/thread.h"
#include "platform/windows/win32.h"

#include <stdint.h>

typedef struct {
    HANDLE port; // opened for overlapped calls, with no time-outs
    int fd;      // it is shut down when the port is lost
    int closing; // a wakeup
    HANDLE given_up;
    thread *reader;
    thread *writer;
} com_pump;

// com_pump_stop follows even if it fails.
bool com_pump_start(com_pump *self, HANDLE port, int fd);
// What the other end of the socket has sent before its shutdown gets a second to go out.
void com_pump_stop(com_pump *self);

// Writes the bytes as PARMRK would, for the `errors` of ClearCommError. Returns the size, which is
// at most 2 * size + MARKS_EXTRA.
size_t mark_line_errors(const uint8_t *bytes, size_t size, DWORD errors, uint8_t *marked);
enum { MARKS_EXTRA = 3 };

#endif

// Finds the other program that is using a serial port.
#ifndef OTSCOPE_PORT_PORT_OWNER_H
#define OTSCOPE_PORT_PORT_OWNER_H

#include <stdbool.h>

typedef struct {
    long pid;
    char name[32]; // empty if it cannot be read
} port_owner;

// By the open files that we may see, and by the UUCP lock file that minicom and ser2net make.
bool find_owner(const char *path, port_owner *owner);

#endif

// Finds the other program that is using a serial port.
#ifndef OTSCOPE_PLATFORM_POSIX_PORT_OWNER_H
#define OTSCOPE_PLATFORM_POSIX_PORT_OWNER_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    long pid;
    char name[32]; // empty if it cannot be read
} port_owner;

// By the open files that we may see, and by the UUCP lock file that minicom and ser2net make.
bool find_owner(const char *path, port_owner *owner);

// Of a file in /proc or /sys. It is empty if the file cannot be read.
void read_first_line(const char *path, char *line, size_t capacity);

#endif

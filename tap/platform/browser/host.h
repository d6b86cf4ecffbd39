// What the page's script provides. tap/web/worker/host.ts is the other side.
#ifndef OTSCOPE_PLATFORM_BROWSER_HOST_H
#define OTSCOPE_PLATFORM_BROWSER_HOST_H

#include <stdbool.h>
#include <stddef.h>

// The files are those that the user gave the page, and those that it will offer to save.
// A descriptor, or -1 if there is no such file to read.
int host_open(const char *path, bool to_write);
// The number of bytes; 0 at the end, and -1 on failure.
int host_read(int fd, void *bytes, size_t capacity);
void host_write(int fd, const void *bytes, size_t size);
void host_close(int fd);

enum { HOST_MISSING = -1, HOST_FOLDER = -2 };

// The size of a file, or one of the above.
double host_size(const char *path);
// Copies the name of a folder's entry, with its NUL. False past the last.
bool host_entry(const char *folder, size_t index, char *name, size_t capacity);

// Since 1970, on a clock that never steps back.
double host_milliseconds(void);
// How far local time is ahead of UTC at that moment, in seconds.
int host_zone_offset(double seconds);

#endif

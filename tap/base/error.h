// Words for the user: why a call failed, and notices of what happens while a source runs.
#ifndef OTSCOPE_BASE_ERROR_H
#define OTSCOPE_BASE_ERROR_H

#include <stdbool.h>

enum { PORT_MESSAGE_MAX = 768 };

typedef struct {
    int code; // the errno value behind it, such as ECONNREFUSED or EBUSY
    // One line that names the place, the cause and the fix, in printable UTF-8.
    char text[PORT_MESSAGE_MAX];
} port_error;

// Fills in the error and returns false.
bool port_fail(port_error *error, int code, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Takes one line without its newline. With `say` NULL, notices are dropped.
typedef struct {
    void (*say)(void *context, const char *text);
    void *context;
} notifier;

void notify(const notifier *to, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif

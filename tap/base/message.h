// Messages on stderr, and exit statuses.
#ifndef OTSCOPE_BASE_MESSAGE_H
#define OTSCOPE_BASE_MESSAGE_H

#include <stdarg.h>

enum {
    EXIT_DONE = 0,
    EXIT_FINDING = 1, // --fail-on was met, a display refused or did not answer, or has a defect
    EXIT_TROUBLE = 2, // wrong usage, input not read to its end, or output not written
};

// Prints "PROGRAM: message" and a newline. What a terminal would act on is escaped, except for
// '\n', so names and bytes from outside may be passed as they are.
void complain(const char *format, ...) __attribute__((format(printf, 1, 2)));
void vcomplain(const char *format, va_list values) __attribute__((format(printf, 1, 0)));

// Shows a line that the next one, or a message, replaces. NULL takes it away. For a terminal only.
void show_status(const char *line);

#endif

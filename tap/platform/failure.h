// How the platform's own files report a failure that has a message.
#ifndef OTSCOPE_PLATFORM_FAILURE_H
#define OTSCOPE_PLATFORM_FAILURE_H

#include "core/base/text.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

// Sets errno and returns false.
__attribute__((format(printf, 3, 4))) static inline bool fail(otsc_text *why, int code,
                                                              const char *format, ...) {
    char text[1024];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    otsc_text_add(why, text);
    errno = code;
    return false;
}

#endif

// Formats errors and notices, keeping control characters of names out of the terminal.
#include "base/error.h"

#include "core/base/printable.h"

#include <stdarg.h>
#include <stdio.h>

static void make_printable(char *text) {
    while (*text != '\0') {
        const size_t size = otsc_printable_size((const uint8_t *)text, OTSC_UTF8_MAX);
        if (size == 0) {
            *text++ = '?';
        }
        text += size;
    }
}

bool port_fail(port_error *error, int code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    make_printable(error->text);
    error->code = code;
    return false;
}

void notify(const notifier *to, const char *format, ...) {
    if (to->say == NULL) {
        return;
    }
    char text[PORT_MESSAGE_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    make_printable(text);
    to->say(to->context, text);
}

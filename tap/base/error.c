// Formats errors and notices, keeping control characters of names out of the terminal.
#include "base/error.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

static void make_printable(char *text) {
    for (; *text != '\0'; text++) {
        const uint8_t byte = (uint8_t)text[0];
        const bool c1_control = byte == 0xC2 && ((uint8_t)text[1] & 0xE0) == 0x80;
        if (c1_control) {
            text[1] = '?';
        }
        if (c1_control || byte < 0x20 || byte == 0x7F) {
            text[0] = '?';
        }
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

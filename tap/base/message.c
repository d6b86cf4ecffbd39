// Messages on stderr.
#include "base/message.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/escape.h"

static atomic_bool status_shown;

static void send_to_stderr(writer *out) {
    fputs(writer_string(out), stderr);
    writer_free(out);
}

void show_status(const char *line) {
    if (!atomic_exchange(&status_shown, line != NULL) && line == NULL) {
        return;
    }
    writer out = writer_to(WRITER_TO_MEMORY);
    write_char(&out, '\r');
    write_printable(&out, line != NULL ? line : "");
    write_string(&out, "\033[K");
    send_to_stderr(&out);
}

void vcomplain(const char *format, va_list values) {
    char *message = NULL;
    if (vasprintf(&message, format, values) < 0) {
        return;
    }
    show_status(NULL);
    writer out = writer_to(WRITER_TO_MEMORY);
    write_printable(&out, program_invocation_short_name);
    write_string(&out, ": ");
    for (char *rest = message; rest != NULL && *rest != '\0';) {
        write_printable(&out, strsep(&rest, "\n"));
        write_char(&out, '\n');
    }
    send_to_stderr(&out);
    free(message);
}

void complain(const char *format, ...) {
    va_list values;
    va_start(values, format);
    vcomplain(format, values);
    va_end(values);
}

// Messages on stderr.
#include "base/message.h"

#include <stdatomic.h>

#include "base/escape.h"
#include "base/string_tools.h"
#include "platform/process.h"

static atomic_bool status_shown;

static void send_to_stderr(writer *out) {
    file_write(FD_STDERR, out->chars, out->length);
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
    writer message = writer_to(WRITER_TO_MEMORY);
    vwrite_format(&message, format, values);
    writer_string(&message);
    show_status(NULL);
    writer out = writer_to(WRITER_TO_MEMORY);
    write_printable(&out, process_name());
    write_string(&out, ": ");
    for (char *rest = message.chars; rest != NULL && *rest != '\0';) {
        write_printable(&out, cut_line(&rest));
        write_char(&out, '\n');
    }
    send_to_stderr(&out);
    writer_free(&message);
}

void complain(const char *format, ...) {
    va_list values;
    va_start(values, format);
    vcomplain(format, values);
    va_end(values);
}

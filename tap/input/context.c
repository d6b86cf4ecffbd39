// Messages about an input: each with its place, printable, and limited in number.
#include "input/context.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/string_tools.h"
#include "core/base/printable.h"

enum { NAME_SHOWN_MAX = 400 };

void context_begin(input_context *self, const char *name) {
    self->name = name;
    self->messages[INPUT_NOTICE] = 0;
    self->messages[INPUT_ERROR] = 0;
}

void context_note_format(input_context *self, const char *format) {
    const char *earlier = self->stats.format;
    self->stats.format = earlier == NULL || strcmp(earlier, format) == 0 ? format : "mixed";
}

static void deliver(const input_context *self, input_severity severity, uint64_t line,
                    const char *cause) {
    char raw[INPUT_MESSAGE_MAX];
    otsc_text text = otsc_text_over(raw, sizeof raw);
    if (self->name != NULL) {
        otsc_text_append(&text, self->name, length_up_to(self->name, NAME_SHOWN_MAX));
        if (line > 0) {
            otsc_text_char(&text, ':');
            otsc_text_number(&text, (int64_t)line);
        }
        otsc_text_add(&text, ": ");
    }
    otsc_text_add(&text, cause);

    char message[INPUT_MESSAGE_MAX];
    otsc_text printable = otsc_text_over(message, sizeof message);
    otsc_text_printable(&printable, raw, text.length);
    self->options.report(self->options.context, severity, message);
}

void context_report(input_context *self, input_severity severity, uint64_t line, const char *format,
                    ...) {
    if (self->stopped) {
        return; // a file that we stopped reading only seems to be cut off
    }
    self->failed |= severity == INPUT_ERROR;
    const uint64_t earlier = self->messages[severity]++;
    if (self->options.report == NULL || earlier > CONTEXT_MESSAGES_MAX) {
        return;
    }
    if (earlier == CONTEXT_MESSAGES_MAX) {
        deliver(self, severity, line, "further messages about this input are left out");
        return;
    }
    char cause[INPUT_MESSAGE_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    deliver(self, severity, line, cause);
}

static void *counted_open(void *context, const link_info *info) {
    return context_open(context, info);
}

static void counted_feed(void *context, void *link, const otsc_chunk *chunk) {
    context_feed(context, link, chunk);
}

static void counted_end(void *context, void *link) { context_end(context, &link); }

static void counted_advance(void *context, otsc_stamp now) {
    const input_context *self = context;
    self->sink.advance(self->sink.context, now);
}

chunk_sink context_sink(input_context *self) {
    return (chunk_sink){counted_open, counted_feed, counted_end, counted_advance, self};
}

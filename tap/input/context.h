// What all the readers of one run share: the options, the sink, the counts and the messages.
#ifndef OTSCOPE_INPUT_CONTEXT_H
#define OTSCOPE_INPUT_CONTEXT_H

#include "input/options.h"
#include "input/stats.h"
#include "stream/sink.h"

// A file gets this many messages of each severity, and then one that says that there are more.
enum { CONTEXT_MESSAGES_MAX = 20 };

typedef struct {
    input_options options;
    chunk_sink sink;
    input_stats stats;
    const char *name;     // of the file or interface; NULL for pasted text
    uint64_t messages[2]; // about it, by input_severity
    bool failed;
    bool stopped; // by the caller
} input_context;

// Later messages are about this file or interface.
void context_begin(input_context *self, const char *name);

// The file has turned out to be of this format.
void context_note_format(input_context *self, const char *format);

// `line` is 0 where there is none. The arguments may hold any bytes.
void context_report(input_context *self, input_severity severity, uint64_t line, const char *format,
                    ...) __attribute__((format(printf, 4, 5)));

// The sink, with its links and bytes counted.
chunk_sink context_sink(input_context *self);

static inline void *context_open(input_context *self, const link_info *info) {
    self->stats.links++;
    return self->sink.open(self->sink.context, info);
}

static inline void context_feed(input_context *self, void *link, const otsc_chunk *chunk) {
    self->stats.bytes += chunk->bytes != NULL ? chunk->size : 0;
    self->sink.feed(self->sink.context, link, chunk);
}

// Ends the link, if it is open.
static inline void context_end(input_context *self, void **link) { sink_end(&self->sink, link); }

#endif

// A stream of bytes to look ahead in: a file, a pipe, memory, or another source decoded.
#ifndef OTSCOPE_INPUT_SOURCE_H
#define OTSCOPE_INPUT_SOURCE_H

#include "input/context.h"

typedef struct source source;

typedef struct {
    // Gives at least one byte, waiting if it must; 0 at the end, or after reporting an error.
    size_t (*pull)(source *self, uint8_t *out, size_t capacity);
    void (*release)(source *self);
} source_kind;

struct source {
    const uint8_t *bytes; // read but not yet skipped
    size_t size;
    bool ended;  // no more will come
    bool broken; // by an error that has been reported

    input_context *in;
    const source_kind *kind;
    void *state;   // the kind's own
    source *inner; // what it decodes, or NULL
    uint8_t *buffer;
    size_t capacity;
};

// Reports why it cannot be opened, and returns NULL. "-" is standard input.
source *source_of_file(input_context *in, const char *path);
source *source_of_memory(input_context *in, const uint8_t *bytes, size_t size);
// These take `inner` over.
source *source_gunzip(source *inner);
source *source_decoding(source *inner, const source_kind *kind, void *state);
void source_free(source *self);

// Waits for more bytes, and keeps those that it has. False at the end. It may move `bytes`.
bool source_more(source *self);

// Whether `size` bytes are there, after waiting for them.
static inline bool source_need(source *self, size_t size) {
    while (self->size < size) {
        if (!source_more(self)) {
            return false;
        }
    }
    return true;
}

static inline void source_skip(source *self, size_t size) {
    self->bytes += size;
    self->size -= size;
}

// Like read(2): takes up to `capacity` bytes, and waits only for the first. 0 at the end.
size_t source_read(source *self, uint8_t *out, size_t capacity);

// Waits for no more bytes than it takes to tell.
bool source_starts_with(source *self, const char *prefix, size_t size);

// How many bytes have been taken from the file beneath.
uint64_t source_file_position(const source *self);

// Reports that the stream ends within what the format names, unless the cause is known already.
void source_report_cut(source *self, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif

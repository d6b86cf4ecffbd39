// The look-ahead buffer, and its two plain sources: files and memory.
#include "input/source.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "platform/file.h"
#include "platform/wait.h"

// Small enough to stay in the processor's cache.
enum { READ_SIZE = 64 * 1024 };

typedef struct {
    int fd;
    bool may_block;
    uint64_t position;
} file_state;

static source *source_new(input_context *in, const source_kind *kind, void *state) {
    source *self = must_allocate(1, sizeof *self);
    *self = (source){.in = in, .kind = kind, .state = state, .bytes = (const uint8_t *)""};
    return self;
}

static bool wait_for_bytes(input_context *in, int fd) {
    if (wait_for_fd(fd, WAIT_READ, 0)) {
        return true;
    }
    do {
        if (in->options.before_wait != NULL && !in->options.before_wait(in->options.context, fd)) {
            in->stopped = true;
            return false;
        }
    } while (!wait_for_fd(fd, WAIT_READ, OTSC_NEVER));
    return true;
}

static size_t file_pull(source *self, uint8_t *out, size_t capacity) {
    file_state *file = self->state;
    if (!file->may_block || wait_for_bytes(self->in, file->fd)) {
        const ptrdiff_t size = file_read(file->fd, out, capacity);
        if (size >= 0) {
            file->position += (uint64_t)size;
            return (size_t)size;
        }
        context_report(self->in, INPUT_ERROR, 0, "cannot read: %s", strerror(errno));
    }
    self->broken = true;
    return 0;
}

static void file_release(source *self) {
    file_state *file = self->state;
    if (file->fd != FD_STDIN) {
        file_close(file->fd);
    }
    free(file);
}

static const source_kind from_file = {file_pull, file_release};

source *source_of_file(input_context *in, const char *path) {
    const int fd = strcmp(path, "-") == 0 ? FD_STDIN : file_open(path, OPEN_TO_READ);
    if (fd < 0) {
        context_report(in, INPUT_ERROR, 0, "cannot open: %s", strerror(errno));
        return NULL;
    }
    file_state *file = must_allocate(1, sizeof *file);
    *file = (file_state){.fd = fd, .may_block = file_about(fd).kind != FILE_REGULAR};
    return source_new(in, &from_file, file);
}

source *source_of_memory(input_context *in, const uint8_t *bytes, size_t size) {
    source *self = source_new(in, NULL, NULL);
    self->bytes = size > 0 ? bytes : self->bytes;
    self->size = size;
    self->ended = true;
    return self;
}

source *source_decoding(source *inner, const source_kind *kind, void *state) {
    source *self = source_new(inner->in, kind, state);
    self->inner = inner;
    return self;
}

void source_free(source *self) {
    while (self != NULL) {
        source *inner = self->inner;
        if (self->kind != NULL) {
            self->kind->release(self);
        }
        free(self->buffer);
        free(self);
        self = inner;
    }
}

static size_t pull(source *self, uint8_t *out, size_t capacity) {
    const size_t size = self->ended ? 0 : self->kind->pull(self, out, capacity);
    if (size == 0) {
        self->ended = true;
        self->broken |= self->inner != NULL && self->inner->broken;
    }
    return size;
}

bool source_more(source *self) {
    if (self->ended) {
        return false;
    }
    if (self->size > 0 && self->bytes != self->buffer) {
        memmove(self->buffer, self->bytes, self->size);
    }
    if (self->capacity < self->size + READ_SIZE) {
        self->capacity = self->size + self->size / 2 + READ_SIZE;
        self->buffer = must_resize(self->buffer, self->capacity, 1);
    }
    self->bytes = self->buffer;
    const size_t added = pull(self, self->buffer + self->size, READ_SIZE);
    self->size += added;
    return added > 0;
}

size_t source_read(source *self, uint8_t *out, size_t capacity) {
    if (self->size == 0) {
        return pull(self, out, capacity);
    }
    const size_t size = self->size < capacity ? self->size : capacity;
    memcpy(out, self->bytes, size);
    source_skip(self, size);
    return size;
}

bool source_starts_with(source *self, const char *prefix, size_t size) {
    for (size_t i = 0; i < size; i++) {
        if (!source_need(self, i + 1) || self->bytes[i] != (uint8_t)prefix[i]) {
            return false;
        }
    }
    return true;
}

uint64_t source_file_position(const source *self) {
    while (self->inner != NULL) {
        self = self->inner;
    }
    return self->kind == &from_file ? ((const file_state *)self->state)->position : 0;
}

void source_report_cut(source *self, const char *format, ...) {
    if (!self->broken) {
        char what[INPUT_MESSAGE_MAX];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(what, sizeof what, format, arguments);
        va_end(arguments);
        context_report(self->in, INPUT_ERROR, 0, "cut off in the middle of %s", what);
        self->broken = true;
    }
}

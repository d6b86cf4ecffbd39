// Reads a list of files, one after the other.
#include "input/input.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "input/detect.h"
#include "platform/file.h"

struct input {
    input_context in;
    capture into;
    const char *const *paths;
    size_t count;
    size_t next;
    source *from;
    reader *current;
    uint64_t total_size; // 0 if it is not known
    uint64_t done_size;
    bool ended;
};

static input *input_new(const input_options *options, chunk_sink sink) {
    input *self = must_allocate(1, sizeof *self);
    self->in = (input_context){.options = *options, .sink = sink};
    self->into.in = &self->in;
    return self;
}

static bool is_stdin(const char *path) { return strcmp(path, "-") == 0; }

static uint64_t total_size(const char *const *paths, size_t count) {
    uint64_t total = 0;
    for (size_t i = 0; i < count; i++) {
        const file_info about = is_stdin(paths[i]) ? file_about(FD_STDIN) : path_about(paths[i]);
        if (about.kind != FILE_MISSING && about.kind != FILE_REGULAR) {
            return 0;
        }
        total += about.size;
    }
    return total;
}

input *input_open(const char *const *paths, size_t count, const input_options *options,
                  chunk_sink sink) {
    static const char *const only_stdin[] = {"-"};
    input *self = input_new(options, sink);
    self->paths = count > 0 ? paths : only_stdin;
    self->count = count > 0 ? count : 1;
    self->total_size = total_size(self->paths, self->count);
    return self;
}

input *input_open_memory(const char *name, const uint8_t *bytes, size_t size,
                         const input_options *options, chunk_sink sink) {
    input *self = input_new(options, sink);
    context_begin(&self->in, name);
    self->from = source_of_memory(&self->in, bytes, size);
    return self;
}

static void close_file(input *self) {
    if (self->current != NULL) {
        self->current->close(self->current);
        self->current = NULL;
    }
    if (self->from != NULL) {
        self->done_size += source_file_position(self->from);
        source_free(self->from);
        self->from = NULL;
    }
}

bool input_step(input *self) {
    if (self->current != NULL) {
        if (!self->current->step(self->current)) {
            close_file(self);
        }
    } else if (self->from != NULL) {
        self->current = detect_reader(&self->into, &self->from);
        if (self->current == NULL) {
            close_file(self);
        }
    } else if (self->next < self->count) {
        const char *path = self->paths[self->next++];
        context_begin(&self->in, is_stdin(path) ? "stdin" : path);
        self->from = source_of_file(&self->in, path);
    } else {
        self->ended = true;
    }
    return !self->ended && !self->in.stopped;
}

double input_progress(const input *self) {
    if (self->total_size == 0) {
        return -1;
    }
    const uint64_t done =
        self->done_size + (self->from != NULL ? source_file_position(self->from) : 0);
    return done < self->total_size ? (double)done / (double)self->total_size : 1;
}

const input_stats *input_statistics(const input *self) { return &self->in.stats; }

static void report_nothing_found(input *self) {
    const input_stats *stats = &self->in.stats;
    char held[INPUT_MESSAGE_MAX];
    otsc_text text = otsc_text_over(held, sizeof held);
    input_describe_set_aside(stats, &text);
    context_begin(&self->in, self->count > 1 ? NULL : self->in.name);
    context_report(&self->in, INPUT_NOTICE, 0,
                   "no display control traffic in %" PRIu64 " %s%s%s%s%s",
                   stats->packets + stats->lines, stats->lines > 0 ? "line" : "packet",
                   stats->packets + stats->lines == 1 ? "" : "s", text.length > 0 ? ": " : "", held,
                   stats->foreign_bytes > 0 ? ". --port N shows every byte on a port" : "");
}

bool input_close(input *self, input_stats *stats) {
    self->in.stopped |= !self->ended;
    close_file(self);
    capture_finish(&self->into);
    const input_stats *counted = &self->in.stats;
    if (self->ended && counted->links == 0 && (!self->in.failed || counted->packets > 0)) {
        report_nothing_found(self);
    }
    if (stats != NULL) {
        *stats = *counted;
    }
    const bool whole = !self->in.failed;
    free(self);
    return whole;
}

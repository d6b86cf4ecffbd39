// The reader of source files, and the reader of logs with its links taken apart.
#include "input/code/excerpts.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "input/code/listing.h"
#include "input/code/stretch.h"
#include "input/text/log.h"
#include "input/text/signs.h"
#include "platform/file.h"

enum { SAMPLE_MAX = 128 * 1024 };

typedef struct {
    reader base;
    source *from;
    writer text;
    uint64_t frames;
    uint64_t bodies;
    uint64_t skipped;
} source_reader;

static const char *link_name(const input_context *in) {
    return in->name != NULL ? in->name : "pasted";
}

static void feed_found(void *context, const found_frame *found) {
    source_reader *self = context;
    input_context *in = self->from->in;
    if (found->role == ROLE_ODD && !found->in_comment) {
        context_report(in, INPUT_ERROR, found->start.line,
                       "the frame has an odd number of hex digits");
    } else if (found->role == ROLE_PART || found->in_comment) {
        self->skipped++;
    } else {
        self->frames++;
        self->bodies += found->role == ROLE_BODY;
        feed_alone(found, link_name(in), context_sink(in));
    }
}

static void feed_text(void *context, const code_text *text) {
    source_reader *self = context;
    find_frames(text, self->from->in->options.catalog, feed_found, self);
}

static bool source_step(reader *base) {
    source_reader *self = (source_reader *)base;
    input_context *in = self->from->in;
    read_stretches(self->from, in->name, &self->text, feed_text, self);
    if (self->frames == 0) {
        context_report(in, INPUT_ERROR, 0,
                       "this is source code with no whole frame written in it; if it builds frames "
                       "as it runs, 'otscope check' says how to try it");
        return false;
    }
    context_report(in, INPUT_NOTICE, 0,
                   "this is source code or a table, not a conversation, so each frame is read "
                   "alone%s; 'otscope check' says more",
                   self->bodies > 0 ? ", with the checksum that the code must append" : "");
    if (self->skipped > 0) {
        context_report(in, INPUT_NOTICE, 0,
                       "skipped: %" PRIu64 " in comments, or with variables or parts missing",
                       self->skipped);
    }
    return false;
}

static void source_close(reader *base) {
    source_reader *self = (source_reader *)base;
    context_note_format(self->from->in, "source");
    writer_free(&self->text);
    free(self);
}

typedef struct {
    reader base;
    reader *lines;
    input_context *in;
    chunk_sink sink; // the one that it stands in front of
    void *link;      // of the frame at hand; or NULL
} list_reader;

static void end_excerpt(void *context, void *handle) {
    list_reader *self = context;
    (void)handle;
    if (self->link != NULL) {
        self->sink.end(self->sink.context, self->link);
        self->link = NULL;
    }
}

static void *open_list(void *context, const link_info *info) {
    (void)info;
    return context;
}

static void feed_excerpt(void *context, void *handle, const otsc_chunk *chunk) {
    list_reader *self = context;
    if (chunk->bytes != NULL && starts_like_frame(chunk->bytes, chunk->size)) {
        end_excerpt(self, handle);
    }
    if (self->link == NULL) {
        self->link = open_excerpt(self->sink, link_name(self->in));
    }
    self->sink.feed(self->sink.context, self->link, chunk);
}

static void pass_time(void *context, otsc_stamp now) {
    (void)context;
    (void)now;
}

static bool list_step(reader *base) {
    list_reader *self = (list_reader *)base;
    return self->lines->step(self->lines);
}

static void list_close(reader *base) {
    list_reader *self = (list_reader *)base;
    self->lines->close(self->lines);
    self->in->sink = self->sink;
    free(self);
}

reader *text_reader(source *from, uint64_t lines_passed) {
    input_context *in = from->in;
    listing_kind kind = LISTING_NONE;
    if (in->options.catalog != NULL && lines_passed == 0) {
        // A pipe may be a live log, whose lines must not wait.
        const bool is_file = in->name != NULL && path_about(in->name).kind == FILE_REGULAR;
        source_need(from, is_file ? SAMPLE_MAX : 1);
        writer room = writer_to(WRITER_TO_MEMORY);
        const size_t size = from->size < SAMPLE_MAX ? from->size : SAMPLE_MAX;
        const code_text sample = {.name = in->name,
                                  .chars = text_of_bytes(&room, from->bytes, size)};
        kind = listing_kind_of(&sample, in->options.catalog);
        writer_free(&room);
    }
    if (kind == LISTING_NONE) {
        return log_reader(from, NULL, lines_passed);
    }
    if (kind == LISTING_SOURCE) {
        source_reader *self = must_allocate(1, sizeof *self);
        *self = (source_reader){
            .base = {source_step, source_close}, .from = from, .text = writer_to(WRITER_TO_MEMORY)};
        return &self->base;
    }
    list_reader *self = must_allocate(1, sizeof *self);
    *self = (list_reader){.base = {list_step, list_close}, .in = in, .sink = in->sink};
    in->sink = (chunk_sink){open_list, feed_excerpt, end_excerpt, pass_time, self};
    self->lines = log_reader(from, NULL, lines_passed);
    context_report(in, INPUT_NOTICE, 0,
                   "this is a list of frames, not a conversation, so each is read alone");
    return &self->base;
}

// Tells whether an input is one for read, for explain or for check, since the page has one box.
#include "cli/files.h"
#include "input/code/listing.h"
#include "input/code/walk.h"
#include "input/pasted.h"
#include "output/destination.h"
#include "web/module/subcommands.h"

#include <stdlib.h>

enum { SAMPLE_SIZE = 64 * 1024 };

static const option PASTED = {.name = "pasted"};

typedef struct {
    writer start; // of the last text
    size_t texts;
    size_t listings; // source files, and lists of unrelated frames
} survey;

static void look_at_text(void *context, const char *path, source *from) {
    survey *self = context;
    source_need(from, SAMPLE_SIZE);
    self->start.length = 0;
    write_chars(&self->start, from->bytes, from->size < SAMPLE_SIZE ? from->size : SAMPLE_SIZE);
    const code_text text = {.name = path, .chars = writer_string(&self->start)};
    self->texts++;
    self->listings += listing_kind_of(&text, shared_catalog()) != LISTING_NONE;
}

// What `read` would make of a text.
typedef struct {
    bool has_bytes;
    bool has_more; // times or sides, which `explain` would drop
} trial;

static void *open_trial(void *context, const link_info *info) {
    ((trial *)context)->has_more |= info->traits.both_sides;
    return context;
}

static void feed_trial(void *context, void *link, const otsc_chunk *chunk) {
    (void)link;
    trial *self = context;
    self->has_bytes |= chunk->size > 0;
    self->has_more |= chunk->stamp.time_ns != OTSC_NO_TIME || chunk->lane != 0;
}

static void end_trial(void *context, void *link) {
    (void)context;
    (void)link;
}

static void advance_trial(void *context, otsc_stamp now) {
    (void)context;
    (void)now;
}

static trial try_as_log(const char *text, const input_options *options) {
    trial result = {0};
    const chunk_sink sink = {open_trial, feed_trial, end_trial, advance_trial, &result};
    input *reader = input_open_memory("", (const uint8_t *)text, strlen(text), options, sink);
    while (input_step(reader)) {
    }
    input_close(reader, NULL);
    return result;
}

static bool is_one_line(const char *text) {
    text += strspn(text, " \t\r\n");
    text += strcspn(text, "\r\n");
    return text[strspn(text, " \t\r\n")] == '\0';
}

// Where neither finds bytes, it is the one whose message is the more useful.
static const char *kind_of_paste(const arguments *given, const char *text) {
    const input_options options = chosen_input(given);
    pasted_bytes pasted;
    const bool is_bytes = pasted_parse(&text, 1, options.base, &pasted);
    free(pasted.bytes);
    const trial log = try_as_log(text, &options);
    if (is_bytes) {
        return log.has_more && !is_one_line(text) ? "read" : "explain";
    }
    return log.has_bytes || !is_one_line(text) ? "read" : "explain";
}

static const char *kind_of(const arguments *given, survey *found) {
    input_context quiet = {0};
    for (size_t i = 0; i < given->operand_count; i++) {
        if (path_about(given->operands[i]).kind == FILE_FOLDER) {
            return "check";
        }
        walk_text_files(&quiet, given->operands[i], look_at_text, found);
    }
    if (found->texts < given->operand_count) {
        return "read";
    }
    if (found->listings > 0) {
        return "check";
    }
    return option_given(given, &PASTED) && found->start.length < SAMPLE_SIZE
               ? kind_of_paste(given, writer_string(&found->start))
               : "read";
}

static int run_kind(const arguments *given) {
    survey found = {.start = writer_to(WRITER_TO_MEMORY)};
    writer out = writer_to(FD_STDOUT);
    write_format(&out, "\"%s\"\n", kind_of(given, &found));
    writer_free(&found.start);
    return destination_close(&out, "-") ? EXIT_DONE : EXIT_TROUBLE;
}

const subcommand KIND_SUBCOMMAND = {
    .name = "kind",
    .usage = "FILE|DIR...",
    .options = OPTIONS(&PASTED, &OPTION_BASE, &OPTION_DIALECT),
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .run = run_kind,
};

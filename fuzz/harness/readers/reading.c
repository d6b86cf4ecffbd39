// A sink that checks its calls and sums them up, and pipes that fill only when the reader waits.
#include "readers/reading.h"

#include "base/memory.h"
#include "base/random.h"
#include "input/read_ahead.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zlib.h>

enum { PIPES_MAX = 2, PIECE_MAX = 4096 };

typedef struct {
    int ends[2];
    fuzz_input rest;
} filling_pipe;

typedef struct {
    reading result;
    uint64_t links;
    uint64_t open_links;
    uint64_t bytes;
    uint64_t errors;
    uint64_t messages;
    filling_pipe pipes[PIPES_MAX];
    size_t pipes_closed;
    uint64_t random;
} witness;

static void note(witness *self, const void *bytes, size_t size) {
    self->result.digest = (uint32_t)crc32_z(self->result.digest, bytes, size);
}

// A link is a block of its own, so that ASan sees one that is used after its end, or never ended.
static void *open_link(void *context, const link_info *info) {
    witness *self = context;
    uint64_t *number = must_allocate(1, sizeof *number);
    *number = self->links++;
    self->open_links++;
    note(self, info->ends.port, sizeof info->ends.port);
    return number;
}

static void feed(void *context, void *link, const otsc_chunk *chunk) {
    witness *self = context;
    const bool has_bytes = chunk->kind == OTSC_CHUNK_BYTES || chunk->kind == OTSC_CHUNK_BAD_BYTES;
    REQUIRE(chunk->lane < OTSC_LANES && (!has_bytes || chunk->size == 0 || chunk->bytes != NULL));
    const uint64_t facts[] = {*(uint64_t *)link,   chunk->kind,
                              chunk->lane,         chunk->size,
                              chunk->stamp.packet, (uint64_t)chunk->stamp.time_ns};
    note(self, facts, sizeof facts);
    if (has_bytes && chunk->size > 0) {
        note(self, chunk->bytes, chunk->size);
        self->bytes += chunk->size;
    }
}

static void end_link(void *context, void *link) {
    ((witness *)context)->open_links--;
    free(link);
}

static void advance(void *context, otsc_stamp now) {
    note(context, &now.time_ns, sizeof now.time_ns);
}

void check_message(const char *message) {
    json_t *as_utf8 = json_string(message);
    REQUIRE(as_utf8 != NULL && *message != '\0');
    json_decref(as_utf8);
    for (const char *at = message; *at != '\0'; at++) {
        REQUIRE((uint8_t)*at >= ' ' && *at != 0x7F);
    }
}

static void report(void *context, input_severity severity, const char *message) {
    witness *self = context;
    check_message(message);
    self->messages++;
    self->result.message_places =
        self->result.message_places * 31 + self->result.digest + severity + 1;
    self->errors += severity == INPUT_ERROR;
}

static bool fill_pipe(void *context, int fd) {
    witness *self = context;
    (void)fd;
    filling_pipe *filling = &self->pipes[self->pipes_closed];
    if (filling->rest.size == 0) {
        close(filling->ends[1]);
        self->pipes_closed++;
        return true;
    }
    const uint32_t most = 1U + (PIECE_MAX >> random_below(&self->random, 12));
    const fuzz_input piece = take_bytes(&filling->rest, 1 + random_below(&self->random, most));
    REQUIRE(write(filling->ends[1], piece.data, piece.size) == (ssize_t)piece.size);
    return true;
}

static chunk_sink watch(witness *self, input_options *options) {
    options->report = report;
    options->before_wait = fill_pipe;
    options->context = self;
    return (chunk_sink){open_link, feed, end_link, advance, self};
}

static reading check_result(const witness *self) {
    REQUIRE(self->open_links == 0 && self->result.stats.bytes == self->bytes);
    REQUIRE(self->result.whole == (self->errors == 0));
    REQUIRE(self->links > 0 || self->messages > 0); // nothing found is never passed over in silence
    return self->result;
}

static reading read_all(witness *self, input *reader) {
    while (input_step(reader)) {
        REQUIRE(input_progress(reader) <= 1 && input_statistics(reader)->links == self->links);
    }
    self->result.whole = input_close(reader, &self->result.stats);
    return check_result(self);
}

static bool check_progress(void *context, double progress) {
    (void)context;
    REQUIRE(progress <= 1);
    return true;
}

void compare_with_thread(fuzz_input file, input_options options, const reading *first) {
    witness self = {0};
    const chunk_sink sink = watch(&self, &options);
    const int fd = memfd_create("file", 0);
    char path[32];
    REQUIRE(fd >= 0 && write(fd, file.data, file.size) == (ssize_t)file.size);
    snprintf(path, sizeof path, "/dev/fd/%d", fd);
    self.result.whole =
        read_ahead(&(const char *){path}, 1, &options, sink, check_progress, &self.result.stats);
    close(fd);
    const reading ahead = check_result(&self);
    REQUIRE(readings_agree(first, &ahead) && first->message_places == ahead.message_places);
}

reading read_at_once(fuzz_input file, input_options options) {
    witness self = {0};
    const chunk_sink sink = watch(&self, &options);
    return read_all(&self, input_open_memory("file", file.data, file.size, &options, sink));
}

reading read_from_pipes(fuzz_input file, size_t count, input_options options) {
    witness self = {.random = file.size};
    const chunk_sink sink = watch(&self, &options);
    char names[PIPES_MAX][32];
    const char *paths[PIPES_MAX] = {NULL};
    REQUIRE(count <= PIPES_MAX);
    for (size_t i = 0; i < count; i++) {
        self.pipes[i].rest = file;
        REQUIRE(pipe(self.pipes[i].ends) == 0);
        snprintf(names[i], sizeof names[i], "/dev/fd/%d", self.pipes[i].ends[0]);
        paths[i] = names[i];
    }
    const reading result = read_all(&self, input_open(paths, count, &options, sink));
    for (size_t i = 0; i < count; i++) {
        close(self.pipes[i].ends[0]);
        if (i >= self.pipes_closed) {
            close(self.pipes[i].ends[1]);
        }
    }
    return result;
}

bool readings_agree(const reading *a, const reading *b) {
    return a->digest == b->digest && a->whole == b->whole && a->stats.packets == b->stats.packets;
}

// Feeds a file's bytes as they are, with no time and no direction.
#include "input/raw.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "core/frame/framer.h"
#include "input/text/clock.h"
#include "input/unreadable.h"

enum { STEP_SIZE = 4096, TITLE_MAX = 128, STAMP_MAX = 32 };

// The share of junk is judged on the file's start, and not on a file too short to tell.
enum { SAMPLE_MIN = 128, SAMPLE_MAX = 256 * 1024 };

static const char putty_title[] = "=~=~=~=~=~=~=~=~=~=~=~= PuTTY log ";

typedef struct {
    reader base;
    source *from;
    void *link;
    raw_marks marks;
    bool within_line;
    otsc_framer framer;
    uint64_t sampled;
    uint64_t framed; // of those bytes, how many are in frames, good or damaged
} raw_file;

bool raw_pass_putty_title(source *from) {
    if (!source_starts_with(from, putty_title, sizeof putty_title - 1)) {
        return false;
    }
    for (size_t size = sizeof putty_title; size <= TITLE_MAX && source_need(from, size); size++) {
        if (from->bytes[size - 1] == '\n') {
            source_skip(from, size);
            return true;
        }
    }
    return false;
}

size_t raw_tio_stamp_size(source *from) {
    char stamp[STAMP_MAX + 1] = "";
    size_t size = 1;
    if (!source_starts_with(from, "[", 1)) {
        return 0;
    }
    for (; size < STAMP_MAX && source_need(from, size + 1) && from->bytes[size - 1] != ']';
         size++) {
        stamp[size - 1] = (char)from->bytes[size];
    }
    written_time time;
    const size_t length = written_time_scan(stamp, &time);
    const bool is_stamp = time.has_time && strcmp(stamp + length, "]") == 0 && from->size > size &&
                          from->bytes[size] == ' ';
    return is_stamp ? size + 1 : 0;
}

static bool pass_mark(raw_file *self) {
    if (self->marks != RAW_TIO_STAMPS || self->within_line) {
        return self->marks == RAW_PUTTY_TITLES && raw_pass_putty_title(self->from);
    }
    self->within_line = true;
    source_skip(self->from, raw_tio_stamp_size(self->from));
    return true;
}

// How many of the bytes at hand come before the next place for a mark.
static size_t unmarked_size(raw_file *self) {
    const uint8_t *bytes = self->from->bytes;
    const size_t size = self->from->size < STEP_SIZE ? self->from->size : STEP_SIZE;
    const uint8_t *end = NULL;
    if (self->marks == RAW_PUTTY_TITLES) {
        end = memchr(bytes + 1, putty_title[0], size - 1);
    } else if (self->marks == RAW_TIO_STAMPS && (end = memchr(bytes, '\n', size)) != NULL) {
        self->within_line = false;
        end++;
    }
    return end != NULL ? (size_t)(end - bytes) : size;
}

static void count_framed(void *context, otsc_piece *piece) {
    raw_file *self = context;
    self->framed += piece->shape != OTSC_SHAPE_JUNK ? piece->size : 0;
}

static void judge_sample(raw_file *self) {
    otsc_framer_settle(&self->framer, OTSC_SETTLE_ALL, count_framed, self);
    if (self->sampled >= SAMPLE_MIN && self->framed < self->sampled / 4) {
        char line[INPUT_MESSAGE_MAX];
        otsc_text text = otsc_text_over(line, sizeof line);
        add_editcap_line(self->from->in, &text);
        context_report(self->from->in, INPUT_NOTICE, 0,
                       "its format is probably unknown: read as raw bytes, %" PRIu64
                       " of the first %" PRIu64 " are junk, so do not trust the findings. If these "
                       "are the bytes of a serial line, check its baud rate. If Wireshark opens "
                       "the file, convert it with: %s",
                       self->sampled - self->framed, self->sampled, line);
    }
}

static void sample(raw_file *self, const otsc_chunk *chunk) {
    if (self->sampled < SAMPLE_MAX) {
        otsc_framer_feed(&self->framer, chunk, count_framed, self);
        self->sampled += chunk->size;
        if (self->sampled >= SAMPLE_MAX) {
            judge_sample(self);
        }
    }
}

static bool raw_step(reader *base) {
    raw_file *self = (raw_file *)base;
    source *from = self->from;
    if (!source_need(from, 1)) {
        if (self->sampled < SAMPLE_MAX) {
            judge_sample(self);
        }
        return false;
    }
    if (pass_mark(self)) {
        return true;
    }
    const size_t size = unmarked_size(self);
    if (self->link == NULL) {
        const link_info info = {.name = from->in->name, .address = from->in->name};
        self->link = context_open(from->in, &info);
    }
    const otsc_chunk chunk = {OTSC_CHUNK_BYTES, 0, {OTSC_NO_TIME, 0}, from->bytes, size};
    context_feed(from->in, self->link, &chunk);
    sample(self, &chunk);
    source_skip(from, size);
    return true;
}

static void raw_close(reader *base) {
    raw_file *self = (raw_file *)base;
    context_end(self->from->in, &self->link);
    free(self);
}

reader *raw_reader(source *from, raw_marks marks) {
    raw_file *self = must_allocate(1, sizeof *self);
    *self = (raw_file){.base = {raw_step, raw_close}, .from = from, .marks = marks};
    otsc_framer_init(&self->framer);
    return &self->base;
}

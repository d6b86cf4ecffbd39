// Feeds a file's bytes as they are, with no time and no direction.
#include "input/raw.h"

#include <stdlib.h>
#include <string.h>

#include "session/memory.h"

enum { STEP_SIZE = 4096, TITLE_MAX = 128 };

static const char putty_title[] = "=~=~=~=~=~=~=~=~=~=~=~= PuTTY log ";

typedef struct {
    reader base;
    source *from;
    void *link;
    bool titled;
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

static bool raw_step(reader *base) {
    raw_file *self = (raw_file *)base;
    source *from = self->from;
    if (!source_need(from, 1)) {
        return false;
    }
    if (self->titled && raw_pass_putty_title(from)) {
        return true;
    }
    size_t size = from->size < STEP_SIZE ? from->size : STEP_SIZE;
    const uint8_t *title = self->titled ? memchr(from->bytes + 1, putty_title[0], size - 1) : NULL;
    size = title != NULL ? (size_t)(title - from->bytes) : size;
    if (self->link == NULL) {
        const link_info info = {.name = from->in->name, .address = from->in->name};
        self->link = intake_open(from->in, &info);
    }
    intake_feed(from->in, self->link,
                &(otsc_chunk){OTSC_CHUNK_BYTES, 0, {OTSC_NO_TIME, 0}, from->bytes, size});
    source_skip(from, size);
    return true;
}

static void raw_close(reader *base) {
    raw_file *self = (raw_file *)base;
    intake_end(self->from->in, &self->link);
    free(self);
}

reader *raw_reader(source *from, bool titled) {
    raw_file *self = must_allocate(1, sizeof *self);
    *self = (raw_file){.base = {raw_step, raw_close}, .from = from, .titled = titled};
    return &self->base;
}

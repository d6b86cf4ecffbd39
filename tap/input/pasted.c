// Reads pasted text with the reader of logs, and collects its bytes.
#include "input/pasted.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "input/text/log.h"

static void *open_link(void *context, const link_info *info) {
    (void)info;
    return context;
}

static void collect(void *context, void *link, const otsc_chunk *chunk) {
    pasted_bytes *result = context;
    (void)link;
    if (chunk->bytes != NULL) {
        result->bytes = must_resize(result->bytes, result->size + chunk->size, 1);
        memcpy(result->bytes + result->size, chunk->bytes, chunk->size);
        result->size += chunk->size;
    } else if (chunk->kind == OTSC_CHUNK_GAP && result->error[0] == '\0') {
        snprintf(result->error, sizeof result->error, "by its offsets, the dump lacks some lines");
    }
}

static void end_link(void *context, void *link) {
    (void)context;
    (void)link;
}

static void keep_first_error(void *context, input_severity severity, const char *message) {
    pasted_bytes *result = context;
    if (severity == INPUT_ERROR && result->error[0] == '\0') {
        snprintf(result->error, sizeof result->error, "%s", message);
    }
}

static char *join(const char *const *words, size_t count) {
    size_t size = 1;
    for (size_t i = 0; i < count; i++) {
        size += strlen(words[i]) + 1;
    }
    char *joined = must_allocate(size, 1);
    otsc_text text = otsc_text_over(joined, size);
    for (size_t i = 0; i < count; i++) {
        otsc_text_format(&text, "%s%s", i > 0 ? " " : "", words[i]);
    }
    return joined;
}

bool pasted_parse(const char *const *words, size_t count, number_base base, pasted_bytes *result) {
    *result = (pasted_bytes){0};
    input_context in = {
        .options = {.base = base, .report = keep_first_error, .context = result},
        .sink = {.open = open_link, .feed = collect, .end = end_link, .context = result},
    };
    char *text = join(words, count);
    source *from = source_of_memory(&in, (const uint8_t *)text, strlen(text));
    reader *lines = log_reader(from, NULL, 0);
    while (lines->step(lines)) {
    }
    lines->close(lines);
    if (result->size == 0) {
        context_report(&in, INPUT_ERROR, 0,
                       "no bytes in \"%.60s\"; write them as hex, with or without spaces or 0x",
                       text);
    }
    source_free(from);
    free(text);
    if (result->error[0] != '\0') {
        free(result->bytes);
        result->bytes = NULL;
        result->size = 0;
    }
    return result->bytes != NULL;
}

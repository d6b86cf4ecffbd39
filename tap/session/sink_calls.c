// Each call is a head, and then the bytes of its chunk or message.
#include "session/sink_calls.h"

#include <stdlib.h>

#include "base/memory.h"

typedef enum { CALL_OPEN, CALL_FEED, CALL_END, CALL_ADVANCE, CALL_MESSAGE } call_kind;

typedef struct {
    kept_link *link;
    otsc_stamp stamp;
    size_t size; // the chunk's or the message's
    bool has_bytes;
    uint8_t call; // a call_kind
    uint8_t kind; // of the chunk or message
    uint8_t lane;
} call_head;

static size_t name_size(const char *name) { return name != NULL ? strlen(name) + 1 : 0; }

void *kept_link_new(const link_info *info, size_t size) {
    const size_t sizes[] = {name_size(info->name), name_size(info->address)};
    kept_link *link = must_allocate(1, size + sizes[0] + sizes[1]);
    char *names = (char *)link + size;
    link->info = *info;
    link->info.name = info->name != NULL ? memcpy(names, info->name, sizes[0]) : NULL;
    link->info.address =
        info->address != NULL ? memcpy(names + sizes[0], info->address, sizes[1]) : NULL;
    return link;
}

static void keep(writer *calls, call_head head, const void *bytes) {
    head.has_bytes = bytes != NULL;
    write_chars(calls, &head, sizeof head);
    if (bytes != NULL) {
        write_chars(calls, bytes, head.size);
    }
}

void keep_open(writer *calls, kept_link *link) {
    keep(calls, (call_head){.call = CALL_OPEN, .link = link}, NULL);
}

void keep_feed(writer *calls, kept_link *link, const otsc_chunk *chunk) {
    const call_head head = {link,      chunk->stamp,         chunk->size, false,
                            CALL_FEED, (uint8_t)chunk->kind, chunk->lane};
    keep(calls, head, chunk->bytes);
}

void keep_end(writer *calls, kept_link *link) {
    keep(calls, (call_head){.call = CALL_END, .link = link}, NULL);
}

void keep_advance(writer *calls, otsc_stamp now) {
    keep(calls, (call_head){.call = CALL_ADVANCE, .stamp = now}, NULL);
}

void keep_message(writer *calls, uint8_t kind, const char *text) {
    keep(calls, (call_head){.call = CALL_MESSAGE, .kind = kind, .size = strlen(text) + 1}, text);
}

// Returns the call's bytes, or NULL.
static const char *next_call(const writer *calls, size_t *at, call_head *head) {
    const char *bytes = calls->chars + *at + sizeof *head;
    memcpy(head, calls->chars + *at, sizeof *head);
    *at += sizeof *head + (head->has_bytes ? head->size : 0);
    return head->has_bytes ? bytes : NULL;
}

void make_calls(writer *calls, const chunk_sink *sink, kept_message_fn *on_message, void *context) {
    for (size_t at = 0; at < calls->length;) {
        call_head head;
        const char *bytes = next_call(calls, &at, &head);
        if (head.call == CALL_FEED) {
            const otsc_chunk chunk = {(otsc_chunk_kind)head.kind, head.lane, head.stamp,
                                      (const uint8_t *)bytes, head.size};
            sink->feed(sink->context, head.link->handle, &chunk);
        } else if (head.call == CALL_ADVANCE) {
            sink->advance(sink->context, head.stamp);
        } else if (head.call == CALL_OPEN) {
            head.link->handle = sink->open(sink->context, &head.link->info);
        } else if (head.call == CALL_END) {
            sink->end(sink->context, head.link->handle);
            free(head.link);
        } else {
            on_message(context, head.kind, bytes);
        }
    }
    calls->length = 0;
}

void drop_calls(writer *calls) {
    for (size_t at = 0; at < calls->length;) {
        call_head head;
        next_call(calls, &at, &head);
        free(head.call == CALL_END ? head.link : NULL);
    }
    calls->length = 0;
}

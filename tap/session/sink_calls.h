// Calls to a sink, kept as bytes so that another thread can make them.
#ifndef OTSCOPE_SESSION_SINK_CALLS_H
#define OTSCOPE_SESSION_SINK_CALLS_H

#include "base/writer.h"
#include "stream/sink.h"

// Stands for a link until it is open. It lies at the start of a block from malloc.
typedef struct {
    link_info info;
    void *handle; // the real sink's
} kept_link;

// The block has `size` bytes, all zero after the link, and then the link's names.
void *kept_link_new(const link_info *info, size_t size);

// Each adds a call to a writer to memory. Once an end is made, its link is freed.
void keep_open(writer *calls, kept_link *link);
void keep_feed(writer *calls, kept_link *link, const otsc_chunk *chunk);
void keep_end(writer *calls, kept_link *link);
void keep_advance(writer *calls, otsc_stamp now);
void keep_message(writer *calls, uint8_t kind, const char *text);

typedef void kept_message_fn(void *context, uint8_t kind, const char *text);

// Makes the calls in their order, and empties the writer.
void make_calls(writer *calls, const chunk_sink *sink, kept_message_fn *on_message, void *context);
// For calls that will never be made.
void drop_calls(writer *calls);

#endif

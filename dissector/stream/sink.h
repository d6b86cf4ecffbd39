// Where a source of bytes sends its chunks. Files, ports and interfaces know nothing beyond it.
#ifndef OTSC_STREAM_SINK_H
#define OTSC_STREAM_SINK_H

#include "core/track/link.h"

typedef enum { ENDPOINT_IP_NONE, ENDPOINT_IP_V4, ENDPOINT_IP_V6 } ip_version;

// The two ends of a TCP connection, each under the lane on which it sends.
typedef struct {
    ip_version version; // ENDPOINT_IP_NONE for a link that is no TCP connection
    uint8_t address[OTSC_LANES][16];
    uint16_t port[OTSC_LANES];
} link_ends;

// Names longer than this, with their NUL, are cut.
enum { LINK_NAME_MAX = 160 };

typedef struct {
    // For people and scripts: "192.0.2.1:40001-192.0.2.7:5000", "/dev/ttyUSB0". Leave both NULL
    // for a TCP connection whose display sends on lane 1, and they are made from `ends`.
    const char *name;
    const char *address; // what is learnt of a display is kept under this and its monitor id
    link_ends ends;
    otsc_link_traits traits;
    // It holds one frame from a list or a source file, which says nothing of any display.
    bool is_excerpt;
} link_info;

typedef struct {
    // Returns the handle for the other calls; never NULL. `info` need not outlive the call.
    void *(*open)(void *context, const link_info *info);
    void (*feed)(void *context, void *link, const otsc_chunk *chunk);
    // The source will say no more of the link. How it ended, if it did, is a chunk before this.
    void (*end)(void *context, void *link);
    // Time has passed without a chunk. A stamp with OTSC_NO_TIME does nothing.
    void (*advance)(void *context, otsc_stamp now);
    void *context;
} chunk_sink;

// The code in this folder has no memory of its own. These work like calloc, reallocarray and free,
// and never return NULL.
typedef struct {
    void *(*allocate)(size_t count, size_t size);
    void *(*resize)(void *block, size_t count, size_t size);
    void (*release)(void *block);
} allocator;

// Ends the link, if it is open.
static inline void sink_end(const chunk_sink *sink, void **link) {
    if (*link != NULL) {
        sink->end(sink->context, *link);
        *link = NULL;
    }
}

#endif

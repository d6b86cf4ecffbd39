// Chunks of one connection that wait, with their stamps and origins, for a decision about it.
#ifndef OTSC_STREAM_TCP_HELD_H
#define OTSC_STREAM_TCP_HELD_H

#include "stream/tcp/host.h"

enum {
    HELD_CHUNKS_MAX = 256, // and OTSC_HEURISTIC_BYTES of each side
    // Once all connections together hold this much memory, each gets only the small share.
    HELD_TOTAL = 4 * 1024 * 1024,
    HELD_SHARE = 512,
};

// What all connections share.
typedef struct {
    tcp_host *host;
    size_t memory;
} held_store;

typedef struct {
    otsc_chunk chunk;
    void *origin;
} held_chunk;

typedef struct {
    uint8_t *bytes[OTSC_LANES];
    size_t size[OTSC_LANES];
    held_chunk *chunks; // their bytes follow each other in `bytes`
    size_t count;
    size_t acks; // among them; they do not count against the limit
    bool has_gap;
} held_chunks;

// Puts as much of the chunk as fits behind its side's bytes, and returns the size of them all. It
// does not count as held yet. `*self` may be NULL, here and below.
size_t held_append_bytes(held_store *store, held_chunks **self, const otsc_chunk *chunk);
// False if a limit is reached.
bool held_add(held_store *store, held_chunks **self, const otsc_chunk *chunk);

typedef void held_fn(void *context, void *connection, const otsc_chunk *chunk);
// Empties it, and gives the chunks in order to `take`, which may hold them anew, or be NULL.
void held_release(held_store *store, held_chunks **self, held_fn *take, void *context,
                  void *connection);

#endif

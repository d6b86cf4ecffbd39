// Copies chunks, and plays them back.
#include "stream/tcp/held.h"

#include <string.h>

#include "core/frame/heuristic.h"
#include "stream/bytes.h"

static size_t memory_of(const held_chunks *self) {
    return self->size[0] + self->size[1] + self->count * sizeof(held_chunk);
}

static size_t byte_count(const otsc_chunk *chunk) {
    return chunk->kind == OTSC_CHUNK_BYTES ? chunk->size : 0;
}

size_t held_append_bytes(held_store *store, held_chunks **self, const otsc_chunk *chunk) {
    const allocator *memory = &store->host->memory;
    held_chunks *held = *self = *self != NULL ? *self : memory->allocate(1, sizeof *held);
    const size_t before = held->size[chunk->lane];
    const size_t size = smaller(before + byte_count(chunk), OTSC_HEURISTIC_BYTES);
    if (size > before) {
        held->bytes[chunk->lane] = memory->resize(held->bytes[chunk->lane], size, 1);
        memcpy(held->bytes[chunk->lane] + before, chunk->bytes, size - before);
    }
    return size;
}

bool held_add(held_store *store, held_chunks **self, const otsc_chunk *chunk) {
    held_append_bytes(store, self, chunk);
    held_chunks *held = *self;
    const size_t size = byte_count(chunk);
    if (held->count - held->acks == HELD_CHUNKS_MAX ||
        held->size[chunk->lane] + size > OTSC_HEURISTIC_BYTES ||
        (store->memory > HELD_TOTAL && memory_of(held) + size > HELD_SHARE)) {
        return false;
    }
    if ((held->count & (held->count + 1)) == 0) { // full: it has room for 1, 3, 7 and so on
        held->chunks =
            store->host->memory.resize(held->chunks, 2 * held->count + 1, sizeof(held_chunk));
    }
    held->chunks[held->count++] = (held_chunk){*chunk, store->host->origin};
    held->size[chunk->lane] += size;
    held->acks += chunk->kind == OTSC_CHUNK_ACKED;
    held->has_gap |= chunk->kind == OTSC_CHUNK_GAP;
    store->memory += size + sizeof(held_chunk);
    return true;
}

void held_release(held_store *store, held_chunks **self, held_fn *take, void *context,
                  void *connection) {
    held_chunks *held = *self;
    if (held == NULL) {
        return;
    }
    *self = NULL;
    store->memory -= memory_of(held);
    tcp_host *host = store->host;
    void *origin = host->origin;
    size_t offset[OTSC_LANES] = {0};
    for (size_t i = 0; take != NULL && i < held->count; i++) {
        otsc_chunk chunk = held->chunks[i].chunk;
        if (chunk.kind == OTSC_CHUNK_BYTES) {
            chunk.bytes = held->bytes[chunk.lane] + offset[chunk.lane];
            offset[chunk.lane] += chunk.size;
        }
        host->origin = held->chunks[i].origin;
        take(context, connection, &chunk);
    }
    host->origin = origin;
    host->memory.release(held->bytes[0]);
    host->memory.release(held->bytes[1]);
    host->memory.release(held->chunks);
    host->memory.release(held);
}

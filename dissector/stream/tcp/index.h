// Finds connections by their ends, and keeps each in its group.
#ifndef OTSC_STREAM_TCP_INDEX_H
#define OTSC_STREAM_TCP_INDEX_H

#include "stream/ends.h"
#include "stream/tcp/connection.h"

typedef struct {
    allocator memory;
    uint64_t seed; // so that no file can aim its connections at one bucket
    list groups[GROUPS];
    connection **buckets; // no more than needed, to stay in the cache
    unsigned bucket_bits;
} connection_index;

void index_init(connection_index *self, allocator memory);
// It must be empty by then.
void index_release(connection_index *self);

void index_insert(connection_index *self, connection *c);
void index_remove(connection_index *self, connection *c);

static inline connection **index_bucket(const connection_index *self, const link_ends *ends) {
    const uint64_t hash = end_hash(ends, 0, self->seed) + end_hash(ends, 1, self->seed);
    return &self->buckets[hash >> (64 - self->bucket_bits)];
}

// `side` gets the connection's side that is the first of `ends`.
static inline connection *index_find(const connection_index *self, const link_ends *ends,
                                     uint8_t *side) {
    for (connection *c = *index_bucket(self, ends); c != NULL; c = c->next_in_bucket) {
        for (*side = 0; *side < OTSC_LANES; ++*side) {
            if (end_equal(&c->filter.ends, *side, ends, 0) &&
                end_equal(&c->filter.ends, *side ^ 1U, ends, 1)) {
                return c;
            }
        }
    }
    return NULL;
}

static inline connection *index_oldest(const connection_index *self, group_id group) {
    return LIST_ITEM(self->groups[group].first, connection, in_group);
}

// Puts it last in the group where it now belongs.
static inline void index_move_last(connection_index *self, connection *c) {
    list_remove(&self->groups[c->group], &c->in_group);
    c->group = group_for(c);
    list_append(&self->groups[c->group], &c->in_group);
}

static inline void index_regroup(connection_index *self, connection *c) {
    if (group_for(c) != c->group) {
        index_move_last(self, c);
    }
}

#endif

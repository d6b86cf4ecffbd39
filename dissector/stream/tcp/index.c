// A chained hash table that doubles when it is a quarter full.
#include "stream/tcp/index.h"

enum { BUCKET_BITS_AT_FIRST = 6 };

static void put_in_bucket(connection_index *self, connection *c) {
    connection **bucket = index_bucket(self, &c->filter.ends);
    c->next_in_bucket = *bucket;
    *bucket = c;
}

static void spread_over_buckets(connection_index *self, unsigned bits) {
    self->memory.release((void *)self->buckets);
    self->buckets = self->memory.allocate((size_t)1 << bits, sizeof(connection *));
    self->bucket_bits = bits;
    for (group_id group = 0; group < GROUPS; group++) {
        for (list_node *node = self->groups[group].first; node != NULL; node = node->next) {
            put_in_bucket(self, LIST_ITEM(node, connection, in_group));
        }
    }
}

void index_init(connection_index *self, allocator memory) {
    *self = (connection_index){.memory = memory,
                               .seed = (uintptr_t)self * UINT64_C(0x94D049BB133111EB)};
    spread_over_buckets(self, BUCKET_BITS_AT_FIRST);
}

void index_release(connection_index *self) { self->memory.release((void *)self->buckets); }

void index_insert(connection_index *self, connection *c) {
    put_in_bucket(self, c);
    c->group = group_for(c);
    list_append(&self->groups[c->group], &c->in_group);
    size_t total = 0;
    for (group_id group = 0; group < GROUPS; group++) {
        total += self->groups[group].count;
    }
    if (total * 4 > (size_t)1 << self->bucket_bits) {
        spread_over_buckets(self, self->bucket_bits + 1);
    }
}

void index_remove(connection_index *self, connection *c) {
    list_remove(&self->groups[c->group], &c->in_group);
    connection **place = index_bucket(self, &c->filter.ends);
    while (*place != c) {
        place = &(*place)->next_in_bucket;
    }
    *place = c->next_in_bucket;
}

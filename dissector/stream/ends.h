// Hashes and compares the ends of TCP connections.
#ifndef OTSC_STREAM_ENDS_H
#define OTSC_STREAM_ENDS_H

#include <string.h>

#include "stream/sink.h"

// The high bits are the good ones.
static inline uint64_t end_hash(const link_ends *ends, unsigned side, uint64_t seed) {
    uint64_t first = 0;
    uint64_t second = 0;
    memcpy(&first, ends->address[side], 8);
    memcpy(&second, ends->address[side] + 8, 8);
    uint64_t hash = (first ^ seed) * UINT64_C(0x9E3779B97F4A7C15) + second;
    hash = (hash ^ (hash >> 32)) + ends->port[side];
    return hash * UINT64_C(0xBF58476D1CE4E5B9);
}

static inline bool end_equal(const link_ends *a, unsigned a_side, const link_ends *b,
                             unsigned b_side) {
    return a->port[a_side] == b->port[b_side] && a->version == b->version &&
           memcmp(a->address[a_side], b->address[b_side], sizeof a->address[0]) == 0;
}

// The same ends, with `side` first.
static inline link_ends ends_from_side(const link_ends *ends, unsigned side) {
    link_ends turned = {.version = ends->version};
    for (unsigned lane = 0; lane < OTSC_LANES; lane++) {
        memcpy(turned.address[lane], ends->address[lane ^ side], sizeof turned.address[0]);
        turned.port[lane] = ends->port[lane ^ side];
    }
    return turned;
}

#endif

// A small hash table of commands. An entry is a hash with the flags in its low bits.
#include "core/track/sent.h"

#define BUCKETS (sizeof((otsc_sent *)NULL)->buckets / sizeof((otsc_sent *)NULL)->buckets[0])
enum { WAYS = 4, FLAGS = 0x0F };

static uint32_t hash_of(const otsc_frame *command, size_t data_size) {
    uint64_t hash = (1U + command->framing) << 16 | (unsigned)command->code << 8 | command->size;
    for (size_t i = 0; i < data_size; i++) {
        hash = hash * 1000003 + command->data[i];
    }
    return (uint32_t)(hash * UINT64_C(0x9E3779B97F4A7C15) >> 32) & ~(uint32_t)FLAGS;
}

static size_t bucket_of(uint32_t hash) { return (hash >> 24) % BUCKETS; }

// WAYS if it is not there.
static size_t find(const uint32_t *bucket, uint32_t hash) {
    size_t way = 0;
    while (way < WAYS && (bucket[way] & ~(uint32_t)FLAGS) != hash) {
        way++;
    }
    return way;
}

// Returns whether the flag is news.
static bool note(otsc_sent *sent, uint32_t hash, otsc_sent_flag flag) {
    uint32_t *bucket = sent->buckets[bucket_of(hash)];
    size_t way = find(bucket, hash);
    const uint32_t old = way < WAYS ? bucket[way] : hash;
    for (way -= way == WAYS; way > 0; way--) {
        bucket[way] = bucket[way - 1];
    }
    bucket[0] = old | flag;
    return (old & flag) == 0;
}

void otsc_sent_note(otsc_sent *sent, const otsc_frame *command, otsc_sent_flag flag) {
    if (note(sent, hash_of(command, command->size), flag)) {
        note(sent, hash_of(command, 0), flag);
    }
}

static bool has(const otsc_sent *sent, uint32_t hash, otsc_sent_flag flag) {
    const uint32_t *bucket = sent->buckets[bucket_of(hash)];
    const size_t way = find(bucket, hash);
    return way < WAYS && (bucket[way] & flag) != 0;
}

bool otsc_sent_has(const otsc_sent *sent, const otsc_frame *command, otsc_sent_flag flag) {
    return has(sent, hash_of(command, command->size), flag);
}

bool otsc_sent_has_like(const otsc_sent *sent, const otsc_frame *command, otsc_sent_flag flag) {
    return has(sent, hash_of(command, 0), flag);
}

// Turns the packets of a recording back into links and chunks.
#include "stream/playback.h"

enum { WAYS = 16, SETS = PLAYBACK_LINKS_MAX / WAYS };

typedef struct {
    uint64_t id;
    uint64_t last_use; // 0 in a free place
    void *handle;
} place;

struct playback {
    chunk_sink sink;
    allocator memory;
    uint64_t packets;
    place places[SETS][WAYS];
};

playback *playback_new(chunk_sink sink, allocator memory) {
    playback *self = memory.allocate(1, sizeof *self);
    self->sink = sink;
    self->memory = memory;
    return self;
}

static bool holds(const place *spot, uint64_t id) { return spot->last_use != 0 && spot->id == id; }

// The link's place, or else the best one to give it.
static place *find_place(playback *self, uint64_t id) {
    place *set = self->places[id % SETS];
    place *stalest = set;
    for (size_t i = 0; i < WAYS; i++) {
        if (holds(&set[i], id)) {
            return &set[i];
        }
        if (set[i].last_use < stalest->last_use) {
            stalest = &set[i];
        }
    }
    return stalest;
}

static void vacate(const playback *self, place *spot) {
    if (spot->last_use != 0) {
        self->sink.end(self->sink.context, spot->handle);
        spot->last_use = 0;
    }
}

void playback_packet(playback *self, const recorded_packet *packet, otsc_stamp stamp) {
    const chunk_sink *sink = &self->sink;
    for (size_t i = 0; i < packet->busy_count; i++) {
        const place *spot = find_place(self, packet->busy[i].link);
        if (holds(spot, packet->busy[i].link)) {
            const otsc_chunk chunk = recording_busy_chunk(&packet->busy[i]);
            sink->feed(sink->context, spot->handle, &chunk);
        }
    }
    for (size_t i = 0; i < packet->ended_count; i++) {
        place *spot = find_place(self, packet->ended[i]);
        if (holds(spot, packet->ended[i])) {
            vacate(self, spot);
        }
    }
    otsc_chunk chunks[RECORDING_CHUNKS_MAX];
    const size_t count = recording_chunks(packet, stamp, chunks);
    if (count == 0) {
        return;
    }
    place *spot = find_place(self, packet->link);
    if (!holds(spot, packet->link)) {
        vacate(self, spot);
        spot->id = packet->link;
        spot->handle = sink->open(sink->context, &packet->info);
    }
    spot->last_use = ++self->packets;
    for (size_t i = 0; i < count; i++) {
        sink->feed(sink->context, spot->handle, &chunks[i]);
    }
}

void playback_close(playback *self) {
    for (size_t i = 0; i < PLAYBACK_LINKS_MAX; i++) {
        vacate(self, &self->places[i / WAYS][i % WAYS]);
    }
    self->memory.release(self);
}

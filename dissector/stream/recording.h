// One packet of a recording (docs/recording.md), written and parsed. No I/O and no allocation.
#ifndef OTSC_STREAM_RECORDING_H
#define OTSC_STREAM_RECORDING_H

#include "stream/sink.h"

enum {
    RECORDING_VERSION = 2,
    RECORDING_LINK_TYPE = 252,
    RECORDING_ENDED_MAX = 64,
    RECORDING_BUSY_MAX = 64,
    RECORDING_TAGS_MAX = 2048, // the bytes of a packet before its piece
    RECORDING_CHUNKS_MAX = 3,
};

// News of a link that makes no record: OTSC_CHUNK_BUSY for a lane whose bytes are in no packet yet
// and hold off a time-out, or OTSC_CHUNK_ACKED or OTSC_CHUNK_RESENT for lane 0.
typedef struct {
    uint64_t link;
    uint8_t lane;
    otsc_chunk_kind kind;
} busy_lane;

typedef struct {
    uint64_t link;  // the same in all the packets of one link
    link_info info; // a parsed packet's names point into `name` and `address`: do not copy it
    // The piece as OTSC_CHUNK_BYTES or OTSC_CHUNK_BAD_BYTES, or news of the link. One of kind
    // OTSC_CHUNK_SETTLE only says that time has passed, as for a time-out. The stamp is not kept.
    otsc_chunk chunk;
    otsc_direction direction; // for those who read only the standard tags
    bool cut_off; // the piece is left pending: a gap or the other side's bytes settle it
    bool junk;    // the piece is no frame, however it may look alone
    bool untimed;
    int64_t early_ns; // a time before 1970, which the packet's own stamp cannot hold; else 0
    size_t ended_count;
    uint64_t ended[RECORDING_ENDED_MAX]; // links that ended since the packet before
    size_t busy_count;
    busy_lane busy[RECORDING_BUSY_MAX];
    char name[LINK_NAME_MAX];
    char address[LINK_NAME_MAX];
} recorded_packet;

typedef enum {
    RECORDING_PARSED,
    RECORDING_FOREIGN, // an exported PDU that another program wrote
    RECORDING_TOO_NEW,
    RECORDING_DAMAGED,
} recording_result;

// The time that lies so long before 1970. Times begin in the year 1938.
static inline int64_t recording_time_before_1970(uint64_t ns) {
    return ns <= UINT64_C(1000000000) * OTSC_NS_PER_S ? -(int64_t)ns : OTSC_NO_TIME;
}

// Writes what stands before the piece's bytes. Returns its size.
size_t recording_write_tags(const recorded_packet *packet, uint8_t out[RECORDING_TAGS_MAX]);

// `bytes` is a whole packet of link type 252, and `packet->chunk.bytes` will point into it.
recording_result recording_parse(const uint8_t *bytes, size_t size, recorded_packet *packet);

// A packet is played in three steps: each `busy` lane whose link is open gets this chunk, the
// `ended` links are ended, and the packet's own link gets the chunks from recording_chunks.
otsc_chunk recording_busy_chunk(const busy_lane *busy);
// Returns the number of chunks.
size_t recording_chunks(const recorded_packet *packet, otsc_stamp stamp,
                        otsc_chunk chunks[RECORDING_CHUNKS_MAX]);

#endif

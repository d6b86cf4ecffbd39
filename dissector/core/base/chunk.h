// What every source of bytes hands to the analyzer: bytes, or news of the link.
#ifndef OTSC_CORE_BASE_CHUNK_H
#define OTSC_CORE_BASE_CHUNK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define OTSC_NO_TIME INT64_MIN
#define OTSC_NEVER INT64_MAX
#define OTSC_NS_PER_MS INT64_C(1000000)
#define OTSC_NS_PER_S INT64_C(1000000000)

// 0 for OTSC_NO_TIME.
static inline uint32_t otsc_whole_ms(int64_t span_ns) {
    const int64_t ms = span_ns > 0 ? span_ns / OTSC_NS_PER_MS : 0;
    return ms < UINT32_MAX ? (uint32_t)ms : UINT32_MAX;
}

// Saturates, since a damaged capture may hold any time. OTSC_NO_TIME if either is that.
static inline int64_t otsc_elapsed_ns(int64_t from_ns, int64_t to_ns) {
    if (from_ns == OTSC_NO_TIME || to_ns == OTSC_NO_TIME) {
        return OTSC_NO_TIME;
    }
    const uint64_t span = to_ns < from_ns ? 0 : (uint64_t)to_ns - (uint64_t)from_ns;
    return span > INT64_MAX ? INT64_MAX : (int64_t)span;
}

typedef struct {
    int64_t time_ns; // since the epoch, or OTSC_NO_TIME
    uint64_t packet; // the packet or line, from 1; 0 where there is none
} otsc_stamp;

// False where the stamps cannot tell.
static inline bool otsc_stamp_is_later(otsc_stamp a, otsc_stamp b) {
    if (a.packet != 0 && b.packet != 0) {
        return a.packet > b.packet;
    }
    return b.time_ns != OTSC_NO_TIME && a.time_ns > b.time_ns;
}

typedef enum {
    OTSC_CHUNK_BYTES,     // with size 0: this lane is captured, so its silence is real
    OTSC_CHUNK_BAD_BYTES, // bytes that the UART took with a parity or framing error
    OTSC_CHUNK_SETTLE,    // no frame goes on past this point of the lane
    OTSC_CHUNK_GAP,       // the capture lost `size` bytes of the lane; 0 if it cannot say how many
    OTSC_CHUNK_BREAK,     // a break on the serial line
    OTSC_CHUNK_REFUSED,   // the connection never came up; on the caller's lane if nothing answered
    OTSC_CHUNK_RESET,     // by the side that sends on the lane
    OTSC_CHUNK_CLOSED,    // both sides are done; the lane is that of the first to close
    OTSC_CHUNK_UNPLUGGED, // the lane's adapter went away
    OTSC_CHUNK_REPLUGGED,
    // Where packets show it, what became of the bytes so far on the lane. These move no clock.
    OTSC_CHUNK_ACKED,  // TCP has acknowledged them all; needed only if no reply came with that
    OTSC_CHUNK_RESENT, // TCP has sent some again, and they are still not acknowledged
    // For a recording, which holds pieces and not the chunks that they came in.
    OTSC_CHUNK_BUSY,        // the lane has had bytes that a later chunk will bring
    OTSC_CHUNK_SETTLE_JUNK, // as OTSC_CHUNK_SETTLE, and what followed showed them to be junk
} otsc_chunk_kind;

// A link has two lanes, one for each side's bytes. A source that cannot tell the sides apart puts
// everything on lane 0.
enum { OTSC_LANES = 2 };

typedef struct {
    otsc_chunk_kind kind;
    uint8_t lane;
    otsc_stamp stamp;
    const uint8_t *bytes; // of OTSC_CHUNK_BYTES and OTSC_CHUNK_BAD_BYTES
    size_t size;
} otsc_chunk;

#endif

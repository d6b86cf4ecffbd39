// Tells our protocol from others that share a port or a file.
#ifndef OTSC_CORE_FRAME_HEURISTIC_H
#define OTSC_CORE_FRAME_HEURISTIC_H

#include "core/frame/sicp.h"

// A side of a connection is ours if a frame shows within its first OTSC_HEURISTIC_BYTES bytes, or
// on our own port a mistake within its first OTSC_HEURISTIC_MISTAKE_BYTES.
enum { OTSC_HEURISTIC_BYTES = 4096, OTSC_HEURISTIC_MISTAKE_BYTES = 256 };

// From weakest to strongest.
typedef enum {
    OTSC_SIGN_NOTHING,
    OTSC_SIGN_PARTIAL, // the start of a frame: a header and its zero bytes, at the least
    OTSC_SIGN_MISTAKE, // a damaged or disguised frame, or another maker's: enough on our own port
    OTSC_SIGN_FRAME,   // a regular frame with a right checksum: enough on any port
} otsc_sign;

// The strongest sign in some bytes of one direction.
otsc_sign otsc_strongest_sign(const uint8_t *bytes, size_t size);
// Whether that is OTSC_SIGN_FRAME. It is much quicker where there is none.
bool otsc_holds_frame(const uint8_t *bytes, size_t size);

// Whether the byte is a header, or a size of SICP.
static inline bool otsc_may_begin_frame(uint8_t byte) {
    return otsc_header_kind(byte) != OTSC_NO_DIRECTION || otsc_is_sicp_size(byte);
}

// Whether the bytes begin like a SICP frame: a plain head, or all of a good one.
bool otsc_starts_like_sicp(const uint8_t *bytes, size_t size);
// Whether they are a good SICP frame, or end with a plain one.
bool otsc_ends_with_sicp(const uint8_t *bytes, size_t size);

// Who seems to have sent the frame that the bytes begin with, by its header or its SICP code.
otsc_direction otsc_likely_sender(const uint8_t *bytes, size_t size);

// Whether a side's first bytes announce HTTP, RTSP, SSH or TLS, whose payload may hold anything.
bool otsc_begins_foreign(const uint8_t *bytes, size_t size);

#endif

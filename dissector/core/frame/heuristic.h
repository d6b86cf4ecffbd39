// Tells our protocol from others that share a port or a file.
#ifndef OTSC_CORE_FRAME_HEURISTIC_H
#define OTSC_CORE_FRAME_HEURISTIC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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

// Whether a side's first bytes announce HTTP, RTSP, SSH or TLS, whose payload may hold anything.
bool otsc_begins_foreign(const uint8_t *bytes, size_t size);

#endif

// Tells our protocol from others that share a port or a file.
#ifndef OTSC_CORE_SNIFF_H
#define OTSC_CORE_SNIFF_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// A side of a connection is ours if a frame shows within its first OTSC_SNIFF_BYTES_MAX bytes, or
// on our own port a mistake within its first OTSC_SNIFF_MISTAKE_BYTES.
enum { OTSC_SNIFF_BYTES_MAX = 4096, OTSC_SNIFF_MISTAKE_BYTES = 256 };

// From weakest to strongest.
typedef enum {
    OTSC_SNIFF_NOTHING,
    OTSC_SNIFF_PARTIAL, // the start of a frame: a header and its zero bytes, at the least
    OTSC_SNIFF_MISTAKE, // a damaged or disguised frame, or SICP: enough on our own port
    OTSC_SNIFF_FRAME,   // a regular frame with a right checksum: enough on any port
} otsc_sniffed;

// The strongest sign in some bytes of one direction.
otsc_sniffed otsc_sniff(const uint8_t *bytes, size_t size);

// Whether a side's first bytes announce HTTP, RTSP, SSH or TLS, whose payload may hold anything.
bool otsc_sniff_is_foreign(const uint8_t *bytes, size_t size);

#endif

// Tells our protocol from others that share a port or a file.
#ifndef OTSC_CORE_SNIFF_H
#define OTSC_CORE_SNIFF_H

#include <stddef.h>
#include <stdint.h>

// From weakest to strongest.
typedef enum {
    OTSC_SNIFF_NOTHING,
    OTSC_SNIFF_PARTIAL, // the start of a frame: a header and its zero bytes, at the least
    OTSC_SNIFF_MISTAKE, // a damaged or disguised frame, or SICP: enough on our own port
    OTSC_SNIFF_FRAME,   // a regular frame with a right checksum: enough on any port
} otsc_sniffed;

// The strongest sign in some bytes of one direction.
otsc_sniffed otsc_sniff(const uint8_t *bytes, size_t size);

#endif

// Integers from the bytes of a packet or block. The caller has checked the bounds.
#ifndef OTSC_STREAM_BYTES_H
#define OTSC_STREAM_BYTES_H

#include <stddef.h>
#include <stdint.h>

static inline uint16_t big16(const uint8_t *at) { return (uint16_t)(at[0] << 8 | at[1]); }

static inline uint32_t big32(const uint8_t *at) {
    return (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
}

static inline uint16_t little16(const uint8_t *at) { return (uint16_t)(at[1] << 8 | at[0]); }

static inline uint32_t little32(const uint8_t *at) {
    return (uint32_t)at[3] << 24 | (uint32_t)at[2] << 16 | (uint32_t)at[1] << 8 | at[0];
}

static inline size_t padded_to_4(size_t size) { return (size + 3) & ~(size_t)3; }

static inline size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

#endif

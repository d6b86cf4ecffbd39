// Unpacks one gzip member (RFC 1952, RFC 1951). Debian has no zlib for WebAssembly.
//
// It is used as zlib's inflate is, and gives zlib's words for a fault. Unlike zlib it takes a
// header or a symbol only when all of it is there, so the caller must keep what is not taken.
#ifndef OTSCOPE_INPUT_WITHOUT_ZLIB_INFLATER_H
#define OTSCOPE_INPUT_WITHOUT_ZLIB_INFLATER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { INFLATE_CODE_BITS = 15, INFLATE_WINDOW = 32768 };

typedef enum { INFLATE_GOES_ON, INFLATE_ENDED, INFLATE_NEEDS_MORE, INFLATE_DAMAGED } inflate_status;

typedef struct {
    unsigned bits;                             // of the longest code
    uint16_t entries[1U << INFLATE_CODE_BITS]; // by the next bits: symbol * 16 + length, or 0
} huffman_table;

typedef enum { AT_HEADER, AT_BLOCK, IN_STORED, IN_CODED, AT_CRC, AT_SIZE, AT_END } inflate_stage;

typedef struct {
    const uint8_t *next_in;
    size_t avail_in;
    uint8_t *next_out;
    size_t avail_out;
    const char *msg; // with INFLATE_DAMAGED

    inflate_stage stage;
    size_t bit; // the next one, counted from `next_in`
    bool is_last_block;
    uint32_t left;     // of a stored block or a match
    uint32_t distance; // of that match
    uint32_t crc;
    uint64_t total;
    uint32_t crc_table[256];
    huffman_table literals;
    huffman_table distances;
    uint8_t window[INFLATE_WINDOW];
} inflater;

inflate_status inflater_start(inflater *self);
inflate_status inflater_run(inflater *self);

#endif

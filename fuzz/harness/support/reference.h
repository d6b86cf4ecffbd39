// A slow framer that is plainly right, written from the manuals with none of the core's code.
#ifndef OTSCOPE_FUZZ_REFERENCE_H
#define OTSCOPE_FUZZ_REFERENCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Whether these bytes are exactly one frame with a right Length and checksum.
bool reference_is_frame(const uint8_t *bytes, size_t size);
// The same, and its fixed bytes have their values too.
bool reference_is_regular_frame(const uint8_t *bytes, size_t size);

// The regular frame that starts at `from` or later and ends first; of those, the shortest.
// False if there is none.
bool reference_next_frame(const uint8_t *stream, size_t size, size_t from, size_t *start,
                          size_t *end);

// Whether the size and the checksum of SICP are right.
bool reference_is_sicp(const uint8_t *bytes, size_t size);

#endif

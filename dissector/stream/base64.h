// Base64 as in RFC 4648, without the = signs at its end.
#ifndef OTSC_STREAM_BASE64_H
#define OTSC_STREAM_BASE64_H

#include <stddef.h>
#include <stdint.h>

// Returns the size of the text: four characters for three bytes.
size_t base64_encode(const uint8_t *bytes, size_t size, uint8_t *text);
// Stops at the first other character, or when `bytes` is full. Returns how many it holds.
size_t base64_decode(const uint8_t *text, size_t size, uint8_t *bytes, size_t capacity);

#endif

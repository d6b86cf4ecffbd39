// The properties of the outputs' escaping.
#ifndef OTSCOPE_FUZZ_ESCAPERS_H
#define OTSCOPE_FUZZ_ESCAPERS_H

#include <stddef.h>
#include <stdint.h>

// In every format the bytes, up to the first NUL, come out as harmless text with nothing lost.
void check_escapers(const uint8_t *data, size_t size);

#endif

// A mutator that knows the frame, so that mutations get past Length and the checksum.
#ifndef OTSCOPE_FUZZ_MUTATOR_H
#define OTSCOPE_FUZZ_MUTATOR_H

#include <stddef.h>
#include <stdint.h>

// libFuzzer's own mutator. It is absent from a build that only replays.
__attribute__((weak)) size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed);

// Mutates as libFuzzer does, but mostly keeps the input short. Long ones are needed only now and
// then, to fill a buffer or a table.
size_t mutate_briefly(uint8_t *data, size_t size, size_t capacity, unsigned seed);
// Does that or inserts a frame from the tables, then mostly repairs the frames.
size_t mutate_frames(uint8_t *data, size_t size, size_t capacity, unsigned seed);

#define USE_MUTATOR(mutate)                                                                        \
    size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed) {   \
        return mutate(data, size, capacity, seed);                                                 \
    }

#endif

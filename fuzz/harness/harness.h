// What every harness has: libFuzzer's entry point, a way to fail, and a way to use up its input.
#ifndef OTSCOPE_FUZZ_HARNESS_H
#define OTSCOPE_FUZZ_HARNESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

_Noreturn void property_failed(const char *file, int line, const char *property);

// Unlike assert, it is there in every build.
#define REQUIRE(property) ((property) ? (void)0 : property_failed(__FILE__, __LINE__, #property))

// Set by a replay, which has time for every property.
extern bool all_have_turns;

// Costly properties take turns, and the fuzzer picks one of `turns` by the size of its input.
static inline bool has_turn(size_t size, size_t turn, size_t turns) {
    return all_have_turns || size % turns == turn;
}

typedef struct {
    const uint8_t *data;
    size_t size;
} fuzz_input;

// 0 once the input is used up.
static inline uint8_t take_byte(fuzz_input *input) {
    if (input->size == 0) {
        return 0;
    }
    input->size--;
    return *input->data++;
}

// As many of `wanted` bytes as are left.
static inline fuzz_input take_bytes(fuzz_input *input, size_t wanted) {
    const fuzz_input taken = {input->data, wanted < input->size ? wanted : input->size};
    input->data += taken.size;
    input->size -= taken.size;
    return taken;
}

#endif

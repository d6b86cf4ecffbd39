// Inserts frames from the dialect tables, and repairs the frames that a mutation has broken.
#include "support/mutator.h"

#include "core/frame/frame_check.h"
#include "core/frame/sicp.h"
#include "support/samples.h"

#include <string.h>

enum { USUAL_SIZE_MAX = 400 };

// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the name is MSan's
__attribute__((weak)) void __msan_unpoison(const volatile void *bytes, size_t size);

static size_t insert_frame(uint8_t *data, size_t size, size_t capacity, uint64_t *random) {
    const otsc_catalog *catalog = sample_catalog();
    const otsc_dialect *dialect = catalog->dialects[random_below(random, (uint32_t)catalog->count)];
    const otsc_command *row =
        &dialect->commands[random_below(random, (uint32_t)dialect->command_count)];
    otsc_frame frame = random_command(row, 1, random);
    if (random_below(random, 2) == 0) {
        frame = random_reply(dialect, row, 1, random);
    }
    uint8_t bytes[OTSC_FRAME_MAX];
    const size_t added = otsc_frame_write(&frame, bytes);
    if (size + added > capacity) {
        return size;
    }
    const size_t at =
        random_below(random, 2) == 0 ? size : random_below(random, (uint32_t)size + 1);
    memmove(data + at + added, data + at, size - at);
    memcpy(data + at, bytes, added);
    return size + added;
}

// Returns the size of the frame that it made good, or 0.
static size_t repair_frame(uint8_t *bytes, size_t size) {
    const otsc_direction kind = otsc_header_kind(bytes[0]);
    if (otsc_is_sicp_size(bytes[0]) && bytes[0] <= size &&
        otsc_sicp_is_plain((otsc_sicp_start){bytes, bytes[0], bytes[0]})) {
        bytes[bytes[0] - 1] = otsc_xor(bytes, bytes[0] - 1U);
        return bytes[0];
    }
    if (kind == OTSC_NO_DIRECTION || size < otsc_wire_size(kind, 0) ||
        otsc_odd_fixed_bytes(kind, bytes, size) > 1) {
        return 0;
    }
    uint8_t *length = &bytes[otsc_length_offset(kind)];
    if (!otsc_length_in_bounds(*length) || otsc_declared_size(kind, bytes, size) > size) {
        const size_t room = size - otsc_wire_size(kind, 0);
        *length = (uint8_t)(OTSC_LENGTH_MIN +
                            *length % ((room < OTSC_DATA_MAX ? room : OTSC_DATA_MAX) + 1));
    }
    const size_t whole = otsc_declared_size(kind, bytes, size);
    bytes[whole - 1] = otsc_xor(bytes, whole - 1);
    return whole;
}

size_t mutate_briefly(uint8_t *data, size_t size, size_t capacity, unsigned seed) {
    uint64_t random = ~(uint64_t)seed;
    if (random_below(&random, 32) != 0 && capacity > USUAL_SIZE_MAX) {
        capacity = USUAL_SIZE_MAX;
        size = size < capacity ? size : 1 + random_below(&random, USUAL_SIZE_MAX);
    }
    const size_t mutated = LLVMFuzzerMutate(data, size, capacity);
    if (__msan_unpoison != NULL) { // libFuzzer's own writes are not tracked
        __msan_unpoison(data, mutated);
    }
    return mutated;
}

size_t mutate_frames(uint8_t *data, size_t size, size_t capacity, unsigned seed) {
    uint64_t random = seed;
    if (random_below(&random, 8) == 0) {
        return insert_frame(data, size, capacity, &random);
    }
    const size_t mutated = mutate_briefly(data, size, capacity, seed);
    // The damage that is left is what tests the framer.
    const bool repairs = random_below(&random, 4) != 0;
    for (size_t at = 0; repairs && at < mutated;) {
        const size_t whole =
            random_below(&random, 8) != 0 ? repair_frame(data + at, mutated - at) : 0;
        at += whole > 0 ? whole : 1;
    }
    return mutated;
}

// memcpy and memcmp for the small sizes of records. Those of wasi-libc are slow unless the
// addresses are aligned, which WebAssembly does not need; these save a tenth of the decoding time.
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef uint64_t __attribute__((aligned(1), may_alias)) word;

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved
void *memcpy(void *restrict to, const void *restrict from, size_t size) {
    uint8_t *out = to;
    const uint8_t *in = from;
    if (size < sizeof(word)) {
        for (size_t i = 0; i < size; i++) {
            out[i] = in[i];
        }
        return to;
    }
    const size_t last = size - sizeof(word);
    size_t at = 0;
    for (; at + 4 * sizeof(word) <= size; at += 4 * sizeof(word)) {
        for (size_t i = 0; i < 4; i++) {
            ((word *)(out + at))[i] = ((const word *)(in + at))[i];
        }
    }
    for (; at < last; at += sizeof(word)) {
        *(word *)(out + at) = *(const word *)(in + at);
    }
    *(word *)(out + last) = *(const word *)(in + last);
    return to;
}

int memcmp(const void *first, const void *second, size_t size) {
    const uint8_t *a = first;
    const uint8_t *b = second;
    size_t at = 0;
    while (at + sizeof(word) <= size && *(const word *)(a + at) == *(const word *)(b + at)) {
        at += sizeof(word);
    }
    while (at < size && a[at] == b[at]) {
        at++;
    }
    return at < size ? a[at] - b[at] : 0;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

// Allocation that never returns NULL.
#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *must_have(void *block) {
    if (block == NULL) {
        fputs("otscope: out of memory\n", stderr);
        exit(2);
    }
    return block;
}

void *must_allocate(size_t count, size_t size) {
    return must_have(calloc(count > 0 ? count : 1, size));
}

void *must_resize(void *block, size_t count, size_t size) {
    count = count > 0 ? count : 1;
    return must_have(size <= SIZE_MAX / count ? realloc(block, count * size) : NULL);
}

char *must_copy(const char *string) {
    const size_t size = strlen(string) + 1;
    return memcpy(must_have(malloc(size)), string, size);
}

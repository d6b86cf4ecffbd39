// Allocation that never returns NULL.
#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *checked(void *block) {
    if (block == NULL) {
        fputs("otscope: out of memory\n", stderr);
        exit(2);
    }
    return block;
}

void *must_allocate(size_t count, size_t size) {
    return checked(calloc(count > 0 ? count : 1, size));
}

void *must_resize(void *block, size_t count, size_t size) {
    return checked(reallocarray(block, count > 0 ? count : 1, size));
}

char *must_copy(const char *string) { return checked(strdup(string)); }

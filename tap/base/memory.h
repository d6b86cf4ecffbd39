// Allocation that never returns NULL: without memory the program says so and exits with status 2.
#ifndef OTSCOPE_BASE_MEMORY_H
#define OTSCOPE_BASE_MEMORY_H

#include <stddef.h>

void *must_allocate(size_t count, size_t size); // zeroed
void *must_resize(void *block, size_t count, size_t size);
char *must_copy(const char *string);
// For what another allocator returned.
void *must_have(void *block);

#endif

// Reads the tables in tests/vectors.
#ifndef OTSCOPE_TESTS_CORE_VECTORS_H
#define OTSCOPE_TESTS_CORE_VECTORS_H

#include <stddef.h>

// Calls `check` with the columns of each row after the heading. Returns the number of rows.
size_t for_each_vector(const char *name, void (*check)(char *const *columns));

#endif

// Reports a property that does not hold.
#include "harness.h"

#include <stdio.h>
#include <stdlib.h>

void property_failed(const char *file, int line, const char *property) {
    fprintf(stderr, "%s:%d: this does not hold: %s\n", file, line, property);
    abort();
}

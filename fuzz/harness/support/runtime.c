// What harness.h declares, and the settings of AddressSanitizer.
#include "harness.h"

#include <stdio.h>
#include <stdlib.h>

bool all_have_turns;

// One input frees far less than this, and with the usual 256 MB each would touch fresh pages.
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the name is ASan's
__attribute__((visibility("default"))) const char *__asan_default_options(void);
const char *__asan_default_options(void) { return "quarantine_size_mb=16:malloc_context_size=6"; }
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

void property_failed(const char *file, int line, const char *property) {
    fprintf(stderr, "%s:%d: this does not hold: %s\n", file, line, property);
    abort();
}

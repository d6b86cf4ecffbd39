// The files and streams that output goes to.
#ifndef OTSCOPE_OUTPUT_DESTINATION_H
#define OTSCOPE_OUTPUT_DESTINATION_H

#include "base/writer.h"
#include "platform/file.h"

static inline bool is_standard_stream(const char *path) { return strcmp(path, "-") == 0; }

// Complains and returns true if `path` is one of the inputs, under any name. "-" is stdout for
// `path` and stdin for an input.
bool destination_is_input(const char *path, const char *const *inputs, size_t input_count);

// Opens the file for writing and empties it. Complains and returns -1 if it cannot.
int destination_open(const char *path);

// Complains and returns true if a write has failed, other than to a reader that went away.
bool destination_has_failed(const writer *out, const char *path);

// Flushes and frees the writer, and closes its descriptor unless that is stdout. Returns
// false if it has failed, as above.
bool destination_close(writer *out, const char *path);

#endif

// Reads files on a second thread, while the first decodes what has been read.
#ifndef OTSCOPE_INPUT_READ_AHEAD_H
#define OTSCOPE_INPUT_READ_AHEAD_H

#include "input/input.h"

// Called now and then with the options' context and input_progress. False stops the reading.
typedef bool goes_on_fn(void *context, double progress);

// Does what input_open, input_step and input_close do. The sink and the hooks get the same calls in
// the same order, on the caller's thread. `report` must be set. A pipe is read there too, so that
// nothing lags behind it.
bool read_ahead(const char *const *paths, size_t count, const input_options *options,
                chunk_sink sink, goes_on_fn *goes_on, input_stats *stats);

#endif

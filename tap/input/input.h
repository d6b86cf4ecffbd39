// Reads captures, logs, notations and raw bytes from files or pipes into a sink.
//
//     input *reader = input_open(paths, count, &options, session_sink(session));
//     while (input_step(reader)) {
//         ...                                   // show progress, read keys, or break
//     }
//     const bool whole = input_close(reader, &stats);
//     session_finish(session);
//
// The format of each file is detected. Several captures read as one, so a connection may go on in
// the next file, and packets are numbered through. A file that cannot be read to its end is
// reported through the options' hook, all before the damage is fed, and the next file is read.
#ifndef OTSCOPE_INPUT_INPUT_H
#define OTSCOPE_INPUT_INPUT_H

#include "input/options.h"
#include "input/stats.h"
#include "stream/sink.h"

typedef struct input input;

// "-" is standard input, and so is an empty list. The paths must outlive the reader. Opens nothing
// yet, and never returns NULL.
input *input_open(const char *const *paths, size_t count, const input_options *options,
                  chunk_sink sink);
// The same for a file's content in memory, which must outlive the reader.
input *input_open_memory(const char *name, const uint8_t *bytes, size_t size,
                         const input_options *options, chunk_sink sink);

// Reads a little: at most some hundred packets or lines. False when all has been read.
bool input_step(input *self);

// From 0 to 1 by the files' sizes; negative if one is a pipe.
double input_progress(const input *self);
// So far. Connections that have not yet shown what they are count only after input_close.
const input_stats *input_statistics(const input *self);

// Feeds what was held back, ends every link, and frees the reader. It may come before the end.
// `stats` may be NULL. Returns false if an INPUT_ERROR was reported. If the input was read to its
// end and gave the sink nothing, a notice says so and says what it did hold.
bool input_close(input *self, input_stats *stats);

#endif

// Reads a file as `otscope read` does, and checks what every reader promises its sink and its user.
#ifndef OTSCOPE_FUZZ_READING_H
#define OTSCOPE_FUZZ_READING_H

#include "harness.h"
#include "input/input.h"

typedef struct {
    input_stats stats;
    bool whole;
    uint32_t digest;         // of the bytes with their lanes and stamps, and of all other chunks
    uint32_t message_places; // of where each message stands among them
} reading;

reading read_at_once(fuzz_input file, input_options options);
// Reads it again on a second thread, as `otscope read` reads a file, and requires the same.
void compare_with_thread(fuzz_input file, input_options options, const reading *first);
// From `count` pipes, one after the other. Each brings the whole file, in pieces of random sizes.
reading read_from_pipes(fuzz_input file, size_t count, input_options options);

// Whether two readings gave their sinks the same, and ended alike.
bool readings_agree(const reading *a, const reading *b);

// The message is one line of printable UTF-8.
void check_message(const char *message);

#endif

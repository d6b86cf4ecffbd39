// Takes the kernel's error marks (termios PARMRK) out of the bytes read from a serial port.
//
// FF FF is a true FF, and FF 00 X is an X with a parity or framing error. FF 00 00 is either a
// break or a 00 with an error, and FTDI and PL2303 adapters mark a whole batch for one bad byte. No
// frame begins with 00, so it is a break between frames, and a byte anywhere else. A mark may be
// split across reads.
#ifndef OTSCOPE_PORT_MARKS_H
#define OTSCOPE_PORT_MARKS_H

#include "core/frame/framer.h"

#include <stdbool.h>

enum { LINE_READ_MAX = 4096 };

typedef struct {
    uint16_t at;   // the bad byte, or the byte that follows the break
    bool is_break; // a break has no byte
} line_fault;

// What one read gave: the bytes as they were on the wire, and the faults among them.
typedef struct {
    size_t size;
    size_t fault_count;
    uint8_t bytes[LINE_READ_MAX + 1];
    line_fault faults[LINE_READ_MAX / 3 + 1];
} line_input;

// How much of a mark the last read ended with.
typedef enum { MARK_NONE, MARK_BEGUN, MARK_OF_FAULT } mark_progress;

typedef struct {
    mark_progress progress;
    otsc_framer framer; // it holds the bytes since the last good frame
} mark_state;

void marks_init(mark_state *state);
// `size` is at most LINE_READ_MAX.
void marks_remove(mark_state *state, const uint8_t *marked, size_t size, line_input *out);

// A place in a line_input. All zero is its start.
typedef struct {
    size_t byte;
    size_t fault;
} line_cursor;

// Sets the kind, bytes and size of the next chunk, and moves past it. False at the end.
bool line_next_chunk(const line_input *input, line_cursor *cursor, otsc_chunk *chunk);

#endif

// Bytes that a log shows twice, as when two layers of a driver log them.
#ifndef OTSCOPE_INPUT_TEXT_DEBUG_COPIES_H
#define OTSCOPE_INPUT_TEXT_DEBUG_COPIES_H

#include "input/text/debug/taking.h"

// Whether the line is the one before again, to the millisecond, as from a logger with two handlers.
bool copy_is_double(log_traffic *self, const line_fields *line, transcript *to);
// Whether the lane has just had these bytes under another label.
bool copy_is_of_tail(const taking *now, const lane_tail *tail);
// How many of the first bytes the lane has had already, as a frame's head or without its checksum.
size_t copy_size_had(const taking *now, const lane_tail *tail);
// Remembers that the layout repeats others, and says so once.
void copy_note(const taking *now, const lane_tail *tail);

#endif

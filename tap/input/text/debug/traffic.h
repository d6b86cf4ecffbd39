// Turns the lines of a debug log into traffic: which bytes are new, from which side, on which link.
#ifndef OTSCOPE_INPUT_TEXT_DEBUG_TRAFFIC_H
#define OTSCOPE_INPUT_TEXT_DEBUG_TRAFFIC_H

#include "input/text/debug/taking.h"

// `was_cleaned` says that the line held characters which the reader of lines has changed.
void traffic_add(log_traffic *self, layouts *known, const line_fields *line, bool was_cleaned,
                 transcript *to);

// Gives the transcript the time and side of a heading just above, once. False if there is none.
bool traffic_follow_heading(log_traffic *self, transcript *to);

#endif

// What stands at a place of a log line for which no layout is known yet.
#ifndef OTSCOPE_INPUT_TEXT_DEBUG_GUESS_H
#define OTSCOPE_INPUT_TEXT_DEBUG_GUESS_H

#include "input/text/debug/layouts.h"

// Reads the place in the spelling that gives the best proof. `best->size` is 0 if none reads it.
layout_proof guess_bytes(layouts *self, const label *place, spelled_bytes *best);

// What the first number of a list is.
typedef enum {
    LEAD_IS_BYTES,
    LEAD_IS_COUNT,  // or some other part of the label, for certain
    LEAD_IS_FIGURE, // more likely part of the label than a byte before a frame
} lead;

lead guess_lead(const label *place, const spelled_bytes *read);

// Takes a number after a frame off its bytes, and notes in their spelling that it has one.
void guess_figure_after(const label *place, bool only_count, spelled_bytes *read);

#endif

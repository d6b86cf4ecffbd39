// How much a literal is like a frame, by what the core says of its bytes. Nothing else in this
// folder asks what a frame is.
#ifndef OTSCOPE_INPUT_CODE_LIKENESS_H
#define OTSCOPE_INPUT_CODE_LIKENESS_H

#include "input/code/likeness_level.h"

// Cuts the literal where its first frame ends, if more follows.
void literal_cut(literal *self);

likeness likeness_of(const literal *self, const otsc_catalog *catalog);

// Adds the checksum to bytes that lack it, and returns their new size.
size_t seal_bytes(uint8_t *bytes, size_t size);

// The frame, if its code and data are all there and as long as Length says. Its checksum may be
// wrong, its monitor id a variable, and with `may_be_short` the checksum missing.
bool intact_frame(const literal *self, bool may_be_short, otsc_frame *frame);

#endif

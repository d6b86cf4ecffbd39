// How much a literal is like a frame, by what the core says of its bytes. Nothing else in this
// folder asks what a frame is.
#ifndef OTSCOPE_INPUT_CODE_LIKENESS_H
#define OTSCOPE_INPUT_CODE_LIKENESS_H

#include "core/table/decoder.h"
#include "input/code/literal/literal.h"

typedef enum {
    LIKE_NOTHING,
    LIKE_MAYBE, // other numbers look so by chance; it counts only in a file that has frames
    LIKE_SURELY,
} likeness_level;

typedef enum {
    FORM_GOOD,
    FORM_DISGUISED, // whole, but for its header or an encoding
    FORM_HEADER,    // a command's first byte by itself
    FORM_HEAD,      // it ends before the code
    FORM_TEMPLATE,  // it has variables, or no Length yet
    FORM_OTHER,     // a damaged frame, or the start of a good one
} literal_form;

typedef struct {
    likeness_level level;
    literal_form form;
    otsc_direction direction;
    int missing; // bytes, by its Length
    // These are of FORM_OTHER, after one slip in the head, if it has one, is put right.
    bool closes;        // its last byte is its checksum, or was before Length changed
    bool ends_in_blank; // 00 or FF stands where the checksum belongs
    otsc_fit as_whole;  // how it fits the best dialect if its last byte is a checksum
    otsc_fit as_body;   // if that is data
    otsc_fit as_prefix; // if zeros follow, as many as Length calls for
} likeness;

// Cuts the literal where its first frame ends, if more follows.
void literal_cut(literal *self);

likeness likeness_of(const literal *self, const otsc_catalog *catalog);

// Adds the checksum to bytes that lack it, and returns their new size.
size_t seal_bytes(uint8_t *bytes, size_t size);

// The frame, if its code and data are all there and as long as Length says. Its checksum may be
// wrong, its monitor id a variable, and with `may_be_short` the checksum missing.
bool intact_frame(const literal *self, bool may_be_short, otsc_frame *frame);

#endif

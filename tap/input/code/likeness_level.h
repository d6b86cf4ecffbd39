// What the weighing of a literal comes to.
#ifndef OTSCOPE_INPUT_CODE_LIKENESS_LEVEL_H
#define OTSCOPE_INPUT_CODE_LIKENESS_LEVEL_H

#include "core/table/decoder.h"
#include "input/code/literal/literal.h"

typedef enum {
    LIKE_NOTHING,
    LIKE_MAYBE,  // other numbers look so by chance; it counts only in a file that has frames
    LIKE_LIKELY, // it counts also in a file that speaks of displays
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
    bool is_sicp; // and then only frames of SICP make it count
    int missing;  // bytes, by its Length
    // These are of FORM_OTHER, after one slip in the head, if it has one, is put right.
    bool closes;        // its last byte is its checksum, or was before Length changed
    bool ends_in_blank; // 00 or FF stands where the checksum belongs
    otsc_fit as_whole;  // how it fits the best dialect if its last byte is a checksum
    otsc_fit as_body;   // if that is data
    otsc_fit as_prefix; // if zeros follow, as many as Length calls for
} likeness;

// What may follow a frame in its literal: nothing, or CR and LF.
static inline bool is_only_line_ending(const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        if (bytes[i] != '\r' && bytes[i] != '\n') {
            return false;
        }
    }
    return size <= 2;
}

#endif

// A run of numbers between words, and which of them are a label or a remark.
#ifndef OTSCOPE_INPUT_TEXT_RUN_H
#define OTSCOPE_INPUT_TEXT_RUN_H

#include "core/frame/heuristic.h"
#include "input/text/tokens.h"

// `end` is a token too, so the gap after the last number can be read.
typedef struct {
    const token *first;
    const token *end;
} run;

static inline size_t run_count(run self) { return (size_t)(self.end - self.first); }

static inline run run_from(const token *first) {
    run numbers = {first, first};
    while (token_is_data(numbers.end)) {
        numbers.end++;
    }
    return numbers;
}

// Writes up to `capacity` bytes, and stops at a token that is none in this base. Returns how many
// it wrote; `stop` is that token, or NULL.
size_t run_bytes(run self, number_base base, uint8_t *out, size_t capacity, const token **stop);

// Each of these holds if it does in either base.
bool run_starts_frame(run self);
bool run_starts_with_header(run self);
bool run_ends_frame(run self);
otsc_sign run_sniff(run self);

typedef enum {
    SEAM_NONE,
    SEAM_CERTAIN, // punctuation sets the numbers off
    SEAM_LIKELY,  // only their width or a word beside them does
} seam;

// Where the bytes begin after a label's numbers, as in "Volume 50: A6 01". `goes_on` says that the
// run may continue a frame of the line before.
const token *run_after_label(run self, bool follows_word, bool goes_on, seam *found);
// Where the bytes end before a remark's numbers, as in "19 BC (2)".
const token *run_before_remark(run self, seam *found);

#endif

// Bytes as a source file writes them: a list of numbers or a string, and where each byte stands.
// All text here ends with a NUL.
#ifndef OTSCOPE_INPUT_CODE_LITERAL_H
#define OTSCOPE_INPUT_CODE_LITERAL_H

#include "core/frame/frame.h"

// Enough to see where the longest frame ends and the next begins.
enum { LITERAL_MAX = OTSC_FRAME_MAX + 2 * OTSC_FRAME_MIN };

typedef struct {
    const char *start; // with its cast, marker or backslash
    const char *end;
    const char *digits; // with the sign; NULL for a plain character or a variable
    uint8_t digit_count;
    uint8_t radix;
    bool is_variable;
    bool after_break; // it is on another line or in another string, and may not belong
} written_byte;

typedef enum {
    ENDS_CLOSED,  // by a bracket, a quote or the end of the line
    ENDS_IN_TEXT, // words follow: prose, or placeholders for more bytes
    ENDS_IN_CODE, // a variable or an expression adds more bytes
    ENDS_LATER,   // it is longer than LITERAL_MAX
} literal_ending;

typedef struct {
    size_t size;
    literal_ending ending;
    bool is_escaped;    // "\xA6\x01", and not a list of numbers
    bool has_odd_digit; // half a byte is left over at the end
    uint8_t bytes[LITERAL_MAX];
    written_byte written[LITERAL_MAX];
} literal;

// False if the literal is full.
static inline bool literal_add(literal *self, uint8_t byte, written_byte written) {
    if (self->size == LITERAL_MAX) {
        self->ending = ENDS_LATER;
        return false;
    }
    self->bytes[self->size] = byte;
    self->written[self->size++] = written;
    return true;
}

static inline bool literal_add_variable(literal *self, const char *start, const char *end) {
    return literal_add(self, 0, (written_byte){.start = start, .end = end, .is_variable = true});
}

// Variables at its end say only that it goes on.
static inline void literal_trim(literal *self, literal_ending ending) {
    while (self->size > 0 && self->written[self->size - 1].is_variable) {
        self->size--;
        self->ending = ending;
    }
}

static inline const char *literal_start(const literal *self) { return self->written[0].start; }
static inline const char *literal_end(const literal *self) {
    return self->written[self->size - 1].end;
}

#endif

// Tells at a glance which lines of a long log cannot hold bytes, so that they cost little.
#ifndef OTSCOPE_INPUT_TEXT_DEBUG_PROSE_H
#define OTSCOPE_INPUT_TEXT_DEBUG_PROSE_H

#include <stdbool.h>
#include <stdint.h>

enum { PROSE_SLOTS = 4096 };

// One byte may look like any number, or like a letter. The word before it gives it away.
// Start with all zero.
typedef struct {
    uint64_t leads_until[PROSE_SLOTS]; // by a word's hash: the last line on which bytes may follow
} prose_filter;

typedef enum {
    PROSE_NONE, // the line may hold bytes
    PROSE_UNTIMED,
    PROSE_TIMED,
} prose_kind;

prose_kind prose_kind_of(prose_filter *self, const char *line, uint64_t number);
// For a line that may hold bytes: until that line, those with the same word before them may too.
void prose_learn(prose_filter *self, const char *line, uint64_t number, uint64_t until);

#endif

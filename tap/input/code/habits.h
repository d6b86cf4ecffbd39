// What the code around the literals does with them, as far as its words show.
#ifndef OTSCOPE_INPUT_CODE_HABITS_H
#define OTSCOPE_INPUT_CODE_HABITS_H

#include "input/code/comments.h"

enum { PATCHED_NAME_BITS = 4096 };

typedef struct {
    const char *text;
    bool computes_checksum;
    bool stores_checksum; // into an element of an array
    bool speaks_of_displays;
    uint8_t patched_names[PATCHED_NAME_BITS / 8]; // by their hashes
} code_habits;

void habits_read(code_habits *self, comment_cursor comments);

// Whether the literal is given a name, and the code later stores into an element of that name.
bool is_patched_later(const code_habits *self, const char *start);
// Whether its line puts it on a port or a socket as it stands.
bool is_sent_as_written(const char *text, const char *start);
// Whether its line makes this number the first byte of something.
bool is_used_as_header(const char *text, const char *start);
// Whether its line asks us to pass over it.
bool is_marked_to_ignore(const char *text, const char *start);

#endif

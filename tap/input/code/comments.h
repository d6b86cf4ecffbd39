// Which parts of a source text are comments.
#ifndef OTSCOPE_INPUT_CODE_COMMENTS_H
#define OTSCOPE_INPUT_CODE_COMMENTS_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    TEXT_UNKNOWN, // as any file whose name does not tell
    TEXT_SOURCE,  // code or configuration
    TEXT_PROSE,
} text_kind;

// By the ending of a file's name, which may be NULL.
text_kind text_kind_of(const char *name);

// Moves forward through a text. A copy goes on from the same place.
typedef struct {
    const char *text;
    const char *start; // of the next comment, or the text's end
    const char *end;
    uint32_t marks;    // the kinds of comment that the language has
    uint32_t unclosed; // those of which no end is left in the text
    bool is_markdown;
    bool in_fence;
} comment_cursor;

comment_cursor comments_of(const char *name, const char *text);
// Moves to the next comment. False if there is none.
bool comments_next(comment_cursor *self);
// `at` must not lie before that of an earlier call.
bool is_in_comment(comment_cursor *self, const char *at);

#endif

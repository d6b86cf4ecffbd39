// A line of free text as numbers, strings of bytes, and words.
#ifndef OTSCOPE_INPUT_TEXT_TOKENS_H
#define OTSCOPE_INPUT_TEXT_TOKENS_H

#include "input/text/clock.h"

typedef enum {
    TOKEN_BARE,     // digits that may be hex or decimal: A6, 166, A601
    TOKEN_MARKED,   // hex that says so: 0xA6, $A6, A6h
    TOKEN_NEGATIVE, // a signed byte: -90
    TOKEN_STRING,   // "\xA6\x01"
    TOKEN_WORD,
    TOKEN_TIME, // a date or a time of day
} token_kind;

// The punctuation before a token.
enum {
    GAP_BLANK = 1 << 0,
    GAP_COMMA = 1 << 1,
    GAP_COLON = 1 << 2,
    GAP_EQUALS = 1 << 3,
    GAP_OPENS = 1 << 4,
    GAP_CLOSES = 1 << 5,
    GAP_RIGHT = 1 << 6, // '>'
    GAP_LEFT = 1 << 7,
    GAP_DASH = 1 << 8,
    GAP_OMITS = 1 << 9, // "..." or "??"
    GAP_OTHER = 1 << 10,
};

typedef struct {
    const char *text; // the digits, the word, or what stands between the quotes
    uint32_t length;
    uint16_t gap;
    uint8_t kind; // a token_kind
} token;

// Start with all zero. The token after the last has only its gap, and is a word.
typedef struct {
    token *tokens;
    size_t count;
    size_t capacity;
    bool in_comment; // one that began with /* on an earlier line
} token_list;

// With `colons_are_bytes`, "21:01:00" is no time of day.
void tokens_split(token_list *list, const char *line, bool colons_are_bytes);
void tokens_free(token_list *list);

static inline bool token_is_data(const token *self) { return self->kind < TOKEN_WORD; }

// Writes up to `capacity` of its bytes, with bare digits in that base. Returns how many it wrote,
// or TOKEN_UNREADABLE.
#define TOKEN_UNREADABLE SIZE_MAX
size_t token_bytes(const token *self, number_base base, uint8_t *out, size_t capacity);

#endif

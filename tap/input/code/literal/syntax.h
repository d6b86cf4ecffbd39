// What languages have in common between the bytes of a literal: space, joins and endings.
#ifndef OTSCOPE_INPUT_CODE_LITERAL_SYNTAX_H
#define OTSCOPE_INPUT_CODE_LITERAL_SYNTAX_H

#include "input/code/literal/literal.h"

// No search for the ends of a line goes further, since a minified file is one line.
enum { LINE_REACH = 200 };

static inline bool is_line_end(char c) { return c == '\n' || c == '\r' || c == '\0'; }
static inline bool is_quote(char c) { return c == '"' || c == '\'' || c == '`'; }

const char *line_start(const char *text, const char *at);
const char *line_end(const char *at);
// The last character before `at` that is not white space; NUL if there is none near.
char mark_before(const char *text, const char *at);

// Passes white space and the marks that continue a line. Sets `*broke` if a line ends in it.
const char *skip_space(const char *at, bool *broke);
const char *skip_space_and_comments(const char *at, bool *broke);

// Passes an expression, up to a comma or a bracket that closes around it.
const char *skip_expression(const char *at);

// `at` follows a string's closing quote. Returns the inside of the string that is joined to it, or
// NULL. `*through_variable` says that an expression stands between the two.
const char *joined_string(const char *at, bool *through_variable);
// The inside of the string that opens here, as with " or b'; or NULL.
const char *string_inside(const char *at);

// What the text after a literal's last byte says of more bytes.
literal_ending ending_at(const char *at);

#endif

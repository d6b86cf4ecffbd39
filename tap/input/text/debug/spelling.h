// How a log writes its bytes, and reading the bytes at one place of a line in that way.
#ifndef OTSCOPE_INPUT_TEXT_DEBUG_SPELLING_H
#define OTSCOPE_INPUT_TEXT_DEBUG_SPELLING_H

#include <stdbool.h>

#include "input/text/escapes.h"

// A longer line is left to the reader of free text.
enum { SPELLING_LINE_MAX = 16 * 1024, SEPARATOR_MAX = 6 };

typedef enum {
    SPELLED_PAIRS,     // A6 01, A601, 0xA6,0x01
    SPELLED_SHORT_HEX, // A6 1
    SPELLED_DECIMAL,   // 166, 1 or -90, 1
    SPELLED_AS_STRING, // printable bytes stand for themselves
} spelling_kind;

// What is zero is not known yet, and reading fills it in.
typedef struct {
    // Of a list.
    size_t group;                      // the bytes in each number, if there is a separator
    char marker[sizeof "0x"];          // before each number; "" for none
    char separator[SEPARATOR_MAX + 2]; // its marks, then a space if it has any
    bool packed;                       // all digits stand together
    bool figure_after;                 // a number follows that is no byte, such as their count
    // Of a string.
    char opener; // its quote or bracket, if it has one
    char closer; // what ends it, '\n' for the end of the line
    escape_style escapes;

    spelling_kind kind;
} spelling;

typedef enum {
    ENDS_CLEANLY,
    ENDS_AT_WORD,  // as a number in prose does
    ENDS_CUT,      // the log says that it left bytes out
    ENDS_IN_DOUBT, // more bytes seem to follow, in another form or after a slip
} bytes_ending;

typedef struct {
    spelling spelled;
    const char *start;
    const char *end;
    bytes_ending ending;
    bool has_escape;
    bool has_literal;
    bool has_letter; // one outside ASCII, which stands for a byte only in some code page
    size_t size;
    uint8_t *bytes; // the caller's, with room for SPELLING_LINE_MAX
} spelled_bytes;

// False if no bytes stand there in that spelling. `at` may be looked behind, down to `line`.
bool spelling_read(const spelling *how, const char *line, const char *at, spelled_bytes *out);

// Lists the spellings that bytes at this place could have. Returns how many.
enum { SPELLINGS_MAX = 8 };
size_t spellings_at(const char *line, const char *at, spelling out[SPELLINGS_MAX]);

// The value of the decimal number that stands alone here; else UINT64_MAX.
uint64_t spelling_figure(const char *at);
// The place after the list's separator, if that stands here; else NULL.
const char *spelling_after_separator(const spelling *how, const char *at);

#endif

// The words and numbers of one statement of a dialect file, the reader's memory, and its first
// error.
#ifndef OTSC_CORE_DIALECT_FILE_SCAN_H
#define OTSC_CORE_DIALECT_FILE_SCAN_H

#include "core/dialect_file/dialect_file.h"

// The most bytes in each kind of text.
enum {
    OTSC_LINE_MAX = 4000,
    OTSC_NAME_MAX = 31,
    OTSC_LABEL_MAX = 60,
    OTSC_SENTENCE_MAX = 600,
};

typedef struct {
    char *at; // what is left of the statement, which may be cut up in place
    unsigned line;
    bool failed;
    otsc_memory memory;
    otsc_dialect_error *error;
} otsc_scanner;

// Notes the cause, unless there is an earlier one, and returns false. The format is
// otsc_text_format's.
bool otsc_refuse(otsc_scanner *scan, const char *format, ...)
#ifdef __GNUC__
    __attribute__((format(printf, 2, 3)))
#endif
    ;
// Refuses with "expected WHAT, not 'the rest'".
bool otsc_expected(otsc_scanner *scan, const char *what);

// Where memory has run out these refuse, and give false or NULL.
bool otsc_has_room(otsc_scanner *scan, size_t size);
void *otsc_claim(otsc_scanner *scan, size_t size);
void *otsc_keep(otsc_scanner *scan, const void *bytes, size_t size);
// Refuses a text that is empty or too long, and then gives "". `what` is "a label" or the like.
const char *otsc_keep_text(otsc_scanner *scan, const char *text, size_t most, const char *what);
// The same for a name: its ASCII letters and digits in lower case, with `joint` between words.
const char *otsc_keep_name(otsc_scanner *scan, const char *text, char joint, const char *what);

// Each moves past what it finds and the spaces after it, or stays and returns false.
bool otsc_take_word(otsc_scanner *scan, const char *word); // in either case
bool otsc_take_char(otsc_scanner *scan, char c);
bool otsc_take_hex(otsc_scanner *scan, uint16_t *value); // "0D", "0x0D", "0Dh", "0602"
// "to", "-", ".." or "~"
bool otsc_take_to(otsc_scanner *scan);
// Takes what stands before the first `stop`, or all, without its outer spaces.
char *otsc_take_until(otsc_scanner *scan, char stop);

// Each takes what it asks for, or refuses.
bool otsc_need_number(otsc_scanner *scan, int32_t least, int32_t most, int32_t *number);
bool otsc_need_byte(otsc_scanner *scan, uint8_t *byte);
bool otsc_need_end(otsc_scanner *scan);
// One of `count` names, of which some may be NULL.
bool otsc_need_one_of(otsc_scanner *scan, const char *const *names, size_t count, size_t *index);

// The length of `word` if the text begins with it, in either case and as a whole word; else 0.
size_t otsc_word_length(const char *text, const char *word);

static inline bool otsc_is_digit(char c) { return c >= '0' && c <= '9'; }

static inline bool otsc_is_alphanumeric(char c) {
    return otsc_is_digit(c) || (otsc_lower(c) >= 'a' && otsc_lower(c) <= 'z');
}

#endif

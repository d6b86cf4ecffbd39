// Reads the tester's text files: one statement a line, a keyword and its words, and # comments.
#ifndef OTSCOPE_DEVICE_STATEMENTS_H
#define OTSCOPE_DEVICE_STATEMENTS_H

#include "port/message.h"

#include <stddef.h>
#include <stdint.h>

enum { STATEMENTS_BYTES_MAX = 16 << 20 };

typedef struct {
    const char *name; // of the file
    char *text;       // all of it, as UTF-8
    char *rest;       // of the file
    char *words;      // the rest of the statement
    size_t line;
    port_error error; // names the file, the line and the cause
} statements;

// Either way the caller closes it. The name must outlive it.
bool statements_open(statements *self, const char *path);
bool statements_of_bytes(statements *self, const char *name, const uint8_t *bytes, size_t size);
void statements_close(statements *self);

// The next statement's keyword, in lower case; NULL at the end of the file.
const char *statements_next(statements *self);
// The statement's next word, or NULL.
const char *statements_word(statements *self);
// All that is left of the statement.
const char *statements_rest(statements *self);

// These return false after noting an error.
bool statements_fail(statements *self, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
bool statements_number(statements *self, const char *what, uint64_t least, uint64_t most,
                       uint64_t *number);
// The next word's index among the names, which end with NULL.
bool statements_name(statements *self, const char *what, const char *(*name_at)(size_t index),
                     size_t *index);
bool statements_end_of_line(statements *self);
// Finds "otscope-fuzz FORMAT VERSION". It passes over a title or a mail's greeting before it, but
// not over a line that `is_keyword`.
bool statements_heading(statements *self, const char *format, unsigned newest,
                        bool (*is_keyword)(const char *word));

#endif

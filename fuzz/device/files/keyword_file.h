// Reads the tester's text files: one statement a line, a keyword and its words, and # comments.
#ifndef OTSCOPE_DEVICE_FILES_KEYWORD_FILE_H
#define OTSCOPE_DEVICE_FILES_KEYWORD_FILE_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

enum { KEYWORD_FILE_BYTES_MAX = 16 << 20 };

typedef struct {
    const char *name; // of the file
    char *text;       // all of it, as UTF-8
    char *rest;       // of the file
    char *words;      // the rest of the statement
    size_t line;
    port_error error; // names the file, the line and the cause
} keyword_file;

// Either way the caller closes it. The name must outlive it.
bool keyword_file_open(keyword_file *self, const char *path);
bool keyword_file_of_bytes(keyword_file *self, const char *name, const uint8_t *bytes, size_t size);
void keyword_file_close(keyword_file *self);

// The next statement's keyword, in lower case; NULL at the end of the file.
const char *keyword_file_next(keyword_file *self);
// The statement's next word, or NULL.
char *keyword_file_word(keyword_file *self);
// All that is left of the statement.
const char *keyword_file_rest(keyword_file *self);

// These return false after noting an error.
bool keyword_file_fail(keyword_file *self, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
bool keyword_file_number(keyword_file *self, const char *what, uint64_t least, uint64_t most,
                         uint64_t *number);
// The next word's index among the names, which end with NULL.
bool keyword_file_name(keyword_file *self, const char *what, const char *(*name_at)(size_t index),
                       size_t *index);
bool keyword_file_end_of_line(keyword_file *self);
// Finds "otscope-fuzz FORMAT VERSION". It passes over a title or a mail's greeting before it, but
// not over a line that `is_keyword`.
bool keyword_file_heading(keyword_file *self, const char *format, unsigned newest,
                          bool (*is_keyword)(const char *word));

#endif

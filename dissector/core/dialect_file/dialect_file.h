// Dialect files, whose syntax is in docs/dialects.md: reading one into a catalog, and writing one
// out.
#ifndef OTSC_CORE_DIALECT_FILE_DIALECT_FILE_H
#define OTSC_CORE_DIALECT_FILE_DIALECT_FILE_H

#include "core/table/catalog.h"

enum {
    OTSC_DIALECT_FORMAT = 1, // the newest version of the syntax
    OTSC_DIALECT_FILE_MAX = 256 * 1024,
    OTSC_DIALECT_MEMORY = 16 * 1024 * 1024, // for all of a user's files; most stays untouched
};

// Memory of the caller's, aligned as malloc does it. A file's tables are taken from its front.
typedef struct {
    unsigned char *next;
    size_t left;
} otsc_memory;

typedef struct {
    const char *path; // NULL for a built-in dialect
    const uint8_t *bytes;
    size_t size;
} otsc_dialect_file;

typedef struct {
    unsigned line;
    bool lacks_parent; // it extends a dialect that is not loaded, so it may be worth a later try
    char cause[320];   // printable UTF-8
} otsc_dialect_error;

// Checks the file and adds its dialect to the catalog, which then points into `memory` and not
// into `file`. A user's file that is loaded already adds nothing. After an error the catalog and
// `memory` are as they were.
bool otsc_dialect_read(otsc_catalog *catalog, otsc_memory *memory, const otsc_dialect_file *file,
                       otsc_dialect_error *error);

typedef void otsc_dialect_complaint(void *context, const char *path,
                                    const otsc_dialect_error *error);

// Reads a user's files in their order, but each after the one that it extends, and complains of
// each that fails. Returns whether none did. It reorders `files`.
bool otsc_dialect_read_all(otsc_catalog *catalog, otsc_memory *memory, otsc_dialect_file *files,
                           size_t count, otsc_dialect_complaint *complain, void *context);

// Whether a file of this name in the user's folder is to be read.
bool otsc_is_dialect_file_name(const char *name);

typedef void otsc_text_sink(void *context, const char *chars, size_t size);

// The dialect's file, with what it inherits written out, so that it stands alone.
void otsc_dialect_export(const otsc_dialect *dialect, otsc_text_sink *put, void *context);

#endif

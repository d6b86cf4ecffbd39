// What the user and the calling program tell a reader of files or interfaces.
#ifndef OTSCOPE_INPUT_OPTIONS_H
#define OTSCOPE_INPUT_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/table/catalog.h"

// Holds any message of this library, with its NUL.
enum { INPUT_MESSAGE_MAX = 1024 };

// How bare numbers such as "21 01" are read (--base). With AUTO the checksum decides.
typedef enum { NUMBER_BASE_AUTO, NUMBER_BASE_HEX, NUMBER_BASE_DECIMAL } number_base;

typedef enum {
    INPUT_NOTICE, // worth knowing; the exit status stays 0
    INPUT_ERROR,  // something could not be read; the exit status is 2
} input_severity;

// The values of --input, "auto" first; NULL past the last.
const char *input_format_name(size_t index);

// All zero is the default. What it points to must outlive the reader.
typedef struct {
    const uint16_t *ports; // --port: every byte on these is shown
    size_t port_count;
    const char *format; // --input: one of input_format_name(), or NULL to detect it
    number_base base;
    // To know frames in source files and lists by; with NULL, every text is read as a log.
    const otsc_catalog *catalog;

    // Each hook may be NULL.

    // One line of printable UTF-8 with no newline, which begins with its place: "a.log:12: ...".
    void (*report)(void *context, input_severity severity, const char *message);
    // A pipe or terminal has nothing to read just now: the time to flush. The hook may return at
    // once, and the reader then blocks; or it may do other work until `fd` is readable. It is
    // called again after a signal interrupts the wait. Returning false stops the reading, which
    // is no error. It must not call into the reader, but for input_progress and input_statistics.
    bool (*before_wait)(void *context, int fd);
    void *context;
} input_options;

#endif

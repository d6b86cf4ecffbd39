// A dialect's table, written out for people and for scripts.
#ifndef OTSCOPE_CLI_REFERENCE_H
#define OTSCOPE_CLI_REFERENCE_H

#include "base/writer.h"
#include "core/table/encoder.h"

// One way of writing the rows.
typedef struct {
    void (*begin)(writer *out);                                        // may be NULL
    void (*dialect)(writer *out, const otsc_dialect *, bool is_first); // may be NULL
    void (*row)(writer *out, const otsc_dialect *, const otsc_command *row);
} reference_format;

extern const reference_format REFERENCE_TEXT;
extern const reference_format REFERENCE_JSON;
extern const reference_format REFERENCE_CSV;

// Each fills the buffer and returns it.
typedef char reference_buffer[OTSC_TEXT_MAX];
// "set input-source SOURCE [TAG]"
const char *reference_usage(reference_buffer buffer, const otsc_command *row);
// "off, on"
const char *reference_values(reference_buffer buffer, const otsc_field *field);

const char *reference_kind(const otsc_field *field);
// Whether `min` and `max` apply.
bool reference_has_range(const otsc_field *field);

#endif

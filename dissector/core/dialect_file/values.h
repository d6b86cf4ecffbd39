// What may stand in a field: the text after the colon of 'byte' or 'values', and what follows it.
#ifndef OTSC_CORE_DIALECT_FILE_VALUES_H
#define OTSC_CORE_DIALECT_FILE_VALUES_H

#include "core/dialect_file/scan.h"
#include "core/table/field.h"

enum { OTSC_CHOICES_MAX = 256 };

// One 'values' statement: a field with no place yet.
typedef struct otsc_named_values {
    const struct otsc_named_values *earlier;
    const char *name;
    otsc_field field;
    bool has_default;
} otsc_named_values;

// A field while its statements are being read.
typedef struct {
    otsc_field field;
    const otsc_named_values *known;
    const char *default_word; // read last, since values may follow it
    const char *preferred;    // the default, if none is given and the field has such a value
    unsigned default_line;
    bool has_default;
    bool has_range;
    size_t choice_count; // while it is 0, `field.choices` may be those of a named list
    otsc_choice choices[OTSC_CHOICES_MAX + 1];
} otsc_field_draft;

// `place` has the field's offset, width and mask, and its label if it has one.
void otsc_begin_field(otsc_field_draft *draft, const otsc_field *place,
                      const otsc_named_values *known);
// "0 to 100 %, FF Keep": the rest of the statement.
bool otsc_read_values(otsc_scanner *scan, otsc_field_draft *draft);
// Whether the statement is one such as 'default', which is then read or refused.
bool otsc_read_field_detail(otsc_scanner *scan, otsc_field_draft *draft);
// Checks `draft->field` and completes it.
bool otsc_finish_field(otsc_scanner *scan, otsc_field_draft *draft);

const otsc_named_values *otsc_find_values(const otsc_named_values *known, const char *name);

#endif

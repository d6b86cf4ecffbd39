// The value of one field, from what a person typed.
#ifndef OTSC_CORE_TABLE_TYPED_VALUE_H
#define OTSC_CORE_TABLE_TYPED_VALUE_H

#include "core/table/field.h"

// False if the word is not a valid value of the field.
bool otsc_parse_value(const otsc_field *field, const char *word, uint16_t *value);
// For a field of the kind OTSC_FIELD_TEXT: makes the word the rest of the frame's data. Text that
// is shorter than its field is filled up with spaces. False if it is no data of this layout.
bool otsc_parse_text(const otsc_layout *layout, const otsc_field *field, const char *word,
                     otsc_frame *frame);

#endif

// The value of one field, from what a person typed.
#ifndef OTSC_CORE_TABLE_TYPED_VALUE_H
#define OTSC_CORE_TABLE_TYPED_VALUE_H

#include "core/table/field.h"

// False if the word is not a valid value of the field.
bool otsc_parse_value(const otsc_field *field, const char *word, uint16_t *value);

#endif

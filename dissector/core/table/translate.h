// Says a command of one dialect in another, by the names of its row, fields and values.
#ifndef OTSC_CORE_TABLE_TRANSLATE_H
#define OTSC_CORE_TABLE_TRANSLATE_H

#include "core/table/decoder.h"

// False unless some pair of dialects gives a frame, and all the pairs that do give the same.
bool otsc_translate(const otsc_catalog *catalog, const otsc_frame *command, otsc_dialect_set from,
                    otsc_dialect_set to, otsc_frame *out);

#endif

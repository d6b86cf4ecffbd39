// Says a command of one dialect in another, by the names of its row, fields and values.
#ifndef OTSC_CORE_TABLE_TRANSLATE_H
#define OTSC_CORE_TABLE_TRANSLATE_H

#include "core/table/decoder.h"

enum { OTSC_TRANSLATIONS_MAX = 8 };

typedef struct {
    size_t count;
    struct {
        otsc_frame frame;
        otsc_dialect_set dialects; // of those translated to
    } items[OTSC_TRANSLATIONS_MAX];
    // There is one, and it does the command's job whichever of the dialects each side speaks.
    // Otherwise they are parts of that job, or alternatives.
    bool is_exact;
} otsc_translations;

void otsc_translate(const otsc_catalog *catalog, const otsc_frame *command, otsc_dialect_set from,
                    otsc_dialect_set to, otsc_translations *out);

// The row of `to` that has this command's one value among others, or NULL. `field` gets that value.
const otsc_command *otsc_packing_row(const otsc_dialect *to, const otsc_command *command,
                                     const otsc_field **field);

#endif

// The data of a Get, a Set or a report, while its statements are being read.
#ifndef OTSC_CORE_DIALECT_FILE_LAYOUT_H
#define OTSC_CORE_DIALECT_FILE_LAYOUT_H

#include "core/dialect_file/scan.h"

typedef struct {
    const char *name; // "the Set"
    otsc_layout layout;
    bool has_item;
    bool ends_open; // with text of any length
    unsigned size_line;
    unsigned phrase_line;
    unsigned rule_line;
    const char *rule_keys[OTSC_RULE_FIELDS];
    otsc_field fields[OTSC_FIELDS_MAX];
} otsc_layout_draft;

void otsc_begin_layout(otsc_layout_draft *draft, const char *name);
bool otsc_add_field(otsc_scanner *scan, otsc_layout_draft *draft, const otsc_field *field);

// Each reads the rest of its statement, and leaves the text as it was.
bool otsc_read_size(otsc_scanner *scan, otsc_layout_draft *draft);
bool otsc_read_phrase(otsc_scanner *scan, otsc_layout_draft *draft);
bool otsc_read_rule(otsc_scanner *scan, otsc_layout_draft *draft);

// Checks the layout as a whole, and keeps it. NULL after an error.
const otsc_layout *otsc_finish_layout(otsc_scanner *scan, otsc_layout_draft *draft);

#endif

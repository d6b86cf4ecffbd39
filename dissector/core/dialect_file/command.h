// A 'command' or 'values' block of a dialect file, while its statements are being read.
#ifndef OTSC_CORE_DIALECT_FILE_COMMAND_H
#define OTSC_CORE_DIALECT_FILE_COMMAND_H

#include "core/dialect_file/layout.h"
#include "core/dialect_file/values.h"

typedef enum { OTSC_OF_GET, OTSC_OF_SET, OTSC_OF_REPORT, OTSC_LAYOUTS } otsc_layout_owner;

typedef struct {
    otsc_command get; // its op is OTSC_NO_OP while it has no code, and so is the Set's
    otsc_command set;
    const otsc_named_values *known;
    unsigned field_line;   // 0 while no field is open
    unsigned field_owners; // a bit for each otsc_layout_owner
    uint8_t field_span;    // in bytes
    otsc_layout_draft layouts[OTSC_LAYOUTS];
    otsc_field_draft field;
} otsc_command_draft;

// Reads the rest of a 'command' statement.
bool otsc_begin_command(otsc_scanner *scan, otsc_command_draft *draft,
                        const otsc_named_values *known);
bool otsc_read_command_statement(otsc_scanner *scan, otsc_command_draft *draft);
// Checks `draft->get` and `draft->set`, and completes them.
bool otsc_finish_command(otsc_scanner *scan, otsc_command_draft *draft);

// Whether the statement is more values for the last field, or a detail of it; it is then read or
// refused.
bool otsc_continue_field(otsc_scanner *scan, otsc_field_draft *field);

#endif

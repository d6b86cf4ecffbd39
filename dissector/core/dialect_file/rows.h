// The rows of a dialect while its file is being read, and the checks that span several of them.
#ifndef OTSC_CORE_DIALECT_FILE_ROWS_H
#define OTSC_CORE_DIALECT_FILE_ROWS_H

#include "core/dialect_file/scan.h"

typedef struct {
    otsc_dialect *dialect;
    size_t count;
    otsc_command rows[OTSC_ROWS_MAX];
} otsc_row_list;

// Takes out the inherited command of that name. Returns whether there was one.
bool otsc_remove_inherited(otsc_row_list *list, const char *name);
// A command's Get and Set, of which one may have no op. They replace an inherited command.
bool otsc_add_command(otsc_scanner *scan, otsc_row_list *list, const otsc_command *get,
                      const otsc_command *set);
// Checks the rows against each other and the catalog, and gives them to the dialect.
bool otsc_finish_rows(otsc_scanner *scan, otsc_row_list *list, const otsc_catalog *catalog);

#endif

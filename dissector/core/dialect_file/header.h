// The lines of a dialect file that speak of the whole dialect.
#ifndef OTSC_CORE_DIALECT_FILE_HEADER_H
#define OTSC_CORE_DIALECT_FILE_HEADER_H

#include "core/dialect_file/keywords.h"
#include "core/dialect_file/rows.h"

// Reads what follows the keyword. `seen` has a bit for each keyword of the lines before.
bool otsc_read_header_line(otsc_scanner *scan, otsc_row_list *list, const otsc_catalog *catalog,
                           otsc_keyword keyword, unsigned seen);

// The 'framing' and 'status' lines that give the dialect's.
void otsc_text_inherited_header(otsc_text *text, const otsc_dialect *dialect);

#endif

// The dialects that are built in: the .dialect files of this folder, which CMakeLists.txt lists.
#ifndef OTSC_DIALECTS_DIALECTS_H
#define OTSC_DIALECTS_DIALECTS_H

#include "core/dialect_file/dialect_file.h"

// Ends with a file of no bytes.
extern const otsc_dialect_file otsc_built_in_files[];

// Fills a catalog with all of them, in the catalog's own memory. The first is iiyama.
void otsc_load_dialects(otsc_catalog *catalog);

#endif

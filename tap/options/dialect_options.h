// The options that name and load dialects, and the catalog that a program works with.
#ifndef OTSCOPE_OPTIONS_DIALECT_OPTIONS_H
#define OTSCOPE_OPTIONS_DIALECT_OPTIONS_H

#include "core/table/catalog.h"
#include "options/options.h"

extern const option OPTION_DIALECT; // it brings --dialect-file along
extern const option OPTION_DIALECT_FILE;

// The built-in dialects and, in a subcommand that has --dialect-file, the user's own.
const otsc_catalog *shared_catalog(void);
// Adds those of the user's folder and of --dialect-file, once. It complains of each that fails.
bool load_user_dialects(const arguments *given);
// For the choices of an option; NULL past the last.
const char *dialect_name_at(size_t index);
// Adds the path of the folder of the user's dialects, which need not exist.
bool user_dialect_folder(otsc_text *path);

// The one that --dialect names; 0 for auto.
otsc_dialect_set chosen_dialect(const arguments *given);
// Those that --dialect-file has loaded.
otsc_dialect_set dialects_from_files(const arguments *given);

#endif

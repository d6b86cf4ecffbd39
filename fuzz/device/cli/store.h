// Files that a campaign writes as it goes. Each is whole at every moment.
#ifndef OTSCOPE_DEVICE_CLI_STORE_H
#define OTSCOPE_DEVICE_CLI_STORE_H

#include "device/files/journal.h"

// Each complains if it returns false.

// The first call takes a name in the folder that no file has, and later ones rewrite that file.
bool store_case(const char *folder, const otsc_catalog *catalog, defect *found);
bool store_progress(const char *path, const plan *cases, const results *done);
// Leaves `name` empty and `done` as it is if the file is missing or empty.
bool load_progress(const char *path, const otsc_catalog *catalog, char name[CAMPAIGN_NAME_MAX],
                   results *done);

#endif

// The user's own dialect files, from the same folder as the programs take them.
#ifndef OTSC_WIRESHARK_USER_DIALECTS_H
#define OTSC_WIRESHARK_USER_DIALECTS_H

#include "core/table/catalog.h"

// Reports each file that fails, and goes on without it. Call it before the fields are registered.
void user_dialects_load(otsc_catalog *catalog);

#endif

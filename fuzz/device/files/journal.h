// A campaign's progress as text, from which it can be resumed.
#ifndef OTSCOPE_DEVICE_FILES_JOURNAL_H
#define OTSCOPE_DEVICE_FILES_JOURNAL_H

#include "device/files/casefile.h"
#include "device/run/campaign.h"

enum { JOURNAL_VERSION = 2, CAMPAIGN_NAME_MAX = 512 };

// All that decides what each case sends: "seed 1 monitor 1 dialect qx families valid checksum".
void campaign_name(const plan *cases, char name[CAMPAIGN_NAME_MAX]);

void journal_write(writer *out, const plan *cases, const results *done);
// `done` starts empty, and either way the caller frees it.
bool journal_read(keyword_file *in, const otsc_catalog *catalog, char name[CAMPAIGN_NAME_MAX],
                  results *done);

#endif

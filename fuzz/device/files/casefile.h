// Saved cases as text (docs/testing-displays.md has the format).
#ifndef OTSCOPE_DEVICE_FILES_CASEFILE_H
#define OTSCOPE_DEVICE_FILES_CASEFILE_H

#include "base/writer.h"
#include "device/files/keyword_file.h"
#include "device/judge/defect.h"

enum { CASEFILE_VERSION = 2 };

// One line a write, pause, reconnect or check, each after `indent`.
void write_steps(writer *out, const script *steps, const char *indent);
void casefile_write(writer *out, const otsc_catalog *catalog, const defect *found);

// Reads one case, up to its "end". Either way the caller frees `found`. If `lines` is not NULL it
// gets the line of each step, and the caller frees that too.
bool casefile_read_one(keyword_file *in, const otsc_catalog *catalog, defect *found,
                       size_t **lines);
// The same for a file that must hold nothing more.
bool casefile_read(keyword_file *in, const otsc_catalog *catalog, defect *found, size_t **lines);

#endif

// A serial line to look at without hardware: a scripted controller talks to simulated displays,
// and each side's bytes come out of a pty, as they would from the two adapters of a passive tap.
#ifndef OTSCOPE_SIM_DEMO_DEMO_H
#define OTSCOPE_SIM_DEMO_DEMO_H

#include "core/base/chunk.h"
#include "core/table/catalog.h"

typedef struct demo demo;

// Makes the ptys and a thread that takes no signals. The story begins once both ptys have been
// opened, and repeats until demo_stop. NULL, with the cause in `why`, on failure.
demo *demo_start(const otsc_catalog *catalog, otsc_text *why);

// The device to tap, like any serial port: lane 0 carries the commands and lane 1 the replies.
const char *demo_device(const demo *self, size_t lane);

void demo_stop(demo *self);

#endif

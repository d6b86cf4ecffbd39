// A serial line to look at without hardware: a scripted controller talks to simulated displays,
// and each side's bytes come out of a pty, as they would from the two adapters of a passive tap.
#ifndef OTSCOPE_SIM_DEMO_DEMO_H
#define OTSCOPE_SIM_DEMO_DEMO_H

#include "core/table/catalog.h"
#include "live/serial_tap.h"

// Makes the ptys and a thread, and taps them. The story repeats until serial_tap_close.
// NULL on failure.
serial_tap *demo_open(const otsc_catalog *catalog, chunk_sink sink, port_error *error);

#endif

// What a simulator is made from, and its limits.
#ifndef OTSCOPE_SIM_CONFIG_H
#define OTSCOPE_SIM_CONFIG_H

#include "core/base/chunk.h"
#include "core/table/catalog.h"
#include "sim/faults.h"

struct sim_firmware;

typedef struct {
    const otsc_catalog *catalog; // must outlive the simulator
    size_t dialect;              // its index in the catalog
    const uint8_t *monitors;     // the ids on the line; with none, one display of id 1
    size_t monitor_count;
    uint64_t seed;
    sim_faults faults;                   // all zero is none
    const struct sim_firmware *firmware; // NULL for a working one
    const void *firmware_settings;       // for its hooks
    bool plain_status; // a status never carries the Set's code, though the dialect allows it
} sim_config;

typedef struct sim sim;           // the displays, whose settings outlast any line
typedef struct sim_line sim_line; // a serial line or a connection to them

enum {
    SIM_WRITE_MAX = 256,    // the most that one sim_transmit gives
    SIM_BACKLOG_MAX = 4096, // writes that wait on a line; further replies are lost
    SIM_SETTLE_MS = 20,     // after this silence a damaged frame gets its answer
    SIM_RESYNC_MS = 400,    // after this silence an unfinished frame is forgotten
};

#endif

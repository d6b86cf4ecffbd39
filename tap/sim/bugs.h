// Firmware bugs to plant in the simulator, for otscope-fuzz and other testers to find: NAME[=MS].
#ifndef OTSCOPE_SIM_BUGS_H
#define OTSCOPE_SIM_BUGS_H

#include "sim/sim.h"

typedef enum {
    BUG_HANGS_ON_OVERSIZE,
    BUG_HANGS_ON_ZERO_LENGTH,
    BUG_HANGS_ON_RECONNECT,
    BUG_LEAKS_ON_CHECKSUM,
    BUG_RESTARTS_ON_EMPTY_PAYLOAD,
    BUG_RESTARTS_ON_LONG_PAYLOAD,
    BUG_NEVER_RESYNCS,
    BUG_IGNORES_CHECKSUM,
    BUG_IGNORES_LENGTH,
    BUG_IGNORES_RANGE,
    BUG_ANSWERS_ANY_ID,
    BUG_GARBLES_BACK_TO_BACK,
    BUG_DROPS_SPLIT_FRAMES,
    BUG_CORRUPTS_ON_OVERSIZE,
    BUG_CORRUPTS_ON_CHECKSUM,
    SIM_BUG_COUNT,
} sim_bug;

// All zero is none.
typedef struct {
    bool planted[SIM_BUG_COUNT];
    uint32_t ms[SIM_BUG_COUNT]; // how long the outage lasts; 0 is for ever
} sim_bugs;

const sim_misbehaviour *sim_bug_about(sim_bug bug);

// Adds one bug: "hangs-on-oversize=300".
bool sim_bugs_parse(sim_bugs *bugs, const char *text, port_error *error);

// Gives the configuration a firmware with the bugs, which must outlive the simulator.
void sim_bugs_plant(const sim_bugs *bugs, sim_config *config);

#endif

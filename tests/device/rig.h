// A tester wired to a simulator on a virtual clock: real time-outs, but no waiting and no chance.
#ifndef OTSCOPE_TESTS_DEVICE_RIG_H
#define OTSCOPE_TESTS_DEVICE_RIG_H

#include "device/run/campaign.h"
#include "sim/bugs.h"
#include "sim/firmware.h"

typedef struct rig rig;

// All zero is a sound iiyama display of id 1 on TCP.
typedef struct {
    const char *dialect;
    const char *bug;
    const char *fault;
    const sim_firmware *firmware;
    allowances allowed;
    uint8_t monitor;
    uint8_t neighbour; // a second id on the line
    bool serial;
    bool is_named;       // as with --dialect
    bool compares_often; // as by default, which costs twenty times the Gets
    bool power_switch;   // there is a restart command
    void (*before_baseline)(rig *self);
} rig_settings;

struct rig {
    sim_config config;
    sim_bugs bugs;
    uint8_t monitors[2];
    sim *displays;
    sim_line *line;
    bool connected;
    bool is_ignored;
    uint64_t compare_every;
    bool serial;
    int64_t now;
    int64_t byte_ns;
    size_t power_cycles;
    size_t writes_to_lose; // the connection breaks, unseen, once this has counted down to 0
    script arrived;        // every byte that reached the display
    session *analysis;
    tester *display;
    plan cases;
    results done;
};

const otsc_catalog *rig_catalog(void);
// "A6 01 | pause 5 | reconnect | check | 19"
script script_of(const char *text);

// With the baseline taken and the settings saved.
rig *rig_new(rig_settings settings);
trial_end rig_run(rig *self, uint64_t seed, uint64_t cases, size_t defects_max);
outcome rig_try(rig *self, const char *steps);
// Asserts that no frame could be read, in all that arrived, that was not allowed.
void rig_free(rig *self);

#endif

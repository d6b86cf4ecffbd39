// An analyzer that listens to a conversation with simulated displays.
#ifndef OTSCOPE_FUZZ_ADVICE_RIG_H
#define OTSCOPE_FUZZ_ADVICE_RIG_H

#include "core/track/analyzer.h"
#include "sim/sim.h"

enum { RIG_DISPLAYS_MAX = 8 };

typedef struct {
    otsc_analyzer analyzer;
    otsc_address address;
    otsc_link link;
    otsc_display displays[RIG_DISPLAYS_MAX];
    size_t display_count;
    sim *simulator;
    sim_line *line;
    int64_t now;
    // These gather until rig_forget.
    otsc_finding_set findings;
    otsc_advice advice; // the one that goes furthest
    char story[4 * OTSC_TEXT_MAX];
    otsc_text told; // each record's bytes and findings
} rig;

// One rig at a time: it is large, and kept for the next.
rig *rig_start(const sim_config *config);
void rig_finish(rig *self);
void rig_forget(rig *self);

void rig_wait(rig *self, int64_t span_ms);
// The analyzer sees these bytes on the lane, 30 ms from now.
void rig_show(rig *self, uint8_t lane, const uint8_t *bytes, size_t size);
void rig_show_frame(rig *self, const otsc_frame *frame);
// What the simulator answers, unseen by the analyzer. Its kind is OTSC_NO_DIRECTION if nothing.
otsc_frame rig_ask(rig *self, const otsc_frame *command);
// The command and its answer, both seen.
otsc_frame rig_exchange(rig *self, const otsc_frame *command);

#endif

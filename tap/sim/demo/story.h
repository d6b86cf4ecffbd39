// What the demo's controller does, step by step, and the displays that it talks to.
#ifndef OTSCOPE_SIM_DEMO_STORY_H
#define OTSCOPE_SIM_DEMO_STORY_H

#include "core/base/chunk.h"
#include "core/table/catalog.h"
#include "sim/faults.h"

enum { STORY_DISPLAYS = 2, STORY_BYTES_MAX = 3 * OTSC_FRAME_MAX };

typedef struct {
    uint8_t monitor;
    const char *dialect;
    const char *faults; // as for `otscope sim --fault`
} story_display;

extern const story_display STORY_CAST[STORY_DISPLAYS];

typedef struct {
    uint8_t bytes[STORY_BYTES_MAX];
    size_t size;
    int64_t pause_ns; // before it is sent, once the step before is over
} story_step;

// The story has no end: after its opening, the rest repeats. False, with the cause in `why`, if
// the catalog lacks one of its commands.
bool story_step_at(const otsc_catalog *catalog, size_t index, story_step *step, otsc_text *why);
// The number of steps before any comes a second time.
size_t story_length(void);

#endif

// Confirms, shrinks and records a failure. Private to the campaign.
#ifndef OTSCOPE_DEVICE_RUN_INVESTIGATE_H
#define OTSCOPE_DEVICE_RUN_INVESTIGATE_H

#include "device/run/results.h"

typedef struct {
    tester *display;
    const campaign_settings *settings;
    results *done;
    trial_end end;
    uint64_t calm_since; // the first case after the last outage
    defect *subject;     // being confirmed or shrunk
    size_t trials_left;
    bool builds_up; // the subject needs more than one case
    bool fresh; // the last trial ended in an outage or a change, so the display has started afresh
    uint64_t uncompared; // the first case since the settings were last read
    int64_t compared_at;
    bool has_told_of_unsafe;
} campaign;

void campaign_tell_step(const campaign *self, const char *doing, const script *steps);
bool campaign_skips(const campaign *self, family origin);
// The cases from `first` up to `end` that send no Set that is hard to undo, each with its check.
script campaign_cases(const campaign *self, uint64_t first, uint64_t end);

// The caller frees it, or has it recorded.
defect investigate_begin(const campaign *self, const finished_case *failed);
// Whether the steps fail as the defect did. It then has the new outcome.
bool investigate_try(campaign *self, defect *found, const script *steps);
// Saves it, and then repeats and shrinks it. Afterwards `unconfirmed` tells what came of that.
void investigate(campaign *self, defect *found);
// The defect of the same kind and cause among the results, or NULL.
defect *investigate_known(const campaign *self, const defect *found);
// These take it over.
void investigate_record(campaign *self, defect *found);
void investigate_drop(const campaign *self, defect *found);

#endif

// What a campaign is asked to do, and what it has done.
#ifndef OTSCOPE_DEVICE_RUN_RESULTS_H
#define OTSCOPE_DEVICE_RUN_RESULTS_H

#include "device/judge/defect.h"
#include "device/run/trial.h"

enum {
    CONFIRM_REPEATS = 3,     // of a case that does not fail again at once
    OUTAGE_REPEATS = 32,     // the same after an outage, which may take that many to build up
    HISTORY_CASES_MAX = 128, // cases that are run again with a failure that needs them
    FAMILY_OUTAGES_MAX = 3,  // after these, a family's further cases are skipped
};

typedef struct {
    uint64_t run;
    uint64_t failed;
    uint64_t skipped;
    uint64_t outages;
} family_tally;

typedef struct {
    uint64_t count;
    uint64_t first_case;
} remark_tally;

// All that a campaign has done, and all that it needs to go on.
typedef struct {
    uint64_t next; // the number of the next case
    family_tally families[FAMILY_COUNT];
    remark_tally remarks[REMARK_COUNT];
    defect *defects;
    size_t defect_count;
} results;

defect *results_add(results *self, const defect *found);
family_tally results_total(const results *self);
size_t results_confirmed(const results *self);
void results_free(results *self);

typedef struct {
    uint64_t number;
    family origin;
    const script *steps;
    const outcome *result; // NULL if it was skipped
} finished_case;

// Each may be NULL.
typedef struct {
    // A defect as soon as it is seen, so that it can be saved, and again with `final` once it is
    // confirmed and shrunk.
    void (*on_defect)(void *context, defect *found, bool final);
    // What was first shown of it proved to be a known defect.
    void (*on_repeat)(void *context, defect *repeat);
    void (*on_case)(void *context, const finished_case *done);
    // Before each trial. `doing` is "confirming" or "shrinking", or NULL for the case itself.
    void (*on_step)(void *context, const char *doing, size_t size);
    void *context;
} campaign_observer;

typedef struct {
    const plan *cases;
    uint64_t last;          // the number of the last case
    size_t shrink_trials;   // for each defect
    size_t defects_max;     // 0 for no limit
    uint64_t compare_every; // cases between two readings of the settings; 0 goes by their speed
    campaign_observer observer;
} campaign_settings;

#endif

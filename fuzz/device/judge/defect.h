// A defect with the case that shows it: what a campaign finds, a file holds and replay runs.
#ifndef OTSCOPE_DEVICE_JUDGE_DEFECT_H
#define OTSCOPE_DEVICE_JUDGE_DEFECT_H

#include "device/cases/cases.h"
#include "device/judge/outcome.h"

typedef struct {
    script steps;
    outcome shown; // its kind is NO_DEFECT in a file that names none
    uint8_t monitor;
    otsc_dialect_set dialects; // from whose tables it was made; 0 if not known
    bool unconfirmed;          // it was seen once and not again

    // Where it came from; the number is 0 if that is not known.
    uint64_t number;
    uint64_t seed;
    family origin;

    uint64_t sightings;   // cases of the campaign that showed it
    uint64_t found_bytes; // before shrinking
    char *path;           // of its file, or NULL
} defect;

void defect_free(defect *self);

#endif

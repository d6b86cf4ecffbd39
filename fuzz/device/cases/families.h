// What each family of cases sends.
#ifndef OTSCOPE_DEVICE_CASES_FAMILIES_H
#define OTSCOPE_DEVICE_CASES_FAMILIES_H

#include "device/cases/cases.h"

typedef struct {
    const plan *plan;
    uint64_t index; // among the family's cases: the first ones go through its boundary values
    uint64_t random;
    allowance needs;
    script steps;
} maker;

typedef struct {
    const char *name;
    void (*make)(maker *at); // adds to `steps`; the guard has yet to see them
    size_t turns;            // in each round
    uint64_t most;           // its later turns go to mixed cases; 0 for no limit
    allowance needs;         // from FAMILY_SET on
} family_info;

extern const family_info FAMILIES[FAMILY_COUNT];

#endif

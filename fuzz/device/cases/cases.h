// Makes the numbered cases of a campaign. A case depends on its plan and its number, nothing else.
#ifndef OTSCOPE_DEVICE_CASES_CASES_H
#define OTSCOPE_DEVICE_CASES_CASES_H

#include "device/cases/families.h"

// NULL past the last.
const char *family_name(size_t which);
// Whether the family's cases need an allowance, and which.
bool family_needs(family which, allowance *needed);

// Sets need `rules` to have one dialect. `chosen` is 0 for every family that the rules allow.
// False if no family is left.
bool plan_init(plan *self, const policy *rules, uint64_t seed, family_set chosen);

// Cases count from 1. The script is sealed, and the caller frees it.
script plan_case(const plan *self, uint64_t number, family *made);

#endif

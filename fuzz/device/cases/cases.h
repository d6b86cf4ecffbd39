// Makes the numbered cases of a campaign. A case depends on its plan and its number, nothing else.
#ifndef OTSCOPE_DEVICE_CASES_CASES_H
#define OTSCOPE_DEVICE_CASES_CASES_H

#include "device/cases/script.h"
#include "device/safety/policy.h"

typedef enum {
    FAMILY_VALID,
    FAMILY_CHECKSUM,
    FAMILY_LENGTH,
    FAMILY_TRUNCATED,
    FAMILY_OVERSIZE,
    FAMILY_PAYLOAD_SIZE,
    FAMILY_FIXED_FIELD,
    FAMILY_OTHER_ID,
    FAMILY_JUNK_BEFORE,
    FAMILY_JUNK_BETWEEN,
    FAMILY_BYTE_AT_A_TIME,
    FAMILY_BACK_TO_BACK,
    FAMILY_RECONNECT,
    FAMILY_DISGUISE,
    FAMILY_MIXED,
    FAMILY_SET,
    FAMILY_POWER_OFF,
    FAMILY_LOCK,
    FAMILY_REMOTE_KEY,
    FAMILY_FACTORY_RESET,
    FAMILY_UNDOCUMENTED,
    FAMILY_COUNT,
} family;

// Bit i stands for family i.
typedef uint32_t family_set;

// NULL past the last.
const char *family_name(size_t which);
// Whether the family's cases need an allowance, and which.
bool family_needs(family which, allowance *needed);

enum { PLAN_ROWS_MAX = 256, PLAN_TURNS_MAX = 32 };

typedef struct {
    const otsc_command *rows[PLAN_ROWS_MAX];
    size_t count;
} row_list;

typedef struct {
    policy rules;
    uint64_t seed;
    row_list gets;                  // those that every one of the dialects has
    row_list sets[ALLOWANCE_COUNT]; // by what they need
    family turns[PLAN_TURNS_MAX];   // the families take turns; some have several in a round
    size_t turn_count;
} plan;

// Sets need `rules` to have one dialect. `chosen` is 0 for every family that the rules allow.
// False if no family is left.
bool plan_init(plan *self, const policy *rules, uint64_t seed, family_set chosen);

// Cases count from 1. The script is sealed, and the caller frees it.
script plan_case(const plan *self, uint64_t number, family *made);

#endif

// The families of cases: what each sends, and the plan that it draws on.
#ifndef OTSCOPE_DEVICE_CASES_FAMILIES_H
#define OTSCOPE_DEVICE_CASES_FAMILIES_H

#include "device/safety/policy.h"
#include "device/script/script.h"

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

enum { PLAN_TURNS_MAX = 32 };

typedef struct {
    const otsc_command *rows[OTSC_ROWS_MAX];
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

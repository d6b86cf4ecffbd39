// Which command codes may reach a display, from the tables' risks and what the user has allowed.
#ifndef OTSCOPE_DEVICE_SAFETY_POLICY_H
#define OTSCOPE_DEVICE_SAFETY_POLICY_H

#include "core/table/catalog.h"

typedef enum {
    ALLOW_SET,
    ALLOW_POWER_OFF,
    ALLOW_LOCK,
    ALLOW_REMOTE_KEY,
    ALLOW_FACTORY_RESET,
    ALLOW_UNDOCUMENTED,
    ALLOWANCE_COUNT,
    ALLOW_NEVER = ALLOWANCE_COUNT, // for a Set whose effect cannot be undone
} allowance;

// Bit i stands for allowance i.
typedef unsigned allowances;

static inline bool allows(allowances given, allowance wanted) {
    return wanted != ALLOW_NEVER && (given >> wanted & 1U) != 0;
}

// "allow-set": the option that gives it.
const char *allowance_name(allowance which);
// What a Set of the dialect needs.
allowance allowance_for(const otsc_dialect *dialect, const otsc_command *set);

typedef struct {
    const otsc_catalog *catalog;
    otsc_dialect_set dialects; // all that the display may be
    otsc_dialect_set unlikely; // of those: they count for safety, and not for judging a reply
    allowances allowed;
    uint8_t monitor;
    uint8_t filler; // a Get that is a Set in no dialect, and so harmless anywhere; 0 if none is
    otsc_dialect_set gets[256]; // by code: the dialects in which it is a Get
    otsc_dialect_set sets[256]; // and those in which it can change something
    bool armed[256];            // Sets that may be sent
} policy;

void policy_init(policy *self, const otsc_catalog *catalog, otsc_dialect_set dialects,
                 uint8_t monitor, allowances allowed);

// A Get in a dialect that the display may be, and a Set in none of those.
bool policy_is_get(const policy *self, uint8_t code);
// Harmless in each dialect that the display may be, and in the usual ones in case it was misjudged.
bool policy_is_safe_get(const policy *self, uint8_t code);
// A Set in a dialect that the display may be.
bool policy_is_set(const policy *self, uint8_t code);
bool policy_is_undocumented(const policy *self, uint8_t code);
// Neither a header nor a Set's code: it starts nothing and changes nothing wherever it is read.
bool policy_is_inert(const policy *self, uint8_t byte);

// Whether a frame with this code may reach the display of this id.
bool policy_permits(const policy *self, uint8_t monitor, uint8_t code);
// For a code that it does not permit: what it is, and the option that would permit it.
void policy_explain(const policy *self, uint8_t monitor, uint8_t code, otsc_text *why);

// Whether the command is valid in each of the dialects.
bool policy_all_accept(const otsc_catalog *catalog, otsc_dialect_set dialects,
                       const otsc_frame *command);

#endif

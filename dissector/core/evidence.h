// Which dialects one party's frames still allow.
#ifndef OTSC_CORE_EVIDENCE_H
#define OTSC_CORE_EVIDENCE_H

#include "core/catalog.h"

// All zero is "nothing seen".
typedef struct {
    uint8_t behind[OTSC_DIALECTS_MAX]; // weight against each dialect, less that against the best
    otsc_dialect_set excluded;         // those that are behind
    otsc_dialect_set hopeless;         // those that are as far behind as one can be
} otsc_evidence;

typedef enum {
    OTSC_WEIGHT_HINT = 1, // a lenient display accepts what its manual lacks
    OTSC_WEIGHT_FRAME = 3,
    OTSC_WEIGHT_MODEL = 24,
} otsc_weight;

// Counts against every dialect outside `fitting`. What fits none or all of them says nothing.
void otsc_evidence_add(otsc_evidence *evidence, const otsc_catalog *catalog,
                       otsc_dialect_set fitting, otsc_weight weight);

static inline otsc_dialect_set otsc_evidence_allows(const otsc_evidence *evidence,
                                                    const otsc_catalog *catalog) {
    return (otsc_dialect_set)(catalog->all & ~evidence->excluded);
}

#endif

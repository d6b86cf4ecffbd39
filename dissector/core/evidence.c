// Keeps the score of each dialect.
#include "core/evidence.h"

// So that twenty telling frames overturn any lead: displays do get replaced.
enum { LEAD_MAX = 20 * OTSC_WEIGHT_FRAME };

// Hints do not add up, and do not wear down what a frame has shown.
static bool is_stale_hint(const otsc_evidence *evidence, const otsc_catalog *catalog,
                          otsc_dialect_set fitting) {
    for (size_t d = 0; d < catalog->count; d++) {
        if (otsc_set_has(fitting, d) && evidence->behind[d] <= OTSC_WEIGHT_HINT) {
            return false;
        }
    }
    return true;
}

void otsc_evidence_add(otsc_evidence *evidence, const otsc_catalog *catalog,
                       otsc_dialect_set fitting, otsc_weight weight) {
    const bool is_hint = weight == OTSC_WEIGHT_HINT;
    if (fitting == 0 || (fitting | evidence->hopeless) == catalog->all ||
        (is_hint && is_stale_hint(evidence, catalog, fitting))) {
        return;
    }
    uint8_t least = UINT8_MAX;
    for (size_t d = 0; d < catalog->count; d++) {
        if (!otsc_set_has(fitting, d) && !(is_hint && evidence->behind[d] > 0)) {
            evidence->behind[d] = (uint8_t)(evidence->behind[d] + weight);
        }
        least = evidence->behind[d] < least ? evidence->behind[d] : least;
    }
    evidence->excluded = evidence->hopeless = 0;
    for (size_t d = 0; d < catalog->count; d++) {
        const int behind = evidence->behind[d] - least;
        evidence->behind[d] = (uint8_t)(behind < LEAD_MAX ? behind : LEAD_MAX);
        evidence->excluded |= behind > 0 ? otsc_set_of(d) : 0;
        evidence->hopeless |= behind >= LEAD_MAX ? otsc_set_of(d) : 0;
    }
}

// Keeps the score of each dialect.
#include "core/track/dialect_score.h"

#include <string.h>

// So that twenty telling frames overturn any lead: displays do get replaced.
enum { LEAD_MAX = 20 * OTSC_WEIGHT_FRAME };

// Hints do not add up, and do not wear down what a frame has shown.
static bool is_stale_hint(const otsc_dialect_score *score, const otsc_catalog *catalog,
                          otsc_dialect_set fitting) {
    for (size_t d = 0; d < catalog->count; d++) {
        if (otsc_set_has(fitting, d) && score->behind[d] <= OTSC_WEIGHT_HINT) {
            return false;
        }
    }
    return true;
}

void otsc_score_add(otsc_dialect_score *score, const otsc_catalog *catalog,
                    otsc_dialect_set fitting, otsc_weight weight) {
    const bool is_hint = weight == OTSC_WEIGHT_HINT;
    if (fitting == 0 || (fitting | score->hopeless) == catalog->all ||
        (is_hint && is_stale_hint(score, catalog, fitting))) {
        return;
    }
    uint8_t least = UINT8_MAX;
    for (size_t d = 0; d < catalog->count; d++) {
        if (!otsc_set_has(fitting, d) && !(is_hint && score->behind[d] > 0)) {
            score->behind[d] = (uint8_t)(score->behind[d] + weight);
        }
        least = score->behind[d] < least ? score->behind[d] : least;
    }
    score->excluded = score->hopeless = 0;
    for (size_t d = 0; d < catalog->count; d++) {
        const int behind = score->behind[d] - least;
        score->behind[d] = (uint8_t)(behind < LEAD_MAX ? behind : LEAD_MAX);
        score->excluded |= behind > 0 ? otsc_set_of(d) : 0;
        score->hopeless |= behind >= LEAD_MAX ? otsc_set_of(d) : 0;
    }
}

otsc_dialect_set otsc_score_within(const otsc_dialect_score *score, const otsc_catalog *catalog,
                                   unsigned weight) {
    otsc_dialect_set near = 0;
    for (size_t d = 0; d < catalog->count; d++) {
        near |= score->behind[d] < weight ? otsc_set_of(d) : 0;
    }
    return near;
}

// Any display may lack one command of its manual, or depart from it in one report.
enum { FORGIVEN = 1 };

// Returns whether the code is new to the set.
static bool add_code(otsc_code_set *set, uint8_t code) {
    const uint8_t bit = (uint8_t)(1U << code % 8);
    const bool is_new = (set->bits[code / 8] & bit) == 0;
    set->bits[code / 8] |= bit;
    return is_new;
}

void otsc_controller_count(otsc_controller_score *controller, const otsc_catalog *catalog,
                           uint8_t code, otsc_dialect_set fitting, otsc_weight weight) {
    if (add_code(&controller->counted, (uint8_t)(code ^ fitting * UINT32_C(0x9E3779B1) >> 24))) {
        controller->kinds = (uint8_t)(controller->kinds + (controller->kinds < UINT8_MAX));
        otsc_score_add(&controller->score, catalog, fitting, weight);
    }
}

bool otsc_tally_report(otsc_code_tally *tally, const otsc_catalog *catalog, uint8_t code,
                       otsc_dialect_set fitting) {
    if (tally->reports < UINT32_MAX) {
        tally->reports++;
        tally->odd_reports += fitting == 0;
    }
    otsc_code_set *counted = fitting == 0 ? &tally->odd_codes : &tally->telling_codes;
    const bool is_new = fitting != catalog->all && add_code(counted, code);
    for (size_t d = 0; is_new && d < catalog->count; d++) {
        (otsc_set_has(fitting, d) ? tally->telling_fits : tally->misfits)[d]++;
    }
    return is_new || tally->odd_reports > 0;
}

void otsc_tally_refusal(otsc_code_tally *tally, const otsc_catalog *catalog, uint8_t code,
                        otsc_dialect_set knowing) {
    if (add_code(&tally->refused_codes, code)) {
        for (size_t d = 0; d < catalog->count; d++) {
            tally->refusals[d] = (uint16_t)(tally->refusals[d] + otsc_set_has(knowing, d));
        }
    }
}

void otsc_tally_forget_refusals(otsc_code_tally *tally) {
    memset(tally->refusals, 0, sizeof tally->refusals);
    tally->refused_codes = (otsc_code_set){0};
}

bool otsc_is_unknown_family(const otsc_code_tally *tally, const otsc_catalog *catalog,
                            otsc_dialect_set allowed) {
    for (size_t d = 0; d < catalog->count; d++) {
        const unsigned misfits = tally->misfits[d];
        const unsigned fits = tally->telling_fits[d];
        const bool often = misfits > FORGIVEN && misfits * 2 >= fits;
        // One odd code counts only where it is much of all that the display has said.
        const bool only = misfits > 0 && fits == 0 && tally->odd_reports > tally->reports / 3;
        if (otsc_set_has(allowed, d) && !often && !only) {
            return false;
        }
    }
    return true;
}

otsc_dialect_set otsc_least_refused(const otsc_code_tally *tally, const otsc_catalog *catalog,
                                    otsc_dialect_set allowed) {
    unsigned least = UINT16_MAX;
    for (size_t d = 0; d < catalog->count; d++) {
        if (otsc_set_has(allowed, d) && tally->refusals[d] < least) {
            least = tally->refusals[d];
        }
    }
    otsc_dialect_set kept = 0;
    for (size_t d = 0; d < catalog->count; d++) {
        kept |= tally->refusals[d] <= least + FORGIVEN ? otsc_set_of(d) : 0;
    }
    return tally->was_awake ? kept & allowed : allowed;
}

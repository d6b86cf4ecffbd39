// Counts the codes that speak for and against each dialect.
#include "core/likeness.h"

// Any display may lack one command of its manual, or depart from it in one report.
enum { FORGIVEN = 1 };

// Returns whether the code is new to the set.
static bool add_code(otsc_code_set *set, uint8_t code) {
    const uint8_t bit = (uint8_t)(1U << code % 8);
    const bool is_new = (set->bits[code / 8] & bit) == 0;
    set->bits[code / 8] |= bit;
    return is_new;
}

void otsc_likeness_add_report(otsc_likeness *likeness, const otsc_catalog *catalog, uint8_t code,
                              otsc_dialect_set fitting) {
    if (likeness->reports < UINT32_MAX) {
        likeness->reports++;
        likeness->odd_reports += fitting == 0;
    }
    otsc_code_set *counted = fitting == 0 ? &likeness->odd_codes : &likeness->telling_codes;
    if (fitting != catalog->all && add_code(counted, code)) {
        for (size_t d = 0; d < catalog->count; d++) {
            (otsc_set_has(fitting, d) ? likeness->telling_fits : likeness->misfits)[d]++;
        }
    }
}

void otsc_likeness_add_refusal(otsc_likeness *likeness, const otsc_catalog *catalog, uint8_t code,
                               otsc_dialect_set knowing) {
    if (add_code(&likeness->refused_codes, code)) {
        for (size_t d = 0; d < catalog->count; d++) {
            likeness->refusals[d] = (uint16_t)(likeness->refusals[d] + otsc_set_has(knowing, d));
        }
    }
}

bool otsc_is_stranger(const otsc_likeness *likeness, const otsc_catalog *catalog,
                      otsc_dialect_set allowed) {
    for (size_t d = 0; d < catalog->count; d++) {
        const unsigned misfits = likeness->misfits[d];
        const unsigned fits = likeness->telling_fits[d];
        const bool often = misfits > FORGIVEN && misfits * 2 >= fits;
        // One odd code counts only where it is much of all that the display has said.
        const bool only = misfits > 0 && fits == 0 && likeness->odd_reports > likeness->reports / 3;
        if (otsc_set_has(allowed, d) && !often && !only) {
            return false;
        }
    }
    return true;
}

otsc_dialect_set otsc_least_refused(const otsc_likeness *likeness, const otsc_catalog *catalog,
                                    otsc_dialect_set allowed) {
    unsigned least = UINT16_MAX;
    for (size_t d = 0; d < catalog->count; d++) {
        if (otsc_set_has(allowed, d) && likeness->refusals[d] < least) {
            least = likeness->refusals[d];
        }
    }
    otsc_dialect_set kept = 0;
    for (size_t d = 0; d < catalog->count; d++) {
        kept |= likeness->refusals[d] <= least + FORGIVEN ? otsc_set_of(d) : 0;
    }
    return kept & allowed;
}

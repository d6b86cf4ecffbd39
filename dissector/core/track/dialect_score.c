// Keeps the score of each dialect.
#include "core/track/dialect_score.h"

#include <string.h>

// So that twenty telling frames overturn any lead: displays do get replaced.
enum { LEAD_MAX = 20 * OTSC_WEIGHT_FRAME };

// For a walk over the candidates: `rest` are those that are left, and `one` is the first of them.
typedef struct {
    otsc_dialect_set rest;
    otsc_dialect_set one;
    size_t place;
} walk;

static walk first_of(otsc_dialect_set set) { return (walk){set, set & (0U - set), 0}; }

static walk next_of(walk at) {
    const otsc_dialect_set rest = at.rest ^ at.one;
    return (walk){rest, rest & (0U - rest), at.place + 1};
}

static void insert(uint8_t entries[OTSC_CANDIDATES_MAX], size_t place, uint8_t entry) {
    memmove(entries + place + 1, entries + place, OTSC_CANDIDATES_MAX - 1 - place);
    entries[place] = entry;
}

size_t otsc_score_admit(otsc_dialect_score *score, const otsc_catalog *catalog, size_t dialect,
                        unsigned behind) {
    size_t place = 0;
    walk at = first_of(otsc_score_candidates(score, catalog));
    for (; at.rest != 0; at = next_of(at)) {
        place += at.one < otsc_set_of(dialect);
    }
    if (at.place == OTSC_CANDIDATES_MAX) {
        return OTSC_CANDIDATES_MAX;
    }
    insert(score->behind, place, (uint8_t)(behind < LEAD_MAX ? behind : LEAD_MAX - 1));
    score->joined |= otsc_set_of(dialect);
    score->excluded |= behind > 0 ? otsc_set_of(dialect) : 0;
    return place;
}

otsc_dialect_set otsc_score_within(const otsc_dialect_score *score, const otsc_catalog *catalog,
                                   unsigned weight) {
    otsc_dialect_set near = 0;
    for (walk at = first_of(otsc_score_candidates(score, catalog)); at.rest != 0;
         at = next_of(at)) {
        near |= score->behind[at.place] < weight ? at.one : 0;
    }
    return near;
}

void otsc_score_add(otsc_dialect_score *score, const otsc_catalog *catalog,
                    otsc_dialect_set fitting, otsc_weight weight) {
    const otsc_dialect_set candidates = otsc_score_candidates(score, catalog);
    const bool is_hint = weight == OTSC_WEIGHT_HINT;
    fitting &= candidates;
    // Hints do not add up, and do not wear down what a frame has shown.
    if (fitting == 0 || (fitting | score->hopeless) == candidates ||
        (is_hint && (fitting & otsc_score_within(score, catalog, OTSC_WEIGHT_HINT + 1)) == 0)) {
        return;
    }
    uint8_t least = UINT8_MAX;
    for (walk at = first_of(candidates); at.rest != 0; at = next_of(at)) {
        uint8_t *behind = &score->behind[at.place];
        if ((fitting & at.one) == 0 && !(is_hint && *behind > 0)) {
            *behind = (uint8_t)(*behind + weight);
        }
        least = *behind < least ? *behind : least;
    }
    score->excluded = score->hopeless = 0;
    for (walk at = first_of(candidates); at.rest != 0; at = next_of(at)) {
        const int behind = score->behind[at.place] - least;
        score->behind[at.place] = (uint8_t)(behind < LEAD_MAX ? behind : LEAD_MAX);
        score->excluded |= behind > 0 ? at.one : 0;
        score->hopeless |= behind >= LEAD_MAX ? at.one : 0;
    }
}

// Any display may lack one command of its manual, or depart from it in one report.
enum { FORGIVEN = 1 };

void otsc_controller_count(otsc_controller_score *controller, const otsc_catalog *catalog,
                           uint8_t code, otsc_dialect_set fitting, otsc_weight weight) {
    if (otsc_add_code(&controller->counted,
                      (uint8_t)(code ^ fitting * UINT32_C(0x9E3779B1) >> 24))) {
        controller->kinds = (uint8_t)(controller->kinds + (controller->kinds < UINT8_MAX));
        otsc_score_add(&controller->score, catalog, fitting, weight);
    }
}

static void count_up(uint8_t *count) { *count = (uint8_t)(*count + (*count < UINT8_MAX)); }

void otsc_tally_admit(otsc_code_tally *tally, size_t place) {
    insert(tally->telling_fits, place, 0);
    insert(tally->misfits, place, 0);
    insert(tally->refusals, place, 0);
}

bool otsc_tally_report(otsc_code_tally *tally, otsc_dialect_set candidates, uint8_t code,
                       otsc_dialect_set fitting) {
    if (tally->reports < UINT32_MAX) {
        tally->reports++;
        tally->odd_reports += fitting == 0;
    }
    otsc_code_set *counted = fitting == 0 ? &tally->odd_codes : &tally->telling_codes;
    const bool is_new = (candidates & ~fitting) != 0 && otsc_add_code(counted, code);
    for (walk at = first_of(candidates); is_new && at.rest != 0; at = next_of(at)) {
        count_up(((fitting & at.one) != 0 ? tally->telling_fits : tally->misfits) + at.place);
    }
    return is_new || tally->odd_reports > 0;
}

void otsc_tally_refusal(otsc_code_tally *tally, otsc_dialect_set candidates, uint8_t code,
                        otsc_dialect_set knowing) {
    if (otsc_add_code(&tally->refused_codes, code)) {
        for (walk at = first_of(candidates); at.rest != 0; at = next_of(at)) {
            if ((knowing & at.one) != 0) {
                count_up(&tally->refusals[at.place]);
            }
        }
    }
}

void otsc_tally_forget_refusals(otsc_code_tally *tally) {
    memset(tally->refusals, 0, sizeof tally->refusals);
    tally->refused_codes = (otsc_code_set){0};
}

bool otsc_is_unknown_family(const otsc_code_tally *tally, otsc_dialect_set candidates,
                            otsc_dialect_set allowed) {
    for (walk at = first_of(candidates); at.rest != 0; at = next_of(at)) {
        const unsigned misfits = tally->misfits[at.place];
        const unsigned fits = tally->telling_fits[at.place];
        const bool often = misfits > FORGIVEN && misfits * 2 >= fits;
        // One odd code counts only where it is much of all that the display has said.
        const bool only = misfits > 0 && fits == 0 && tally->odd_reports > tally->reports / 3;
        if ((allowed & at.one) != 0 && !often && !only) {
            return false;
        }
    }
    return true;
}

otsc_dialect_set otsc_least_refused(const otsc_code_tally *tally, otsc_dialect_set candidates,
                                    otsc_dialect_set allowed) {
    unsigned least = UINT16_MAX;
    for (walk at = first_of(candidates); at.rest != 0; at = next_of(at)) {
        if ((allowed & at.one) != 0 && tally->refusals[at.place] < least) {
            least = tally->refusals[at.place];
        }
    }
    otsc_dialect_set kept = 0;
    for (walk at = first_of(candidates); at.rest != 0; at = next_of(at)) {
        kept |= tally->refusals[at.place] <= least + FORGIVEN ? at.one : 0;
    }
    return tally->was_awake ? kept & allowed : allowed;
}

// Which dialects one party's frames still allow, and whether a display is of any that we know.
#ifndef OTSC_CORE_TRACK_DIALECT_SCORE_H
#define OTSC_CORE_TRACK_DIALECT_SCORE_H

#include "core/table/catalog.h"

// The candidates are the usual dialects and those that have joined. Each array here has one entry
// for each, in their order, so a display's memory does not grow with the catalog.
enum { OTSC_CANDIDATES_MAX = 12 };

// All zero is "nothing seen".
typedef struct {
    uint8_t behind[OTSC_CANDIDATES_MAX]; // weight against each dialect, less that against the best
    otsc_dialect_set excluded;           // those that are behind
    otsc_dialect_set hopeless;           // those that are as far behind as one can be
    otsc_dialect_set joined;
} otsc_dialect_score;

typedef enum {
    OTSC_WEIGHT_HINT = 1, // a lenient display accepts what its manual lacks
    OTSC_WEIGHT_GET = 2,  // a driver may well ask for what its own displays lack
    OTSC_WEIGHT_FRAME = 3,
    OTSC_WEIGHT_SET = 4,
    OTSC_WEIGHT_MODEL = 24,
} otsc_weight;

static inline otsc_dialect_set otsc_score_candidates(const otsc_dialect_score *score,
                                                     const otsc_catalog *catalog) {
    return catalog->usual | score->joined;
}

// Makes one more dialect a candidate, `behind` the best. Returns its place in the arrays, or
// OTSC_CANDIDATES_MAX if they are full.
size_t otsc_score_admit(otsc_dialect_score *score, const otsc_catalog *catalog, size_t dialect,
                        unsigned behind);

// Counts against every candidate outside `fitting`. What fits none or all of them says nothing.
void otsc_score_add(otsc_dialect_score *score, const otsc_catalog *catalog,
                    otsc_dialect_set fitting, otsc_weight weight);

static inline otsc_dialect_set otsc_score_allows(const otsc_dialect_score *score,
                                                 const otsc_catalog *catalog) {
    return otsc_score_candidates(score, catalog) & ~score->excluded;
}

// Those that are less than `weight` behind the best.
otsc_dialect_set otsc_score_within(const otsc_dialect_score *score, const otsc_catalog *catalog,
                                   unsigned weight);

typedef struct {
    uint8_t bits[256 / 8];
} otsc_code_set;

// Returns whether the code is new to the set.
static inline bool otsc_add_code(otsc_code_set *set, uint8_t code) {
    const uint8_t bit = (uint8_t)(1U << code % 8);
    const bool is_new = (set->bits[code / 8] & bit) == 0;
    set->bits[code / 8] |= bit;
    return is_new;
}

// Each kind of command counts once, however often it is polled. All zero is "nothing seen".
typedef struct {
    otsc_dialect_score score;
    otsc_code_set counted; // by a hash of the code and the dialects that it fits
    uint8_t kinds;
} otsc_controller_score;

void otsc_controller_count(otsc_controller_score *controller, const otsc_catalog *catalog,
                           uint8_t code, otsc_dialect_set fitting, otsc_weight weight);
// How far behind a dialect must be before its commands have ruled it out beyond doubt. One Set
// decides only where it is half of all that there is to go by.
static inline unsigned otsc_decisive_weight(const otsc_controller_score *controller) {
    return OTSC_WEIGHT_SET + (controller->kinds > 2 ? OTSC_WEIGHT_GET : 0U);
}

// How much a display is like each dialect at all. Each code counts once, however often it is
// polled.
typedef struct {
    uint32_t reports;
    uint32_t odd_reports;                      // that fit no dialect
    uint8_t telling_fits[OTSC_CANDIDATES_MAX]; // reports that fit it and not every dialect
    uint8_t misfits[OTSC_CANDIDATES_MAX];
    uint8_t refusals[OTSC_CANDIDATES_MAX]; // codes that it has and the display does not know
    otsc_code_set telling_codes;
    otsc_code_set odd_codes;
    otsc_code_set refused_codes;
    bool was_awake; // refusals count only once it has shown that
} otsc_code_tally;

void otsc_tally_admit(otsc_code_tally *tally, size_t place);

// `fitting` are the dialects in which the report is valid. Returns whether it tells anything new.
bool otsc_tally_report(otsc_code_tally *tally, otsc_dialect_set candidates, uint8_t code,
                       otsc_dialect_set fitting);
// The display said "no such command" to a code that only the dialects in `knowing` have.
void otsc_tally_refusal(otsc_code_tally *tally, otsc_dialect_set candidates, uint8_t code,
                        otsc_dialect_set knowing);

// It turns out to have been in standby, so its refusals say nothing.
void otsc_tally_forget_refusals(otsc_code_tally *tally);

// Whether its reports contradict each of these dialects too often for it to be one of them.
bool otsc_is_unknown_family(const otsc_code_tally *tally, otsc_dialect_set candidates,
                            otsc_dialect_set allowed);

// Those of `allowed` whose own commands it has not refused markedly more than the others'.
otsc_dialect_set otsc_least_refused(const otsc_code_tally *tally, otsc_dialect_set candidates,
                                    otsc_dialect_set allowed);

#endif

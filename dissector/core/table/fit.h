// How the dialects judge one frame, boiled down to sets. The analyzer's hot path runs on these.
#ifndef OTSC_CORE_TABLE_FIT_H
#define OTSC_CORE_TABLE_FIT_H

#include "core/table/decoder.h"

// All but `named_by_model` and the last two sets speak only of the dialects in `among`.
typedef struct {
    otsc_dialect_set among;
    otsc_dialect_set at_least[OTSC_FIT_EXACT + 1]; // by otsc_fit: those that it fits so well
    otsc_dialect_set gets;
    otsc_dialect_set sets;
    otsc_dialect_set reports;
    otsc_dialect_set statuses;
    otsc_dialect_set named_by_model; // its text is most like their model names
    otsc_dialect_set on_topic;
    otsc_dialect_set doubtful; // those that may well lack the command
    // From otsc_judge_elsewhere.
    otsc_dialect_set elsewhere; // the other dialects in which it is valid
    otsc_dialect_set signs;     // those of them that would send just this, as far as is known
    uint8_t topic;              // an otsc_topic
    uint8_t set_code;           // of a report: the Set that it reads back, if `has_set`
    uint8_t page;               // of a Get or Set that names one of several alike settings
    bool has_set;
    bool sweeping;
    bool says_off; // on the topic of power
} otsc_fit_sets;

// The dialects that the frame fits best; none if it is valid in none.
static inline otsc_dialect_set otsc_best_fitting(const otsc_fit_sets *fits) {
    return otsc_set_prefer(fits->at_least[OTSC_FIT_LOOSE], fits->at_least[OTSC_FIT_EXACT]);
}

enum { OTSC_FIT_CACHE_SIZE = 4096 };

// Controllers poll, so few frames are new. All zero is empty.
typedef struct {
    struct {
        uint64_t key[2];
        otsc_fit_sets fits;
    } entries[OTSC_FIT_CACHE_SIZE];
} otsc_fit_cache;

// `request` is the command that a reply answers, or NULL.
otsc_fit_sets otsc_judge_among(otsc_fit_cache *cache, const otsc_catalog *catalog,
                               otsc_dialect_set among, const otsc_frame *frame,
                               const otsc_frame *request);

// Adds what the dialects outside `fits->among` make of the frame. This is not cached.
void otsc_judge_elsewhere(otsc_fit_sets *fits, const otsc_catalog *catalog, const otsc_frame *frame,
                          const otsc_frame *request);

static inline otsc_fit_sets otsc_judge(otsc_fit_cache *cache, const otsc_catalog *catalog,
                                       const otsc_frame *frame, const otsc_frame *request) {
    return otsc_judge_among(cache, catalog, catalog->usual, frame, request);
}

#endif

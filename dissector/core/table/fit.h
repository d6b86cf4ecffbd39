// How all the dialects judge one frame, boiled down to sets. The analyzer's hot path runs on these.
#ifndef OTSC_CORE_TABLE_FIT_H
#define OTSC_CORE_TABLE_FIT_H

#include "core/table/decoder.h"

typedef struct {
    otsc_dialect_set at_least[OTSC_FIT_EXACT + 1]; // by otsc_fit: those that it fits so well
    otsc_dialect_set gets;
    otsc_dialect_set sets;
    otsc_dialect_set reports;
    otsc_dialect_set statuses;
    otsc_dialect_set named_by_model; // its text begins like their model names
    otsc_dialect_set on_topic;
    uint8_t topic;    // an otsc_topic
    uint8_t set_code; // of a report: the Set that it reads back, if `has_set`
    uint8_t page;     // of a Get or Set that names one of several alike settings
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
otsc_fit_sets otsc_judge(otsc_fit_cache *cache, const otsc_catalog *catalog,
                         const otsc_frame *frame, const otsc_frame *request);

#endif

// The frames that a display might see in some bytes, and what is wrong with each.
#ifndef OTSCOPE_DEVICE_JUDGE_CANDIDATE_FRAMES_H
#define OTSCOPE_DEVICE_JUDGE_CANDIDATE_FRAMES_H

#include "core/table/decoder.h"
#include "device/safety/policy.h"
#include "device/script/script.h"

// Up to FLAW_OTHER_ID, the frame has a right Length and checksum.
typedef enum {
    FLAW_NONE,
    FLAW_VALUE,
    FLAW_PAYLOAD_SIZE,
    FLAW_UNKNOWN_CODE,
    FLAW_FIXED_FIELD,
    FLAW_OTHER_ID,
    FLAW_CHECKSUM,
    FLAW_LENGTH,
    FLAW_OVERSIZE,
    FLAW_TRUNCATED,
    // Only a case as a whole has these.
    FLAW_JUNK,
    FLAW_SPLIT,
    FLAW_BACK_TO_BACK,
    FLAW_RECONNECT,
    FLAW_COUNT,
} flaw;

// "checksum"; NULL past the last.
const char *flaw_name(size_t which);
// "a wrong checksum"
const char *flaw_words(flaw which);

static inline bool flaw_is_damage(flaw which) { return which > FLAW_OTHER_ID; }

// What begins at one header byte.
typedef struct {
    size_t start;
    size_t end; // by its Length, and so perhaps beyond the bytes
    flaw flaw;
    otsc_frame frame; // if damaged, only its monitor and code
} candidate_frame;

typedef struct {
    const policy *rules;
    const uint8_t *bytes;
    size_t size;
    size_t next;
} candidate_scan;

// Finds the next one, even inside the last. False at the end.
bool candidate_next(candidate_scan *scan, candidate_frame *found);

// How a frame fits the dialect, of those that the display may be, that suits it best.
otsc_reading best_reading(const policy *rules, const otsc_frame *frame, const otsc_frame *request);

// The most telling thing that is wrong with a case.
flaw flaw_of_case(const policy *rules, const script *steps);

#endif

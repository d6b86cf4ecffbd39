// What can come of a case: a defect, or remarks on what the manuals leave open.
#ifndef OTSCOPE_DEVICE_JUDGE_OUTCOME_H
#define OTSCOPE_DEVICE_JUDGE_OUTCOME_H

#include "device/judge/candidate_frames.h"

// From worst to least, after the first. Their names are public.
typedef enum {
    NO_DEFECT,
    DEFECT_HANG,
    DEFECT_RESTART,
    DEFECT_NO_RESYNC,
    DEFECT_SETTING_CHANGED,
    DEFECT_BAD_FRAME_ACCEPTED,
    DEFECT_BAD_VALUE_ACCEPTED,
    DEFECT_WRONG_ID_ANSWERED,
    DEFECT_MALFORMED_REPLY,
    DEFECT_NO_REPLY,
    DEFECT_KIND_COUNT,
} defect_kind;

typedef enum {
    REMARK_IGNORED,
    REMARK_LENIENT,
    REMARK_RETRY,
    REMARK_WAITED,
    REMARK_HUNG_UP,
    REMARK_NEIGHBOUR,
    REMARK_STRAY,
    REMARK_UNDOCUMENTED,
    REMARK_AWAY,
    REMARK_ONE_CLIENT,
    REMARK_CHANGED,
    REMARK_COUNT,
} remark;

enum { SEEN_MAX = 320 };

typedef struct {
    defect_kind kind;
    flaw cause;
    unsigned remarks;    // bit i stands for remark i
    char seen[SEEN_MAX]; // what the display did, as sentences
} outcome;

// "hang"; NULL past the last.
const char *defect_name(size_t kind);
// Whether the display stopped serving, so that repeating the case is slow and hard on it.
bool defect_is_outage(defect_kind kind);
// "The display hangs after an oversize Length"
void defect_title(otsc_text *text, defect_kind kind, flaw cause);
// What the manuals require instead.
const char *defect_rule(defect_kind kind);

const char *remark_name(size_t which); // NULL past the last
const char *remark_words(remark which);

static inline void outcome_remark(outcome *self, remark which) { self->remarks |= 1U << which; }
// Keeps the worst defect. Returns where to write what was seen, which for a lesser one is nowhere.
otsc_text outcome_blame(outcome *self, defect_kind kind, flaw cause);

#endif

// What a frame means in a dialect. A reading points into the tables; field.h gets the values.
#ifndef OTSC_CORE_TABLE_DECODER_H
#define OTSC_CORE_TABLE_DECODER_H

#include "core/table/catalog.h"
#include "core/table/field.h"

// From worst to best.
typedef enum {
    OTSC_FIT_UNKNOWN_CODE,
    OTSC_FIT_WRONG_SIZE,
    OTSC_FIT_WRONG_VALUE,
    OTSC_FIT_LOOSE, // valid, but bits that the manual calls unused are in use
    OTSC_FIT_EXACT,
} otsc_fit;

typedef struct {
    const otsc_command *command; // of a status, what it answers; NULL where not known
    const otsc_layout *layout;   // NULL where the data cannot be taken apart
    const otsc_field *culprit;   // with OTSC_FIT_WRONG_VALUE; NULL for a broken rule or a bad item
    otsc_dialect_set dialects;   // those that read it so
    otsc_op op;
    otsc_fit fit;
} otsc_reading;

enum { OTSC_READINGS_MAX = 12 };

typedef struct {
    size_t count;
    otsc_reading items[OTSC_READINGS_MAX];
} otsc_readings;

static inline bool otsc_fits(otsc_fit fit) { return fit >= OTSC_FIT_LOOSE; }

// One dialect's reading. `request` is the command that a reply answers, or NULL.
// Where only the missing request could tell, this is the first of the readings that fit best.
otsc_reading otsc_decode(const otsc_catalog *catalog, size_t dialect, const otsc_frame *frame,
                         const otsc_frame *request);

// Every reading that these dialects give, with equal ones merged.
void otsc_decode_all(const otsc_catalog *catalog, otsc_dialect_set dialects,
                     const otsc_frame *frame, const otsc_frame *request, otsc_readings *readings);

// Whether two readings of one frame say the same.
bool otsc_readings_agree(const otsc_reading *a, const otsc_reading *b, const otsc_frame *frame);

// How the frame's data suits a layout. `culprit` may be NULL.
otsc_fit otsc_layout_fit(const otsc_layout *layout, const otsc_frame *frame,
                         const otsc_field **culprit);

// Whether the field says anything in this frame: it is there, not reserved, not "keep as it is",
// and not idle by the layout's rule.
bool otsc_field_counts(const otsc_layout *layout, const otsc_field *field, const otsc_frame *frame);

// Whether the layout's rule lets the field count only with some sources.
bool otsc_field_is_tag(const otsc_layout *layout, const otsc_field *field);

// The first value in the frame that has this role, or NULL.
const otsc_choice *otsc_value_in_role(const otsc_layout *layout, const otsc_frame *frame,
                                      otsc_choice_role role);

static inline const otsc_choice *otsc_not_applicable(const otsc_layout *layout,
                                                     const otsc_frame *frame) {
    return otsc_value_in_role(layout, frame, OTSC_CHOICE_NOT_APPLICABLE);
}

// Whether a valid command switches off, locks, presses a key or resets.
bool otsc_is_drastic(const otsc_reading *reading, const otsc_frame *frame);

// The status that the dialect's manual gives to a command that was read so.
otsc_status otsc_status_due(const otsc_dialect *dialect, const otsc_reading *reading,
                            const otsc_frame *frame);

#endif

// What each frame teaches of a display and its controller.
#ifndef OTSC_CORE_TRACK_LEARN_H
#define OTSC_CORE_TRACK_LEARN_H

#include "core/track/analyzer_state.h"

// Before the command is judged, since it is evidence itself.
void otsc_learn_from_command(const otsc_analyzer *analyzer, const otsc_record *record,
                             const otsc_fit_sets *fits, bool intact);
// A command that may be a Set is on its way.
void otsc_foresee_set(const otsc_record *record, const otsc_fit_sets *fits, bool intact);

// These take an intact reply that has a display. `asked` is the command that it answers, or NULL.

// Before it is read. `fitting` are the dialects that it speaks for.
void otsc_learn_dialect(const otsc_record *record, const otsc_fit_sets *fits,
                        otsc_dialect_set fitting, const otsc_waiting *asked);
// After it is read. Adds not-applied.
void otsc_learn_state(otsc_record *record, const otsc_fit_sets *fits, const otsc_waiting *asked);

#endif

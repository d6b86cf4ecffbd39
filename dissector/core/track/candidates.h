// Which dialects a frame is judged in. The usual four are always candidates. A further one joins
// them, for one display, when the traffic speaks for it; a draft only when the user names it.
#ifndef OTSC_CORE_TRACK_CANDIDATES_H
#define OTSC_CORE_TRACK_CANDIDATES_H

#include "core/track/analyzer_state.h"

// Judges the record's frame among the candidates and any that it speaks for, and notes those in the
// record. With `teaches` they stay the display's. `asked` is the command that it answers, or NULL.
otsc_fit_sets otsc_judge_record(otsc_analyzer *analyzer, otsc_record *record,
                                const otsc_waiting *asked, bool teaches);

// Only notes them in the record, which may be junk.
void otsc_note_candidates(otsc_analyzer *analyzer, otsc_record *record);

// The further dialects that would explain both the command and all that was seen before it.
otsc_dialect_set otsc_would_explain(const otsc_display *display, const otsc_catalog *catalog,
                                    const otsc_fit_sets *command);

#endif

// Settles in which dialects a frame is read, and what is wrong with its content.
#ifndef OTSC_CORE_TRACK_INTERPRET_H
#define OTSC_CORE_TRACK_INTERPRET_H

#include "core/track/analyzer_state.h"

// Each takes a record whose piece has a code, and whose link and display are filled in.
// Only a frame that is `intact` is evidence, or is blamed for its content.

otsc_fit_sets otsc_interpret_command(otsc_analyzer *analyzer, otsc_record *record, bool intact);
// `asked` is the command that it answers, or NULL.
void otsc_interpret_reply(otsc_analyzer *analyzer, otsc_record *record, const otsc_waiting *asked,
                          bool intact);

#endif

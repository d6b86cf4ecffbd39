// Settles in which dialects a frame is read, what is wrong with its content, and what it teaches.
#ifndef OTSC_CORE_MEANING_H
#define OTSC_CORE_MEANING_H

#include "core/analyzer.h"

// Each takes a record whose piece has a code, and whose link and display are filled in.
// Only a frame that is `sound` is evidence, or is blamed for its content.

otsc_verdict otsc_weigh_command(otsc_analyzer *analyzer, otsc_record *record, bool sound);
// `asked` is the command that it answers, or NULL.
void otsc_weigh_reply(otsc_analyzer *analyzer, otsc_record *record, const otsc_waiting *asked,
                      bool sound);

#endif

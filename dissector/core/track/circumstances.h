// What was known when a finding was made. A record outlives that state, so it takes a copy.
#ifndef OTSC_CORE_TRACK_CIRCUMSTANCES_H
#define OTSC_CORE_TRACK_CIRCUMSTANCES_H

#include "core/track/link.h"

void otsc_note_circumstances(otsc_record *record);

#endif

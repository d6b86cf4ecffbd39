// The one gate for suggested frames. Wrong advice is worse than none, so a frame is suggested only
// if
//
// 1. it is the one nearest reading of the faulty bytes, said in the display's dialect;
// 2. in their place it would get no finding, and nothing seen so far says that it would be refused;
// 3. it is no riskier than what was sent.
#ifndef OTSC_CORE_TRACK_ADVICE_H
#define OTSC_CORE_TRACK_ADVICE_H

#include "core/track/analyzer_state.h"

// Fills in the advice of a frame's record, by its findings. It learns nothing.
void otsc_advise(otsc_analyzer *analyzer, otsc_record *record);

// For a time-out or a reply: adds the finding sicp, and the twin of the request, if the silence or
// the reply's framing suggests that the request was in the wrong protocol.
void otsc_blame_protocol(otsc_analyzer *analyzer, otsc_record *record);

#endif

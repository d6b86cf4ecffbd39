// Settles what a SICP frame leaves open: who sent it, and whether it has a group byte.
#ifndef OTSC_CORE_TRACK_SICP_FORM_H
#define OTSC_CORE_TRACK_SICP_FORM_H

#include "core/track/analyzer_state.h"

// Reads the piece again, in the light of the lane, the waiting commands and the display's past.
void otsc_settle_sicp_form(otsc_analyzer *analyzer, const otsc_link *link, uint8_t lane,
                           otsc_piece *piece);

#endif

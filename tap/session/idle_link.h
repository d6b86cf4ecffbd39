// Keeps the state of an idle link in a tenth of its room, by leaving out its empty buffers.
#ifndef OTSCOPE_SESSION_IDLE_LINK_H
#define OTSCOPE_SESSION_IDLE_LINK_H

#include "core/track/link.h"

// Whether no bytes are pending and nothing falls due, so that the analyzer has no pointer to it.
bool link_is_idle(const otsc_link *link);
// The caller frees the result.
uint8_t *link_pack(const otsc_link *idle);
void link_unpack(otsc_link *link, const uint8_t *packed);

#endif

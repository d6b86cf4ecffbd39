// Acknowledged Sets, held against the reports that follow them.
#ifndef OTSC_CORE_TRACK_READBACK_H
#define OTSC_CORE_TRACK_READBACK_H

#include "core/track/link.h"

// A Set is on its way: whatever it may change is no longer expected.
void otsc_readback_disturb(otsc_display *display, const otsc_frame *set, const otsc_fit_sets *fits);

void otsc_readback_expect(otsc_display *display, const otsc_catalog *catalog,
                          const otsc_waiting *set);

// Uses up the readback that the report is about, unless the display may still be at it. Adds
// not-applied if it was broken.
void otsc_readback_check(otsc_record *report, const otsc_fit_sets *fits, uint8_t page);

// The Set that a readback stands for.
otsc_frame otsc_readback_frame(const otsc_readback *readback, uint8_t monitor);

#endif

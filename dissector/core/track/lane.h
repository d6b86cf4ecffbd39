// What the bytes of one lane show by themselves: who sends them, and how they are damaged.
#ifndef OTSC_CORE_TRACK_LANE_H
#define OTSC_CORE_TRACK_LANE_H

#include "core/track/link.h"

// Each takes a record whose link, lane and piece are filled in.

// Sets the direction. Returns true if the frame is the other side's own, come back.
bool otsc_lane_direct(otsc_record *record);

// The findings of the piece's shape and of the line, less what the capture is to blame for.
otsc_finding_set otsc_lane_blame(otsc_record *record);

// The findings of a break on the line.
otsc_finding_set otsc_lane_blame_break(otsc_record *record);

#endif

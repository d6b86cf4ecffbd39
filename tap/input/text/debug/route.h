// The link and the lane of a log line's bytes.
#ifndef OTSCOPE_INPUT_TEXT_DEBUG_ROUTE_H
#define OTSCOPE_INPUT_TEXT_DEBUG_ROUTE_H

#include "input/text/debug/taking.h"

uint8_t route_lane(const taking *now);
// Each display has a link of its own. False for the bytes of a device that has shown no frame.
bool route_to_link(const taking *now);
// False if no link has this address.
bool route_to_open_link(const label_address *address, transcript *to);

#endif

// The names of a link and of its displays' address, fit to print.
#ifndef OTSC_STREAM_NAMES_H
#define OTSC_STREAM_NAMES_H

#include "stream/sink.h"

// A display's address has its port unless that is the usual one: a serial server has a different
// line behind each port.
void name_link(const link_info *info, char name[LINK_NAME_MAX], char address[LINK_NAME_MAX]);

#endif

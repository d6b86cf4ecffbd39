// The response time table (-z otsc,srt) and the statistics tree (-z otsc,tree).
#ifndef OTSC_WIRESHARK_STATISTICS_H
#define OTSC_WIRESHARK_STATISTICS_H

#include "history.h"

void statistics_register(void);
void statistics_register_tree(void);

// Hands the entry, which may be NULL, to the statistics that are running.
void statistics_count(packet_info *pinfo, const entry *item);

// Of an entry that has one.
nstime_t statistics_latency(const entry *item);

#endif

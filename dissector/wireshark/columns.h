// The Protocol and Info columns. Info reads like a conversation: "→ ID 1  Get power".
#ifndef OTSC_WIRESHARK_COLUMNS_H
#define OTSC_WIRESHARK_COLUMNS_H

#include "history.h"

void columns_add_record(packet_info *pinfo, const entry *item, const otsc_record *record,
                        otsc_finding_set findings);
// For what is no record: "[Part of a frame]".
void columns_add_note(packet_info *pinfo, const char *note);
// Leaves the rest of the columns as they are: the packet may be of any protocol.
void columns_add_hindsight(packet_info *pinfo, uint32_t packet, otsc_finding_set findings);

#endif

// What every part of the plugin shares: the protocol and the dialects.
#ifndef OTSC_WIRESHARK_PROTOCOL_H
#define OTSC_WIRESHARK_PROTOCOL_H

#include "compat.h"

#include "core/table/catalog.h"

#define PROTOCOL_SHORT_NAME "OTSC"
#define PROTOCOL_FILTER_NAME "otsc"

extern int proto_otsc;
extern otsc_catalog plugin_catalog;

// The keys of the plugin's data on a packet.
enum { PACKET_KEY_HINDSIGHT, PACKET_KEY_TAPPED };

// What every packet needs, and so is too costly to keep as such data. Cleared after each.
typedef struct {
    const tvbuff_t *offered; // the payload that its connection has been given last
    bool owns_columns;
} packet_notes;

extern packet_notes this_packet;

// Wireshark calls this when it has loaded the file.
__attribute__((visibility("default"))) void plugin_register(void);

#endif

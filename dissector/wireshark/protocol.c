// What every part of the plugin shares.
#include "protocol.h"

int proto_otsc = -1;
otsc_catalog plugin_catalog;
packet_notes this_packet;

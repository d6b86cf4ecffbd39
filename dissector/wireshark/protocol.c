// What every part of the plugin shares. plugin.c fills both in.
#include "protocol.h"

int proto_otsc = -1;
otsc_catalog plugin_catalog;

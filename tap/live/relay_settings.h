// What a relay is to do.
#ifndef OTSCOPE_LIVE_RELAY_SETTINGS_H
#define OTSCOPE_LIVE_RELAY_SETTINGS_H

#include "port/port.h"

// Further clients wait until one leaves.
enum { RELAY_CLIENTS_MAX = 256 };

typedef struct {
    endpoint ends[OTSC_LANES]; // the controller's, then the display's
    port_options options;
    int64_t timeout_ns; // how long a client that has half-closed keeps the line for a reply
} relay_settings;

typedef struct relay relay;

#endif

// The one way to the display, and the clock. Tests put a simulator on a virtual clock behind it.
#ifndef OTSCOPE_DEVICE_LINK_WIRE_H
#define OTSCOPE_DEVICE_LINK_WIRE_H

#include "port/port.h"

typedef struct {
    bool (*connect)(void *context, link_info *info, port_error *error);
    void (*disconnect)(void *context);
    // False if the connection is lost, or has not taken the bytes by the deadline.
    bool (*send)(void *context, const uint8_t *bytes, size_t size, int64_t deadline);
    // Gives PORT_AGAIN at the deadline, or sooner. Without a connection it only waits.
    port_status (*receive)(void *context, line_input *input, int64_t deadline);
    int64_t (*now)(void *context);
    void *context;
    int64_t epoch_ns; // added to `now` it gives the time since the epoch
    int64_t byte_ns;  // how long a byte takes on a serial line; else 0
    bool is_tcp;
} wire;

#endif

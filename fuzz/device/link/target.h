// The one display that the user has named, as a wire.
#ifndef OTSCOPE_DEVICE_LINK_TARGET_H
#define OTSCOPE_DEVICE_LINK_TARGET_H

#include "device/link/wire.h"

// By its spelling alone, with no look-up. What is in doubt is not loopback.
bool host_is_loopback(const char *host);
// Whether it is a loopback address or a pty. It opens nothing and looks up no name.
bool endpoint_is_local(const endpoint *where);

typedef struct {
    endpoint where;
    port_options options;
    bool must_be_local;                 // nobody has agreed to more
    void (*before_wait)(void *context); // or NULL
    void *context;
    port *open;
} target;

// The target must outlive the wire.
wire target_wire(target *self);

#endif

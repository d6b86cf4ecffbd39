// Takes Telnet out of the bytes of a live connection, and puts it into them.
#ifndef OTSCOPE_PORT_TELNET_BYTES_H
#define OTSCOPE_PORT_TELNET_BYTES_H

#include "stream/tcp/telnet.h"

// Leaves only the data, and returns its size.
size_t telnet_strip(telnet_state *state, uint8_t *bytes, size_t size);
// Doubles each FF, so `out` needs twice the room. Returns its size.
size_t telnet_escape(const uint8_t *bytes, size_t size, uint8_t *out);

#endif

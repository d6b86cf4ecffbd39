// Takes Telnet's commands and escapes out of a stream, as an RFC 2217 serial server does.
#ifndef OTSC_STREAM_TCP_TELNET_H
#define OTSC_STREAM_TCP_TELNET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { TELNET_IAC = 0xFF };

typedef enum {
    TELNET_DATA,
    TELNET_COMMAND,
    TELNET_OPTION,
    TELNET_SUBOPTION,
    TELNET_SUBOPTION_COMMAND,
} telnet_state;

// Whether the bytes open with a negotiation at the start of a stream, or with RFC 2217 anywhere.
bool telnet_is_announced(const uint8_t *bytes, size_t size, bool at_start);

bool telnet_has_data(const uint8_t *bytes, size_t size);

// Passes the commands at `*bytes`, and returns the size of the data that then stands there. The
// caller passes that. Returns 0 when the bytes are used up.
size_t telnet_next_data(telnet_state *state, const uint8_t **bytes, const uint8_t *end);

#endif

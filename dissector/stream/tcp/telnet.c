// Telnet's framing (RFC 854), which may be split anywhere.
#include "stream/tcp/telnet.h"

#include <string.h>

enum { SE = 240, SB = 250, WILL = 251, DONT = 254, COM_PORT_OPTION = 44, LAST_OPTION = 49 };

static bool takes_option(uint8_t command) { return command >= WILL && command <= DONT; }

bool telnet_is_announced(const uint8_t *bytes, size_t size, bool at_start) {
    if (size < 3 || bytes[0] != TELNET_IAC) {
        return false;
    }
    if (bytes[2] == COM_PORT_OPTION) {
        return bytes[1] == SB || takes_option(bytes[1]);
    }
    return at_start && takes_option(bytes[1]) && bytes[2] <= LAST_OPTION;
}

static telnet_state after(telnet_state state, uint8_t byte) {
    switch (state) {
    case TELNET_DATA:
        return TELNET_COMMAND;
    case TELNET_COMMAND:
        if (byte == SB) {
            return TELNET_SUBOPTION;
        }
        return takes_option(byte) ? TELNET_OPTION : TELNET_DATA;
    case TELNET_SUBOPTION:
        return byte == TELNET_IAC ? TELNET_SUBOPTION_COMMAND : TELNET_SUBOPTION;
    case TELNET_SUBOPTION_COMMAND:
        return byte == SE ? TELNET_DATA : TELNET_SUBOPTION;
    default:
        return TELNET_DATA;
    }
}

size_t telnet_next_data(telnet_state *state, const uint8_t **bytes, const uint8_t *end) {
    for (; *bytes < end; ++*bytes) {
        const bool is_iac = **bytes == TELNET_IAC;
        // The second of two IACs is the data byte FF.
        if (*state == (is_iac ? TELNET_COMMAND : TELNET_DATA)) {
            *state = TELNET_DATA;
            const uint8_t *next = memchr(*bytes + 1, TELNET_IAC, (size_t)(end - *bytes - 1));
            return (size_t)((next != NULL ? next : end) - *bytes);
        }
        *state = after(*state, **bytes);
    }
    return 0;
}

bool telnet_has_data(const uint8_t *bytes, size_t size) {
    telnet_state state = TELNET_DATA;
    return telnet_next_data(&state, &bytes, bytes + size) > 0;
}

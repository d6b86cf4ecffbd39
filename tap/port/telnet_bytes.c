// Takes Telnet out of the bytes of a live connection, and puts it into them.
#include "port/telnet_bytes.h"

#include <string.h>

size_t telnet_strip(telnet_state *state, uint8_t *bytes, size_t size) {
    const uint8_t *next = bytes;
    size_t kept = 0;
    for (size_t run; (run = telnet_next_data(state, &next, bytes + size)) > 0; next += run) {
        memmove(bytes + kept, next, run);
        kept += run;
    }
    return kept;
}

size_t telnet_escape(const uint8_t *bytes, size_t size, uint8_t *out) {
    size_t count = 0;
    for (size_t i = 0; i < size; i++) {
        out[count++] = bytes[i];
        if (bytes[i] == TELNET_IAC) {
            out[count++] = TELNET_IAC;
        }
    }
    return count;
}

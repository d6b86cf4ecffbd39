// Speaks Telnet to a serial server that asks for it.
#include "device/link/telnet_client.h"

#include "base/memory.h"

#include <stdlib.h>

void telnet_client_open(telnet_client *self, const wire *line) {
    // WILL and DO BINARY (RFC 856): without them a server may change what follows a 0D.
    static const uint8_t BINARY[] = {TELNET_IAC, 0xFB, 0x00, TELNET_IAC, 0xFD, 0x00};
    self->state = TELNET_DATA;
    if (self->path == PATH_TELNET) {
        // If the connection is lost, the next read tells.
        line->send(line->context, BINARY, sizeof BINARY, line->now(line->context) + OTSC_NS_PER_S);
    }
}

void telnet_client_hear(telnet_client *self, const wire *line, line_input *input) {
    if (self->path == PATH_UNKNOWN && input->size > 0) {
        const bool is_telnet = line->is_tcp && telnet_is_announced(input->bytes, input->size, true);
        self->path = is_telnet ? PATH_TELNET : PATH_RAW;
        telnet_client_open(self, line);
    }
    if (self->path == PATH_TELNET) {
        input->size = telnet_strip(&self->state, input->bytes, input->size);
    }
}

bool telnet_client_send(const telnet_client *self, const wire *line, const uint8_t *bytes,
                        size_t size, int64_t deadline) {
    if (self->path != PATH_TELNET) {
        return line->send(line->context, bytes, size, deadline);
    }
    uint8_t *escaped = must_allocate(size, 2);
    const size_t count = telnet_escape(bytes, size, escaped);
    const bool sent = line->send(line->context, escaped, count, deadline);
    free(escaped);
    return sent;
}

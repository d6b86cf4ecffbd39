// Speaks Telnet to a serial server that asks for it, so that bytes pass it unchanged both ways.
#ifndef OTSCOPE_DEVICE_LINK_TELNET_CLIENT_H
#define OTSCOPE_DEVICE_LINK_TELNET_CLIENT_H

#include "device/link/wire.h"
#include "port/telnet_bytes.h"

// By the first bytes that the server has ever sent.
typedef enum { PATH_UNKNOWN, PATH_RAW, PATH_TELNET } path_kind;

// All zero is "nothing heard yet".
typedef struct {
    path_kind path;
    telnet_state state;
} telnet_client;

// For each new connection.
void telnet_client_open(telnet_client *self, const wire *line);
// Leaves of the input what the display sent.
void telnet_client_hear(telnet_client *self, const wire *line, line_input *input);
// As the wire's own `send`.
bool telnet_client_send(const telnet_client *self, const wire *line, const uint8_t *bytes,
                        size_t size, int64_t deadline);

#endif

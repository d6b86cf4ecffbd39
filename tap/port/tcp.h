// TCP for the ports: looking up, listening, and connecting with or without a wait.
#ifndef OTSCOPE_PORT_TCP_H
#define OTSCOPE_PORT_TCP_H

#include "platform/socket.h"
#include "port/endpoint.h"

enum { TCP_NAME_MAX = ENDPOINT_PLACE_MAX + 16, PORT_CONNECT_MS = 3000 };

// Writes and returns "192.0.2.7:5000" or "[::1]:5000".
const char *tcp_name(const char *host, uint16_t number, char out[TCP_NAME_MAX]);

bool tcp_is_loopback(const tcp_end *end);

// A host that has been looked up, so that connecting to it never waits for a name server.
typedef struct {
    endpoint where;
    host_addresses found;
    int connect_ms;
} tcp_target;

// With `connect_ms` 0, a connection may take PORT_CONNECT_MS.
bool tcp_resolve(tcp_target *target, const endpoint *where, int connect_ms, port_error *error);
bool tcp_leads_to(const tcp_target *target, const tcp_end *listener);

// A connection on its way up. It tries the target's addresses in turn.
typedef struct {
    const tcp_target *target;
    const tcp_end *address; // NULL when no attempt is under way
    int fd;                 // to be watched for WAIT_WRITE
    int code;
    int64_t deadline;
} tcp_dial;

void tcp_dial_start(tcp_dial *dial, const tcp_target *target, int64_t now);
// The end that was reached, once `dial->fd` is connected and the caller's. NULL while
// `dial->address` is set means "not yet"; else `error` says why.
const tcp_end *tcp_dial_step(tcp_dial *dial, int64_t now, port_error *error);
void tcp_dial_cancel(tcp_dial *dial);

// Returns a descriptor, or -1.
int tcp_listen(const endpoint *where, port_error *error);

link_info tcp_link_info(const tcp_end *controller, const tcp_end *display);

#endif

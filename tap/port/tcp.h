// TCP for the ports: listening, and connecting with or without a wait. Private to this library.
#ifndef OTSCOPE_PORT_TCP_H
#define OTSCOPE_PORT_TCP_H

#include "port/kinds.h"

struct addrinfo;

enum { TCP_NAME_MAX = ENDPOINT_PLACE_MAX + 16 };

// Writes and returns "192.0.2.7:5000" or "[::1]:5000".
const char *tcp_name(const char *host, uint16_t number, char out[TCP_NAME_MAX]);

// A host that has been looked up, so that connecting to it never waits for a name server.
typedef struct {
    endpoint where;
    struct addrinfo *addresses;
    int connect_ms;
} tcp_target;

bool tcp_resolve(tcp_target *target, const endpoint *where, const port_options *options,
                 port_error *error);
void tcp_forget(tcp_target *target);
// Its first address.
tcp_end tcp_target_end(const tcp_target *target);
bool tcp_leads_to(const tcp_target *target, const port *listener);

// A connection on its way up. It tries the target's addresses in turn.
typedef struct {
    const tcp_target *target;
    const struct addrinfo *address; // NULL when no attempt is under way
    int fd;                         // to be watched for POLLOUT
    int code;
    int64_t deadline;
} tcp_dial;

void tcp_dial_start(tcp_dial *dial, const tcp_target *target, int64_t now);
// The port once it is up. NULL while `dial->address` is set means "not yet"; else `error` says why.
port *tcp_dial_step(tcp_dial *dial, int64_t now, port_error *error);
void tcp_dial_cancel(tcp_dial *dial);

port *tcp_connect(const endpoint *where, const port_options *options, port_error *error);
port *tcp_listen(const endpoint *where, port_error *error);

link_info tcp_link_info(const tcp_end *controller, const tcp_end *display);

#endif

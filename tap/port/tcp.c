// Makes TCP connections and listeners, and says why if it cannot.
#include "port/tcp.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

const char *tcp_name(const char *host, uint16_t number, char out[TCP_NAME_MAX]) {
    const bool brackets = strchr(host, ':') != NULL;
    snprintf(out, TCP_NAME_MAX, "%s%s%s:%u", brackets ? "[" : "", host, brackets ? "]" : "",
             number);
    return out;
}

bool tcp_is_loopback(const tcp_end *end) {
    static const uint8_t V6_LOOPBACK[16] = {[15] = 1};
    return end->version == ENDPOINT_IP_V4
               ? end->address[0] == 127
               : memcmp(end->address, V6_LOOPBACK, sizeof V6_LOOPBACK) == 0;
}

bool tcp_resolve(tcp_target *target, const endpoint *where, int connect_ms, port_error *error) {
    target->where = *where;
    connect_ms = connect_ms != 0 ? connect_ms : PORT_CONNECT_MS;
    target->connect_ms = connect_ms > SOCKET_REFUSAL_MS ? connect_ms : SOCKET_REFUSAL_MS;
    const char *cause = host_look_up(where->place, where->port, &target->found);
    return cause == NULL ||
           port_fail(error, ENOENT, "%s: cannot find that host: %s", where->place, cause);
}

bool tcp_leads_to(const tcp_target *target, const tcp_end *listener) {
    static const uint8_t any[sizeof listener->address];
    const bool takes_all = memcmp(listener->address, any, sizeof any) == 0;
    for (size_t i = 0; i < target->found.count; i++) {
        const tcp_end *end = &target->found.ends[i];
        if (end->port == listener->port &&
            (takes_all ? address_is_ours(*end)
                       : memcmp(end->address, listener->address, sizeof any) == 0)) {
            return true;
        }
    }
    return false;
}

static bool is_last(const tcp_target *target, const tcp_end *address) {
    return address + 1 == target->found.ends + target->found.count;
}

static void try_address(tcp_dial *dial, const tcp_end *address, int64_t now) {
    dial->address = address;
    dial->fd = socket_connect(address);
    dial->code = dial->fd >= 0 ? 0 : errno;
    dial->deadline = dial->fd >= 0 ? now + dial->target->connect_ms * OTSC_NS_PER_MS : now;
}

void tcp_dial_start(tcp_dial *dial, const tcp_target *target, int64_t now) {
    dial->target = target;
    try_address(dial, target->found.ends, now);
}

void tcp_dial_cancel(tcp_dial *dial) {
    if (dial->address != NULL && dial->fd >= 0) {
        socket_close(dial->fd);
    }
    dial->address = NULL;
}

// 0 if the attempt has succeeded, EINPROGRESS if it goes on, else why it failed.
static int dial_outcome(const tcp_dial *dial, int64_t now) {
    const int code = dial->code != 0 ? dial->code : socket_outcome(dial->fd);
    return code == EINPROGRESS && now >= dial->deadline ? ETIMEDOUT : code;
}

static void fail_to_connect(const tcp_target *target, int code, port_error *error) {
    char name[TCP_NAME_MAX];
    tcp_name(target->where.place, target->where.port, name);
    if (code == ECONNREFUSED || code == ECONNRESET) {
        port_fail(error, code,
                  "%s refused the connection; check the port, that the display is set to LAN "
                  "control, and that it is not in a standby that turns its network off",
                  name);
    } else if (code == ETIMEDOUT) {
        port_fail(error, code,
                  "%s did not take the connection within %d ms; check the address, and that the "
                  "display is not in a standby that turns its network off",
                  name, target->connect_ms);
    } else {
        port_fail(error, code, "cannot connect to %s: %s", name, strerror(code));
    }
}

const tcp_end *tcp_dial_step(tcp_dial *dial, int64_t now, port_error *error) {
    for (;;) {
        const tcp_end *tried = dial->address;
        const int code = dial_outcome(dial, now);
        if (code == EINPROGRESS) {
            return NULL;
        }
        if (code == 0) {
            dial->address = NULL;
            return tried;
        }
        tcp_dial_cancel(dial);
        if (is_last(dial->target, tried)) {
            fail_to_connect(dial->target, code, error);
            return NULL;
        }
        try_address(dial, tried + 1, now);
    }
}

static void fail_to_listen(const endpoint *where, int code, port_error *error) {
    const char *cause = strerror(code);
    if (code == EADDRINUSE) {
        cause = "that port is in use by another program; choose another";
    } else if (code == EADDRNOTAVAIL) {
        cause = "that is not an address of this machine";
    } else if (code == EACCES) {
        cause = "permission denied; ports below 1024 need root";
    }
    char name[TCP_NAME_MAX];
    port_fail(error, code, "cannot listen on %s: %s", tcp_name(where->place, where->port, name),
              cause);
}

int tcp_listen(const endpoint *where, port_error *error) {
    tcp_target target;
    if (!tcp_resolve(&target, where, 0, error)) {
        return -1;
    }
    const tcp_end *address = target.found.ends;
    while (address->version != ENDPOINT_IP_V4 && !is_last(&target, address)) {
        address++; // "localhost" should take the address that clients expect
    }
    const int fd = socket_listen(address);
    if (fd < 0) {
        fail_to_listen(where, errno, error);
    }
    return fd;
}

static void put_end(link_ends *ends, size_t lane, const tcp_end *end) {
    // An IPv4 address beside an IPv6 one, as a relay can have, goes in its mapped form.
    const bool mapped = end->version != ends->version;
    memset(ends->address[lane] + 10, mapped ? 0xFF : 0, 2);
    memcpy(ends->address[lane] + (mapped ? 12 : 0), end->address, mapped ? 4 : 16);
    ends->port[lane] = end->port;
}

link_info tcp_link_info(const tcp_end *controller, const tcp_end *display) {
    link_info info = {
        .ends.version = controller->version == ENDPOINT_IP_V6 ? ENDPOINT_IP_V6 : display->version,
        .traits = {.lane0 = OTSC_COMMAND,
                   .start = OTSC_START_CLEAN,
                   .both_sides = true,
                   .tcp = true},
    };
    put_end(&info.ends, 0, controller);
    put_end(&info.ends, 1, display);
    return info;
}

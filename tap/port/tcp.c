// TCP connections and listeners as ports.
#include "port/tcp.h"

#include "platform/wait.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    SOCKET_TYPE = SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC,
    // A display that loses power says no goodbye; keep-alives notice that in a minute.
    KEEP_IDLE_S = 30,
    KEEP_INTERVAL_S = 10,
    KEEP_COUNT = 3,
};

typedef union {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
} socket_address;

static tcp_end end_of(const socket_address *address) {
    tcp_end end = {.version = ENDPOINT_IP_V4};
    if (address->any.sa_family == AF_INET) {
        memcpy(end.address, &address->v4.sin_addr, 4);
        end.port = ntohs(address->v4.sin_port);
        return end;
    }
    const bool mapped = IN6_IS_ADDR_V4MAPPED(&address->v6.sin6_addr);
    end.version = mapped ? ENDPOINT_IP_V4 : ENDPOINT_IP_V6;
    memcpy(end.address, address->v6.sin6_addr.s6_addr + (mapped ? 12 : 0), mapped ? 4 : 16);
    end.port = ntohs(address->v6.sin6_port);
    return end;
}

static tcp_end end_of_entry(const struct addrinfo *entry) {
    socket_address address = {0};
    memcpy(&address, entry->ai_addr, entry->ai_addrlen);
    return end_of(&address);
}

static tcp_end near_end(int fd) {
    socket_address address = {0};
    socklen_t size = sizeof address;
    getsockname(fd, &address.any, &size);
    return end_of(&address);
}

const char *tcp_name(const char *host, uint16_t number, char out[TCP_NAME_MAX]) {
    const bool brackets = strchr(host, ':') != NULL;
    snprintf(out, TCP_NAME_MAX, "%s%s%s:%u", brackets ? "[" : "", host, brackets ? "]" : "",
             number);
    return out;
}

static port *port_named_after(endpoint_kind kind, int fd, const tcp_end *end) {
    const bool is_v4 = end->version == ENDPOINT_IP_V4;
    char host[INET6_ADDRSTRLEN];
    char name[TCP_NAME_MAX];
    inet_ntop(is_v4 ? AF_INET : AF_INET6, end->address, host, sizeof host);
    port *self = port_new(kind, fd, tcp_name(host, end->port, name));
    self->is_local = is_v4 ? end->address[0] == IN_LOOPBACKNET
                           : memcmp(end->address, &in6addr_loopback, sizeof end->address) == 0;
    self->near = near_end(fd);
    return self;
}

static void set_option(int fd, int level, int option, int value) {
    setsockopt(fd, level, option, &value, sizeof value);
}

static port *connection(int fd, const tcp_end *far) {
    set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
    set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
    set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, KEEP_IDLE_S);
    set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, KEEP_INTERVAL_S);
    set_option(fd, IPPROTO_TCP, TCP_KEEPCNT, KEEP_COUNT);
    port *self = port_named_after(ENDPOINT_TCP, fd, far);
    self->far = *far;
    return self;
}

bool tcp_resolve(tcp_target *target, const endpoint *where, const port_options *options,
                 port_error *error) {
    *target = (tcp_target){.where = *where, .connect_ms = options->connect_ms};
    if (target->connect_ms == 0) {
        target->connect_ms = PORT_CONNECT_MS;
    }
    char service[8];
    snprintf(service, sizeof service, "%u", where->port);
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    const int result = getaddrinfo(where->place, service, &hints, &target->addresses);
    return result == 0 || port_fail(error, ENOENT, "%s: cannot find that host: %s", where->place,
                                    gai_strerror(result));
}

void tcp_forget(tcp_target *target) {
    if (target->addresses != NULL) {
        freeaddrinfo(target->addresses);
        target->addresses = NULL;
    }
}

tcp_end tcp_target_end(const tcp_target *target) { return end_of_entry(target->addresses); }

// Only an address of this machine can be bound.
static bool is_our_address(const struct addrinfo *entry) {
    socket_address address = {0};
    memcpy(&address, entry->ai_addr, entry->ai_addrlen);
    *(entry->ai_family == AF_INET ? &address.v4.sin_port : &address.v6.sin6_port) = 0;
    const int fd = socket(entry->ai_family, SOCKET_TYPE, 0);
    if (fd < 0) {
        return false;
    }
    const bool bound = bind(fd, &address.any, entry->ai_addrlen) == 0;
    close(fd);
    return bound;
}

bool tcp_leads_to(const tcp_target *target, const port *listener) {
    static const uint8_t any[sizeof listener->near.address];
    const bool takes_all = memcmp(listener->near.address, any, sizeof any) == 0;
    for (const struct addrinfo *entry = target->addresses; entry != NULL; entry = entry->ai_next) {
        const tcp_end end = end_of_entry(entry);
        if (end.port == listener->near.port &&
            (takes_all ? is_our_address(entry)
                       : memcmp(end.address, listener->near.address, sizeof any) == 0)) {
            return true;
        }
    }
    return false;
}

static void try_address(tcp_dial *dial, const struct addrinfo *address, int64_t now) {
    dial->address = address;
    dial->fd = socket(address->ai_family, SOCKET_TYPE, 0);
    const bool begun =
        dial->fd >= 0 &&
        (connect(dial->fd, address->ai_addr, address->ai_addrlen) == 0 || errno == EINPROGRESS);
    dial->code = begun ? 0 : errno;
    dial->deadline = begun ? now + dial->target->connect_ms * OTSC_NS_PER_MS : now;
}

void tcp_dial_start(tcp_dial *dial, const tcp_target *target, int64_t now) {
    dial->target = target;
    try_address(dial, target->addresses, now);
}

void tcp_dial_cancel(tcp_dial *dial) {
    if (dial->address != NULL && dial->fd >= 0) {
        close(dial->fd);
    }
    dial->address = NULL;
}

// 0 if the attempt has succeeded, EINPROGRESS if it goes on, else why it failed.
static int dial_outcome(const tcp_dial *dial, int64_t now) {
    int code = dial->code;
    if (code == 0 && !wait_for_fd(dial->fd, POLLOUT, 0)) {
        return now < dial->deadline ? EINPROGRESS : ETIMEDOUT;
    }
    if (code == 0) {
        socklen_t size = sizeof code;
        getsockopt(dial->fd, SOL_SOCKET, SO_ERROR, &code, &size);
    }
    return code;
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

port *tcp_dial_step(tcp_dial *dial, int64_t now, port_error *error) {
    for (;;) {
        const struct addrinfo *tried = dial->address;
        const int code = dial_outcome(dial, now);
        if (code == EINPROGRESS) {
            return NULL;
        }
        if (code == 0) {
            const tcp_end far = end_of_entry(tried);
            dial->address = NULL;
            return connection(dial->fd, &far);
        }
        tcp_dial_cancel(dial);
        if (tried->ai_next == NULL) {
            fail_to_connect(dial->target, code, error);
            return NULL;
        }
        try_address(dial, tried->ai_next, now);
    }
}

port *tcp_connect(const endpoint *where, const port_options *options, port_error *error) {
    tcp_target target;
    if (!tcp_resolve(&target, where, options, error)) {
        return NULL;
    }
    tcp_dial dial;
    tcp_dial_start(&dial, &target, clock_steady());
    port *self = NULL;
    while ((self = tcp_dial_step(&dial, clock_steady(), error)) == NULL && dial.address != NULL) {
        wait_for_fd(dial.fd, POLLOUT, dial.deadline);
    }
    tcp_forget(&target);
    return self;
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

port *tcp_listen(const endpoint *where, port_error *error) {
    tcp_target target;
    if (!tcp_resolve(&target, where, &(port_options){0}, error)) {
        return NULL;
    }
    const struct addrinfo *address = target.addresses;
    while (address->ai_family != AF_INET && address->ai_next != NULL) {
        address = address->ai_next; // "localhost" should take the address that clients expect
    }
    const int fd = socket(address->ai_family, SOCKET_TYPE, 0);
    if (fd >= 0) {
        set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
    }
    port *self = NULL;
    if (fd >= 0 && bind(fd, address->ai_addr, address->ai_addrlen) == 0 &&
        listen(fd, SOMAXCONN) == 0) {
        const tcp_end near = near_end(fd);
        self = port_named_after(ENDPOINT_LISTEN, fd, &near);
    } else {
        fail_to_listen(where, errno, error);
        if (fd >= 0) {
            close(fd);
        }
    }
    tcp_forget(&target);
    return self;
}

port *port_accept(port *listener) {
    socket_address address = {0};
    socklen_t size = sizeof address;
    const int fd = accept4(listener->fd, &address.any, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (fd < 0) {
        return NULL;
    }
    const tcp_end far = end_of(&address);
    return connection(fd, &far);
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
        .traits = {.lane0 = OTSC_COMMAND, .start = OTSC_START_CLEAN, .both_sides = true},
    };
    put_end(&info.ends, 0, controller);
    put_end(&info.ends, 1, display);
    return info;
}

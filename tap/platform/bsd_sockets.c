// TCP with the BSD socket calls that POSIX and Windows share.
#include "platform/socket.h"
#include "platform/system_socket.h"
#include "platform/wait.h"

#include <errno.h>
#include <string.h>

typedef union {
    struct sockaddr_in6 v6;
    struct sockaddr_in v4;
    struct sockaddr any;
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
    end.scope = address->v6.sin6_scope_id;
    return end;
}

static socklen_t size_of(const socket_address *address) {
    return address->any.sa_family == AF_INET ? sizeof address->v4 : sizeof address->v6;
}

// Makes a socket for the end's family, and the end's address as the kernel takes it.
static int socket_for(const tcp_end *end, socket_address *address) {
    *address = (socket_address){.v6 = {.sin6_family = AF_INET6,
                                       .sin6_port = htons(end->port),
                                       .sin6_scope_id = end->scope}};
    if (end->version == ENDPOINT_IP_V4) {
        address->v4 = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(end->port)};
        memcpy(&address->v4.sin_addr, end->address, 4);
    } else {
        memcpy(&address->v6.sin6_addr, end->address, 16);
    }
    return system_socket_new(address->any.sa_family);
}

static int give_up(int fd) {
    const int cause = system_last_error();
    if (fd >= 0) {
        socket_close(fd);
    }
    errno = cause;
    return -1;
}

const char *address_text(ip_version version, const uint8_t *address, char out[ADDRESS_TEXT_MAX]) {
    return inet_ntop(version == ENDPOINT_IP_V6 ? AF_INET6 : AF_INET, address, out,
                     ADDRESS_TEXT_MAX);
}

bool address_parse(const char *text, tcp_end *end) {
    socket_address address = {0};
    const bool is_v4 = inet_pton(AF_INET, text, &address.v4.sin_addr) == 1;
    const bool parsed = is_v4 || inet_pton(AF_INET6, text, &address.v6.sin6_addr) == 1;
    address.any.sa_family = is_v4 ? AF_INET : AF_INET6;
    *end = end_of(&address);
    return parsed;
}

// Only an address of this machine can be bound.
bool address_is_ours(tcp_end end) {
    socket_address address;
    end.port = 0;
    const int fd = socket_for(&end, &address);
    const bool bound = fd >= 0 && bind((system_socket)fd, &address.any, size_of(&address)) == 0;
    give_up(fd);
    return bound;
}

const char *host_look_up(const char *host, uint16_t port, host_addresses *found) {
    struct addrinfo *all = NULL;
    const char *cause = system_look_up(host, &all);
    found->count = 0;
    if (cause != NULL) {
        return cause;
    }
    for (const struct addrinfo *one = all; one != NULL && found->count < HOST_ADDRESSES_MAX;
         one = one->ai_next) {
        socket_address address = {0};
        memcpy(&address, one->ai_addr, one->ai_addrlen);
        found->ends[found->count] = end_of(&address);
        found->ends[found->count++].port = port;
    }
    freeaddrinfo(all);
    return NULL;
}

static int set_up_connection(int fd) {
    set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
    system_keep_alive(fd);
    return fd;
}

int socket_listen(const tcp_end *local) {
    socket_address address;
    const int fd = socket_for(local, &address);
    if (fd < 0) {
        return -1;
    }
    system_prepare_listener(fd);
    const bool listens = bind((system_socket)fd, &address.any, size_of(&address)) == 0 &&
                         listen((system_socket)fd, SOMAXCONN) == 0;
    return listens ? fd : give_up(fd);
}

int socket_accept(int listener, tcp_end *remote) {
    socket_address address = {0};
    const int fd = system_accept(listener, &address.any, sizeof address);
    *remote = end_of(&address);
    return fd >= 0 ? set_up_connection(fd) : -1;
}

int socket_connect(const tcp_end *remote) {
    socket_address address;
    const int fd = socket_for(remote, &address);
    const bool begun = fd >= 0 && system_connect(fd, &address.any, size_of(&address));
    return begun ? set_up_connection(fd) : give_up(fd);
}

int socket_outcome(int fd) {
    int code = EINPROGRESS;
    if (wait_for_fd(fd, WAIT_WRITE, 0)) {
        getsockopt((system_socket)fd, SOL_SOCKET, SO_ERROR, (char *)&code,
                   &(socklen_t){sizeof code});
        code = system_error_of(code);
    }
    return code;
}

tcp_end socket_near_end(int fd) {
    socket_address address = {0};
    getsockname((system_socket)fd, &address.any, &(socklen_t){sizeof address});
    return end_of(&address);
}

void socket_abort(int fd) {
    const struct linger at_once = {.l_onoff = 1, .l_linger = 0};
    setsockopt((system_socket)fd, SOL_SOCKET, SO_LINGER, (const char *)&at_once, sizeof at_once);
}

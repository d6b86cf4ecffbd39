// What is POSIX's own about sockets.
#include "platform/socket.h"

#include "platform/system_socket.h"

#include <errno.h>
#include <unistd.h>

enum { SOCKET_FLAGS = SOCK_NONBLOCK | SOCK_CLOEXEC };

const int SOCKET_REFUSAL_MS = 0;

int system_socket_new(int family) { return socket(family, SOCK_STREAM | SOCKET_FLAGS, 0); }

int system_accept(int listener, struct sockaddr *remote, socklen_t size) {
    return accept4(listener, remote, &size, SOCKET_FLAGS);
}

void system_keep_alive(int fd) {
    set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
    set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, KEEP_IDLE_S);
    set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, KEEP_INTERVAL_S);
    set_option(fd, IPPROTO_TCP, TCP_KEEPCNT, KEEP_COUNT);
}

void system_prepare_listener(int fd) { set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1); }

bool system_connect(int fd, const struct sockaddr *remote, socklen_t size) {
    return connect(fd, remote, size) == 0 || errno == EINPROGRESS;
}

int system_last_error(void) { return errno; }
int system_error_of(int code) { return code; }

const char *system_look_up(const char *host, struct addrinfo **found) {
    const int result =
        getaddrinfo(host, NULL, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, found);
    return result == 0 ? NULL : gai_strerror(result);
}

ptrdiff_t socket_read(int fd, uint8_t *bytes, size_t capacity) { return read(fd, bytes, capacity); }

ptrdiff_t socket_write(int fd, const uint8_t *bytes, size_t size) {
    return send(fd, bytes, size, MSG_NOSIGNAL);
}

void socket_shutdown(int fd) { shutdown(fd, SHUT_WR); }
void socket_close(int fd) { close(fd); }

// The same limit ends an idle connection whose keep-alive is unanswered, so several must fit in it.
void socket_limit_delay(int fd, int ms) {
    set_option(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, ms);
    set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, ms / 2000);
    set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, 1);
}

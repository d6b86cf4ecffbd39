// Where the BSD sockets of one system differ from those of another. Private to the platform.
#ifndef OTSCOPE_PLATFORM_SYSTEM_SOCKET_H
#define OTSCOPE_PLATFORM_SYSTEM_SOCKET_H

#ifdef _WIN32
#include <ws2tcpip.h>
typedef SOCKET system_socket;
#else
#include <arpa/inet.h>
#include <netdb.h>
#include <netinet/tcp.h>
typedef int system_socket;
#endif

#include <stdbool.h>

// A display that loses power does not close its connections; keep-alives notice in a minute.
enum { KEEP_IDLE_S = 30, KEEP_INTERVAL_S = 10, KEEP_COUNT = 3 };

// Both give a descriptor that never waits and that no child inherits, or -1.
int system_socket_new(int family);
int system_accept(int listener, struct sockaddr *remote, socklen_t size);

void system_keep_alive(int fd);
void system_prepare_listener(int fd);
// Whether it has begun.
bool system_connect(int fd, const struct sockaddr *remote, socklen_t size);
// The errno for the last socket call's failure, and for a value of SO_ERROR.
int system_last_error(void);
int system_error_of(int code);
// As getaddrinfo for TCP. Returns NULL, or why nothing was found.
const char *system_look_up(const char *host, struct addrinfo **found);

static inline void set_option(int fd, int level, int option, int value) {
    setsockopt((system_socket)fd, level, option, (const char *)&value, sizeof value);
}

#endif

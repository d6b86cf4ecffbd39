// What is Winsock's own about sockets, and the sockets that stand in for wakeups and pipes.
#include "platform/socket.h"

#include "platform/system_socket.h"
#include "platform/wait.h"
#include "platform/windows/loopback.h"

#include <errno.h>
#include <mstcpip.h>
#include <string.h>

enum { PAIR_BUFFER_SIZE = 4096, PAIR_WAIT_S = 5, TRANSFER_MAX = 1 << 20 };

// After a reset it sends its SYN four more times, half a second apart.
const int SOCKET_REFUSAL_MS = 2500;

int system_last_error(void) { return errno_of((DWORD)WSAGetLastError()); }
int system_error_of(int code) { return errno_of((DWORD)code); }

// Each call only counts up, so none needs to be the first.
static void start_winsock(void) {
    WSADATA unused;
    WSAStartup(MAKEWORD(2, 2), &unused);
}

static int without_waiting(SOCKET made) {
    if (!checked(made != INVALID_SOCKET)) {
        return -1;
    }
    ioctlsocket(made, (long)FIONBIO, &(u_long){1});
    SetHandleInformation(handle_of((int)made + 1), HANDLE_FLAG_INHERIT, 0);
    return (int)made;
}

static int new_socket(int family, int type) {
    start_winsock();
    return without_waiting(socket(family, type, 0));
}

int system_socket_new(int family) { return new_socket(family, SOCK_STREAM); }

int system_accept(int listener, struct sockaddr *remote, socklen_t size) {
    return without_waiting(accept((SOCKET)listener, remote, &size));
}

static void control(int fd, DWORD code, void *value, DWORD size) {
    WSAIoctl((SOCKET)fd, code, value, size, NULL, 0, &(DWORD){0}, NULL, NULL);
}

// Windows always probes ten times.
void system_keep_alive(int fd) {
    struct tcp_keepalive times = {1, KEEP_IDLE_S * 1000, KEEP_INTERVAL_S * KEEP_COUNT * 100};
    control(fd, SIO_KEEPALIVE_VALS, &times, sizeof times);
}

void socket_limit_delay(int fd, int ms) {
    enum { MAX_RETRANSMISSION_TIME = 5 }; // TCP_MAXRT, which mingw-w64 10 lacks
    struct tcp_keepalive times = {1, (ULONG)ms / 2, (ULONG)ms / 20};
    set_option(fd, IPPROTO_TCP, MAX_RETRANSMISSION_TIME, (ms + 999) / 1000);
    control(fd, SIO_KEEPALIVE_VALS, &times, sizeof times);
}

// No SO_REUSEADDR: here it would let two programs listen on one port.
void system_prepare_listener(int fd) { set_option(fd, IPPROTO_IPV6, IPV6_V6ONLY, 0); }

bool system_connect(int fd, const struct sockaddr *remote, socklen_t size) {
    return connect((SOCKET)fd, remote, size) == 0 || WSAGetLastError() == WSAEWOULDBLOCK;
}

const char *system_look_up(const char *host, struct addrinfo **found) {
    start_winsock();
    const int code = getaddrinfo(host, NULL, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, found);
    if (code == 0) {
        return NULL;
    }
    return code == WSAHOST_NOT_FOUND ? "Name or service not known"
                                     : strerror(errno_of((DWORD)code));
}

static ptrdiff_t transferred(int count) { return checked(count != SOCKET_ERROR) ? count : -1; }
static int at_most_a_transfer(size_t size) {
    return size < TRANSFER_MAX ? (int)size : TRANSFER_MAX;
}

ptrdiff_t socket_read(int fd, uint8_t *bytes, size_t capacity) {
    return transferred(recv((SOCKET)fd, (char *)bytes, at_most_a_transfer(capacity), 0));
}

ptrdiff_t socket_write(int fd, const uint8_t *bytes, size_t size) {
    return transferred(send((SOCKET)fd, (const char *)bytes, at_most_a_transfer(size), 0));
}

void socket_shutdown(int fd) { shutdown((SOCKET)fd, SD_SEND); }
void socket_close(int fd) { closesocket((SOCKET)fd); }

// Another program may connect to the listener first, and is turned away.
static int accept_from(int listener, int caller) {
    const int64_t deadline = clock_steady() + PAIR_WAIT_S * OTSC_NS_PER_S;
    while (clock_steady() < deadline) {
        wait_for_fd(listener, WAIT_READ, deadline);
        tcp_end remote;
        const int fd = socket_accept(listener, &remote);
        const tcp_end ours = socket_near_end(caller);
        if (fd >= 0 && remote.port == ours.port &&
            memcmp(remote.address, ours.address, sizeof ours.address) == 0) {
            return fd;
        }
        if (fd >= 0) {
            socket_close(fd);
        }
    }
    errno = ETIMEDOUT;
    return -1;
}

bool socket_pair(int ends[2]) {
    const int listener = socket_listen(&(tcp_end){ENDPOINT_IP_V4, {127, 0, 0, 1}, 0, 0});
    if (listener < 0) {
        return false;
    }
    const tcp_end listening = socket_near_end(listener);
    ends[0] = socket_connect(&listening);
    ends[1] = ends[0] >= 0 ? accept_from(listener, ends[0]) : -1;
    socket_close(listener);
    if (ends[0] >= 0 && ends[1] < 0) {
        socket_close(ends[0]);
    }
    if (ends[1] >= 0) {
        set_option(ends[0], SOL_SOCKET, SO_SNDBUF, PAIR_BUFFER_SIZE);
        set_option(ends[1], SOL_SOCKET, SO_RCVBUF, PAIR_BUFFER_SIZE);
    }
    return ends[1] >= 0;
}

// A UDP socket that is connected to itself, and so hears nobody else.
int wakeup_new(void) {
    union {
        struct sockaddr_in v4;
        struct sockaddr any;
    } own = {.v4 = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)}};
    const int fd = new_socket(AF_INET, SOCK_DGRAM);
    if (fd >= 0 && !checked(bind((SOCKET)fd, &own.any, sizeof own) == 0 &&
                            getsockname((SOCKET)fd, &own.any, &(int){sizeof own}) == 0 &&
                            connect((SOCKET)fd, &own.any, sizeof own) == 0)) {
        socket_close(fd);
        return -1;
    }
    return fd;
}

void wakeup_set(int fd) { send((SOCKET)fd, "", 1, 0); }

void wakeup_clear(int fd) {
    while (recv((SOCKET)fd, &(char){0}, 1, 0) > 0) {
    }
}

void wakeup_free(int fd) { socket_close(fd); }

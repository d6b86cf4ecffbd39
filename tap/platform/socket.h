// TCP sockets that never wait, and IP addresses.
#ifndef OTSCOPE_PLATFORM_SOCKET_H
#define OTSCOPE_PLATFORM_SOCKET_H

#include "stream/sink.h"

// One end of a TCP connection. An IPv4 address is never in its mapped IPv6 form.
typedef struct {
    ip_version version;
    uint8_t address[16];
    uint16_t port;
    uint32_t scope; // the interface of a link-local IPv6 address
} tcp_end;

enum { ADDRESS_TEXT_MAX = 46, HOST_ADDRESSES_MAX = 32 };

typedef struct {
    size_t count;
    tcp_end ends[HOST_ADDRESSES_MAX];
} host_addresses;

// Writes and returns "192.0.2.7" or "2001:db8::7".
const char *address_text(ip_version version, const uint8_t *address, char out[ADDRESS_TEXT_MAX]);
// Takes only what address_text writes: no name and no short form.
bool address_parse(const char *text, tcp_end *end);
// Whether it is an address of this machine.
bool address_is_ours(tcp_end end);
// It may wait for a name server. Returns NULL, or why nothing was found.
const char *host_look_up(const char *host, uint16_t port, host_addresses *found);

// These three return a descriptor, or -1.
int socket_listen(const tcp_end *local);
int socket_accept(int listener, tcp_end *remote);
// Only begins. The descriptor becomes writable when there is an outcome.
int socket_connect(const tcp_end *remote);
// How long the system may take to tell that a connection was refused.
extern const int SOCKET_REFUSAL_MS;
// 0 if it is connected, EINPROGRESS if not yet, else the errno of the failure.
int socket_outcome(int fd);
tcp_end socket_near_end(int fd);

// The number of bytes, or -1; with EAGAIN or EINTR nothing is wrong. Reading gives 0 at the end.
ptrdiff_t socket_read(int fd, uint8_t *bytes, size_t capacity);
ptrdiff_t socket_write(int fd, const uint8_t *bytes, size_t size);
// Tells the peer that no more bytes will come.
void socket_shutdown(int fd);
// Makes the connection fail, and drop what it holds, if bytes stay unacknowledged for so long. By
// default they may be sent again for a quarter of an hour.
void socket_limit_delay(int fd, int ms);
// Makes socket_close reset the connection.
void socket_abort(int fd);
void socket_close(int fd);

#endif

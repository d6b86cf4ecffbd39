// The one display that the user has named, as a wire.
#include "device/link/target.h"

#include "platform/clock.h"

#include <arpa/inet.h>
#include <errno.h>
#include <linux/major.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <time.h>

enum { BITS_PER_BYTE_SENT = 10 };

bool host_is_loopback(const char *host) {
    uint8_t v4[4];
    struct in6_addr v6;
    if (inet_pton(AF_INET, host, v4) == 1) {
        return v4[0] == IN_LOOPBACKNET;
    }
    if (inet_pton(AF_INET6, host, &v6) == 1) {
        return IN6_IS_ADDR_LOOPBACK(&v6) ||
               (IN6_IS_ADDR_V4MAPPED(&v6) && v6.s6_addr[12] == IN_LOOPBACKNET);
    }
    return strcasecmp(host, "localhost") == 0;
}

bool endpoint_is_local(const endpoint *where) {
    if (where->kind == ENDPOINT_TCP) {
        return host_is_loopback(where->place);
    }
    struct stat about;
    return stat(where->place, &about) == 0 && S_ISCHR(about.st_mode) &&
           major(about.st_rdev) - UNIX98_PTY_SLAVE_MAJOR < UNIX98_PTY_MAJOR_COUNT;
}

static void disconnect(void *context) {
    target *self = context;
    port_close(self->open);
    self->open = NULL;
}

static bool connect_port(void *context, link_info *info, port_error *error) {
    target *self = context;
    self->open = port_open(&self->where, &self->options, error);
    if (self->open == NULL) {
        return false;
    }
    if (self->must_be_local && !port_is_local(self->open)) {
        port_fail(error, EPERM, "%s leads to %s, beyond this machine, which needs --yes",
                  self->where.place, port_name(self->open));
        disconnect(self);
        return false;
    }
    // A name may have several addresses, or get another. Keep to the display that was reached.
    endpoint reached;
    if (self->where.kind == ENDPOINT_TCP &&
        endpoint_parse(port_name(self->open), &reached, error) &&
        strchr(self->where.place, '%') == NULL) {
        self->where = reached;
    }
    *info = port_link_info(self->open, OTSC_COMMAND);
    return true;
}

static bool send_bytes(void *context, const uint8_t *bytes, size_t size, int64_t deadline) {
    const target *self = context;
    return port_send(self->open, bytes, size, deadline) == PORT_OK;
}

static port_status receive(void *context, line_input *input, int64_t deadline) {
    const target *self = context;
    if (self->before_wait != NULL && deadline > clock_steady()) {
        self->before_wait(self->context);
    }
    if (self->open != NULL) {
        port_wait(self->open, deadline);
        return port_read(self->open, input);
    }
    const int64_t left = deadline - clock_steady();
    if (left > 0) {
        nanosleep(&(struct timespec){left / OTSC_NS_PER_S, left % OTSC_NS_PER_S}, NULL);
    }
    return PORT_AGAIN;
}

static int64_t now(void *context) {
    (void)context;
    return clock_steady();
}

wire target_wire(target *self) {
    const bool is_tcp = self->where.kind == ENDPOINT_TCP;
    uint32_t baud = self->options.baud;
    if (baud == 0 && !is_tcp && !endpoint_is_local(&self->where)) {
        baud = OTSC_BAUD_USUAL;
    }
    return (wire){.connect = connect_port,
                  .disconnect = disconnect,
                  .send = send_bytes,
                  .receive = receive,
                  .now = now,
                  .context = self,
                  .epoch_ns = clock_stamp().time_ns - clock_steady(),
                  .byte_ns = baud != 0 ? BITS_PER_BYTE_SENT * OTSC_NS_PER_S / baud : 0,
                  .is_tcp = is_tcp};
}

// The one display that the user has named, as a wire.
#include "device/link/target.h"

#include "base/string_tools.h"
#include "platform/serial.h"
#include "platform/wait.h"

#include <errno.h>
#include <string.h>

enum { BITS_PER_BYTE_SENT = 10 };

bool host_is_loopback(const char *host) {
    tcp_end end;
    return address_parse(host, &end) ? tcp_is_loopback(&end) : same_any_case(host, "localhost");
}

bool endpoint_is_local(const endpoint *where) {
    return where->kind == ENDPOINT_TCP ? host_is_loopback(where->place)
                                       : serial_is_pty(where->place);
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
    wait_for_any(NULL, 0, deadline);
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

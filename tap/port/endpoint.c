// Reads the name of an endpoint.
#include "port/endpoint.h"

#include "base/string_tools.h"
#include "core/frame/frame.h"
#include "platform/serial.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *after_prefix(const char *text, const char *prefix) {
    return starts_any_case(text, prefix) ? text + strlen(prefix) : NULL;
}

static bool is_number(const char *text) {
    return text[0] != '\0' && text[strspn(text, "0123456789")] == '\0';
}

static bool set_place(endpoint *out, const char *place, size_t length) {
    snprintf(out->place, sizeof out->place, "%.*s", (int)length, place);
    return true;
}

static bool read_port(const char *text, const char *digits, endpoint *out, port_error *error) {
    const unsigned long least = out->kind == ENDPOINT_LISTEN ? 0 : 1;
    const unsigned long number = strtoul(digits, NULL, 10);
    if (!is_number(digits) || number < least || number > UINT16_MAX) {
        return port_fail(error, EINVAL, "%s: '%s' is not a port number from 1 to 65535", text,
                         digits);
    }
    out->port = (uint16_t)number;
    return true;
}

static bool read_host_and_port(const char *text, const char *host, endpoint *out,
                               port_error *error) {
    const char *end = host + strlen(host);
    const char *rest = end;
    if (host[0] == '[') {
        end = strchr(++host, ']');
        if (end == NULL || (end[1] != '\0' && end[1] != ':')) {
            return port_fail(error, EINVAL, "%s: write an IPv6 address as [ADDRESS]:PORT", text);
        }
        rest = end + 1;
    } else if (strchr(host, ':') != NULL && strchr(host, ':') == strrchr(host, ':')) {
        rest = end = strchr(host, ':');
    }
    if (end == host) {
        return port_fail(error, EINVAL, "%s: the address before the port is missing", text);
    }
    set_place(out, host, (size_t)(end - host));
    return *rest == '\0' || read_port(text, rest + 1, out, error);
}

static bool read_listener(const char *text, const char *rest, endpoint *out, port_error *error) {
    out->kind = ENDPOINT_LISTEN;
    if (rest[0] != '\0' && !is_number(rest)) {
        return read_host_and_port(text, rest, out, error);
    }
    strcpy(out->place, "127.0.0.1");
    return rest[0] == '\0' || read_port(text, rest, out, error);
}

// Mistakes that would otherwise be looked up as host names, or taken for short IPv4 addresses.
static bool check_host(const char *text, port_error *error) {
    const char *com = after_prefix(text, "COM");
    if (is_number(text)) {
        return port_fail(error, EINVAL,
                         "%s: a port number alone is not enough; write HOST:%s or listen:%s", text,
                         text, text);
    }
    if (com != NULL && is_number(com)) {
        return port_fail(error, EINVAL, "%s: here a serial port is a path, such as %s", text,
                         SERIAL_EXAMPLE);
    }
    if (strncmp(text, "tty", 3) == 0 && strchr(text, '.') == NULL && SERIAL_FOLDER[0] != '\0') {
        return port_fail(error, EINVAL, "%s: a serial port needs its path, %s%s", text,
                         SERIAL_FOLDER, text);
    }
    return true;
}

bool endpoint_parse(const char *text, endpoint *out, port_error *error) {
    *out = (endpoint){.kind = ENDPOINT_TCP, .port = OTSC_TCP_PORT};
    const size_t length = strlen(text);
    if (length == 0 || length >= ENDPOINT_PLACE_MAX) {
        return port_fail(error, EINVAL, "an endpoint has 1 to %d characters",
                         ENDPOINT_PLACE_MAX - 1);
    }
    const char *rest = after_prefix(text, "listen:");
    if (rest != NULL) {
        return read_listener(text, rest, out, error);
    }
    rest = after_prefix(text, "pty:");
    if (rest != NULL) {
        out->kind = ENDPOINT_PTY;
        return rest[0] != '\0' ? set_place(out, rest, strlen(rest))
                               : port_fail(error, EINVAL,
                                           "pty: needs the path of a link to make, "
                                           "such as pty:/tmp/display");
    }
    if (strstr(text, "://") != NULL) {
        return port_fail(error, EINVAL, "%s: write HOST[:PORT], with no scheme before it", text);
    }
    if (is_serial_name(text)) {
        out->kind = ENDPOINT_SERIAL;
        return set_place(out, text, length);
    }
    return check_host(text, error) && read_host_and_port(text, text, out, error);
}

// An endpoint as the user names it: a device path, HOST[:PORT], listen:[ADDR:]PORT or pty:LINK.
#ifndef OTSCOPE_PORT_ENDPOINT_H
#define OTSCOPE_PORT_ENDPOINT_H

#include "base/error.h"

#include <stdint.h>

typedef enum { ENDPOINT_SERIAL, ENDPOINT_TCP, ENDPOINT_LISTEN, ENDPOINT_PTY } endpoint_kind;

enum { ENDPOINT_PLACE_MAX = 512 };

typedef struct {
    endpoint_kind kind;
    uint16_t port;                  // 0 lets a listener take any free one
    char place[ENDPOINT_PLACE_MAX]; // the path, host or address
} endpoint;

// A device path has a '/' in it or names a device in the current folder. An IPv6 address takes
// brackets before a port: [::1]:5000. Nothing is opened or looked up.
bool endpoint_parse(const char *text, endpoint *out, port_error *error);

#endif

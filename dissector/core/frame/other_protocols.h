// Well-formed messages of protocols that people send to these displays by mistake.
#ifndef OTSC_CORE_FRAME_OTHER_PROTOCOLS_H
#define OTSC_CORE_FRAME_OTHER_PROTOCOLS_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *name; // "Samsung MDC"
    uint16_t port;    // on which its displays listen; 0 if not known
    // The size of the message that the bytes begin with, or 0.
    size_t (*message_size)(const uint8_t *bytes, size_t size);
} otsc_other_protocol;

// The protocol of the message that the bytes begin with, or NULL.
const otsc_other_protocol *otsc_find_other_protocol(const uint8_t *bytes, size_t size);

static inline const char *otsc_other_protocol_name(const uint8_t *bytes, size_t size) {
    const otsc_other_protocol *protocol = otsc_find_other_protocol(bytes, size);
    return protocol != NULL ? protocol->name : NULL;
}

// The size of the Telnet negotiation (RFC 854) that the bytes begin with, or 0.
size_t otsc_telnet_size(const uint8_t *bytes, size_t size);

#endif

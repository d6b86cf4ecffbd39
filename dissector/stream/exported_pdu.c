// Reads the tags before the payload of an exported PDU.
#include "stream/exported_pdu.h"

#include "stream/bytes.h"

#include <string.h>

static void take_tag(uint16_t tag, const uint8_t *value, size_t size, exported_tags *tags) {
    link_ends *ends = &tags->ends;
    if (tag == TAG_DISSECTOR) {
        tags->dissector = value;
        tags->dissector_size = size;
    } else if ((tag == TAG_IPV4_SOURCE || tag == TAG_IPV4_DESTINATION) && size == 4) {
        ends->version = ENDPOINT_IP_V4;
        memcpy(ends->address[tag - TAG_IPV4_SOURCE], value, size);
    } else if ((tag == TAG_IPV6_SOURCE || tag == TAG_IPV6_DESTINATION) && size == 16) {
        ends->version = ENDPOINT_IP_V6;
        memcpy(ends->address[tag - TAG_IPV6_SOURCE], value, size);
    } else if ((tag == TAG_SOURCE_PORT || tag == TAG_DESTINATION_PORT) && size == 4) {
        ends->port[tag - TAG_SOURCE_PORT] = (uint16_t)big32(value);
    } else if (tag == TAG_DIRECTION && size == 4) {
        tags->has_direction = true;
        tags->direction = big32(value);
    }
}

bool exported_tags_read(const uint8_t *bytes, size_t size, exported_tags *tags) {
    *tags = (exported_tags){0};
    while (size - tags->size >= TAG_HEAD_SIZE) {
        const uint8_t *head = bytes + tags->size;
        const size_t length = big16(head + 2); // any padding counts in it
        if (length > size - tags->size - TAG_HEAD_SIZE) {
            break;
        }
        tags->size += TAG_HEAD_SIZE + length;
        if (big16(head) == TAG_END) {
            return true;
        }
        take_tag(big16(head), head + TAG_HEAD_SIZE, length, tags);
    }
    return false;
}

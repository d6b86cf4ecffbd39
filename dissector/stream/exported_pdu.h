// The tags of Wireshark's exported PDU, link type 252, that we read or write.
#ifndef OTSC_STREAM_EXPORTED_PDU_H
#define OTSC_STREAM_EXPORTED_PDU_H

#include "stream/ends.h"

enum {
    TAG_END = 0,
    TAG_DISSECTOR = 12,
    TAG_IPV4_SOURCE = 20,
    TAG_IPV4_DESTINATION = 21,
    TAG_IPV6_SOURCE = 22,
    TAG_IPV6_DESTINATION = 23,
    TAG_PORT_TYPE = 24,
    TAG_SOURCE_PORT = 25,
    TAG_DESTINATION_PORT = 26,
    TAG_PROTOCOL_TEXT = 33,
    TAG_DIRECTION = 35,
};

// A tag's number and size come before its value.
enum { TAG_HEAD_SIZE = 4, PORT_TYPE_TCP = 2 };

typedef struct {
    size_t size;              // of all tags, and so where the payload starts
    const uint8_t *dissector; // its name, with any padding
    size_t dissector_size;
    link_ends ends; // the source first
    bool has_direction;
    uint32_t direction; // 0 is sent, 1 received
} exported_tags;

// False if the packet ends before its tags do.
bool exported_tags_read(const uint8_t *bytes, size_t size, exported_tags *tags);

#endif

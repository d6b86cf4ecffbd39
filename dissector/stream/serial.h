// Captures whose packets hold the bytes themselves: recordings, exported PDUs, RTAC, USER and USB.
#ifndef OTSC_STREAM_SERIAL_H
#define OTSC_STREAM_SERIAL_H

#include "stream/usb/transfer.h"

// Past this many, the line that was opened first is ended. Recordings have their own limit.
enum { SERIAL_LINES_MAX = 256 };

typedef struct serial_lines serial_lines;

static inline bool serial_is_link_type(uint32_t link_type) {
    return link_type == LINK_EXPORTED_PDU || link_type == LINK_RTAC_SERIAL ||
           (link_type >= LINK_USER_FIRST && link_type <= LINK_USER_LAST) ||
           usb_is_link_type(link_type);
}

typedef enum {
    SERIAL_TAKEN,
    SERIAL_OTHER_PROTOCOL,
    SERIAL_MALFORMED,
    SERIAL_RECORDING_TOO_NEW,
    SERIAL_RECORDING_DAMAGED,
} serial_result;

serial_lines *serial_lines_new(chunk_sink sink, allocator memory);
serial_result serial_lines_take(serial_lines *self, const packet *taken);
// Ends every link.
void serial_lines_free(serial_lines *self);

#endif

// Captures whose packets hold the bytes themselves: our recordings, exported PDUs, RTAC and USER.
#ifndef OTSCOPE_INPUT_CAPTURE_SERIAL_H
#define OTSCOPE_INPUT_CAPTURE_SERIAL_H

#include "input/capture/packet.h"
#include "input/context.h"

// Past this many, the line that was opened first is ended. Recordings have their own limit.
enum { SERIAL_LINES_MAX = 256 };

typedef struct serial_lines serial_lines;

static inline bool serial_is_link_type(uint32_t link_type) {
    return link_type == LINK_EXPORTED_PDU || link_type == LINK_RTAC_SERIAL ||
           (link_type >= LINK_USER_FIRST && link_type <= LINK_USER_LAST);
}

serial_lines *serial_lines_new(input_context *in);
void serial_lines_take(serial_lines *self, const packet *taken);
// Ends every link.
void serial_lines_free(serial_lines *self);

#endif

// SICP's codes and the sizes of their data. A size and an XOR are too little to tell a frame from
// noise, and those who must tell have no catalog. tests/core/test_sicp.c holds this against the
// dialect files.
#ifndef OTSC_CORE_FRAME_SICP_CODES_H
#define OTSC_CORE_FRAME_SICP_CODES_H

#include "core/frame/frame.h"

bool otsc_sicp_has_code(uint8_t code);
// Whether a command, or a report, of this code can have so many data bytes.
bool otsc_sicp_code_fits(otsc_direction kind, uint8_t code, size_t data_size);

#endif

// The slips that drivers and people make, done to a right command.
#ifndef OTSCOPE_FUZZ_ADVICE_SPOIL_H
#define OTSCOPE_FUZZ_ADVICE_SPOIL_H

#include "core/frame/piece.h"

typedef enum {
    SLIP_NONE,
    SLIP_CHECKSUM,
    SLIP_LENGTH,
    SLIP_HEADER,
    SLIP_TEXT_LAYER,
    SLIP_LEFT_OUT,
    SLIP_DOUBLED,
    SLIP_HEX_IN_DECIMAL,
    SLIP_NOISE, // one bit
    SLIP_COUNT,
} slip;

extern const char *const SLIP_NAMES[SLIP_COUNT];

// `variant` picks the place, the value or the layer. Returns the size, or 0 if that slip cannot
// befall this frame.
size_t spoil(slip kind, uint32_t variant, const otsc_frame *command, uint8_t out[OTSC_PIECE_MAX]);

#endif

// The frames that some faulty bytes may have been, each by one slip that people and drivers make.
// It knows no dialect: track/advice.h holds these against the tables.
#ifndef OTSC_CORE_FRAME_SLIPS_H
#define OTSC_CORE_FRAME_SLIPS_H

#include "core/frame/piece.h"

typedef enum {
    OTSC_SLIP_WRAPPING, // id, code and data are as they stand; what is around them may be wrong
    OTSC_SLIP_NO_CHECKSUM,
    OTSC_SLIP_LEFT_OUT,
    OTSC_SLIP_EXTRA,
    OTSC_SLIP_ZEROS,   // another number of zero bytes before Length
    OTSC_SLIP_PADDING, // zero bytes left off the end of the data
    OTSC_SLIP_HEX_IN_DECIMAL,
    OTSC_SLIP_DECIMAL_IN_HEX,
    OTSC_SLIP_FLIPPED_BIT,
} otsc_slip_kind;

typedef enum {
    OTSC_NEAR, // one slip, and nothing speaks against it
    OTSC_UNLIKELY,
    OTSC_FAR, // two faults
} otsc_distance;

typedef struct {
    otsc_frame frame;
    otsc_slip_kind kind;
    otsc_distance distance;
    uint8_t at; // the place on the wire of the first byte that it puts in, takes out or changes
    // So many bytes from `at` on are vouched for by nothing. Only a table can say what they are.
    uint8_t unproven;
    bool guessed; // it changes the code or the data
} otsc_slip;

typedef void otsc_slip_fn(void *context, const otsc_slip *slip);

// For a piece that is a frame. The plainest reading comes first.
void otsc_list_slips(const otsc_piece *piece, otsc_slip_fn *take, void *context);

#endif

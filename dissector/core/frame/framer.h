// Cuts one byte stream into pieces.
//
// - Every byte comes out exactly once, in order.
// - How the bytes were split into chunks does not change the pieces.
// - A good frame comes out with its last byte. Of two that overlap, the one that ends first wins.
// - A damaged frame never swallows a good one that starts inside it.
// - All else stays pending until a good frame follows, the buffer fills, or the caller settles it.
//   So does a frame with odd fixed bytes while it overlaps what may yet become a regular one.
//
// A SICP frame is weak evidence. It comes out with its last byte if it is known and nothing is
// pending before it, or on a lane of SICP if it is expected there (see sicp.h). It stays pending
// while it lies within what may yet become a frame of either kind.
#ifndef OTSC_CORE_FRAME_FRAMER_H
#define OTSC_CORE_FRAME_FRAMER_H

#include "core/frame/piece.h"

// Pending bytes keep the stamps of this many chunks; older ones take the stamp of the next.
enum { OTSC_FRAMER_MARKS = 32 };

typedef struct {
    otsc_stamp stamp;
    uint16_t end; // in the pending bytes
    bool line_error;
} otsc_framer_mark;

typedef struct {
    uint64_t offset;  // of the first pending byte
    uint64_t due;     // bit n: a possible frame ends n bytes from now
    uint64_t crowded; // bit n: several do
    uint16_t size;
    uint8_t sum; // the XOR of all bytes so far
    uint8_t mark_count;
    uint8_t previous;        // the shape of the last piece
    otsc_habit habit;        // the caller may set it while it is all zero
    uint8_t closing_sum[64]; // by offset, in a ring: the sum at which the frame due there is good
    uint8_t pending[OTSC_PIECE_MAX];
    otsc_framer_mark marks[OTSC_FRAMER_MARKS];
} otsc_framer;

// It may change the piece, but must not call into the same framer.
typedef void otsc_piece_fn(void *context, otsc_piece *piece);

typedef enum {
    OTSC_SETTLE_ALL,
    OTSC_SETTLE_AT_GAP,   // all, knowing that the stream went on unseen
    OTSC_SETTLE_FINISHED, // all but a frame that may still be on its way
    OTSC_SETTLE_AS_JUNK,  // all, as one run of junk
} otsc_settling;

void otsc_framer_init(otsc_framer *framer);
// Takes an OTSC_CHUNK_BYTES or OTSC_CHUNK_BAD_BYTES chunk.
void otsc_framer_feed(otsc_framer *framer, const otsc_chunk *chunk, otsc_piece_fn *emit,
                      void *context);
void otsc_framer_settle(otsc_framer *framer, otsc_settling how, otsc_piece_fn *emit, void *context);

// Whether the pending bytes end in the start of a regular frame, or are that of a SICP frame.
bool otsc_framer_is_mid_frame(const otsc_framer *framer);

#endif

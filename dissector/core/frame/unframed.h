// Names the bytes that lie between good frames: damage, disguises, other protocols and junk.
#ifndef OTSC_CORE_FRAME_UNFRAMED_H
#define OTSC_CORE_FRAME_UNFRAMED_H

#include "core/frame/piece.h"

// In place of a shape, at the start of a stream or after a gap.
enum { OTSC_NO_PREVIOUS = UINT8_MAX };

// The least that shows a frame: a header, the monitor id and two zero bytes.
enum { OTSC_TELLING_PREFIX = 4 };
// What a disguised frame can begin with.
enum { OTSC_UTF8_TWO_BYTES = 0xC2, OTSC_UTF8_REPLACEMENT = 0xEF, OTSC_DIGIT_TEN_AS_TYPED = 0x10 };

typedef struct {
    const uint8_t *bytes;
    size_t size;
    size_t limit;     // a run of junk ends here at the latest
    uint8_t previous; // the shape of the piece before
    otsc_habit habit;
} otsc_unframed;

// Fills in the shape, size and frame of the first piece. `piece` must be all zero.
void otsc_name_unframed(const otsc_unframed *unframed, otsc_piece *piece);

// The recognisers. Each leaves the piece alone unless the bytes begin with what it knows.

// Bytes that begin with a header. `after_piece` if a frame may be expected to begin here.
bool otsc_recognise_damage(const uint8_t *bytes, size_t size, bool after_piece, otsc_piece *piece);
bool otsc_recognise_headless(const uint8_t *bytes, size_t size, bool after_piece,
                             otsc_piece *piece);
bool otsc_recognise_slipped_head(const uint8_t *bytes, size_t size, otsc_piece *piece);
bool otsc_recognise_hex_text(const uint8_t *bytes, size_t size, otsc_piece *piece);
bool otsc_recognise_digit_bytes(const uint8_t *bytes, size_t size, otsc_piece *piece);
bool otsc_recognise_mangled(const uint8_t *bytes, size_t size, otsc_piece *piece);
bool otsc_recognise_mangled_sicp(const otsc_unframed *unframed, otsc_piece *piece);
bool otsc_recognise_sicp(const otsc_unframed *unframed, bool after_piece, otsc_piece *piece);
// Only where a frame may be expected to begin.
bool otsc_recognise_sicp_damage(const otsc_unframed *unframed, otsc_piece *piece);

// The size of a good SICP frame that is believable even in the middle of junk, or 0.
size_t otsc_sicp_size_in_junk(const uint8_t *bytes, size_t size, otsc_habit habit);

// The bytes that an OTSC_SHAPE_HEX_TEXT or OTSC_SHAPE_DIGIT_BYTES spells. Returns their number.
size_t otsc_spelled_bytes(const otsc_piece *piece, uint8_t out[OTSC_FRAME_MAX]);

#endif

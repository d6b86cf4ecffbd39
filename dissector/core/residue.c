// Tries each recogniser at each byte; what none of them knows is junk.
#include "core/residue.h"

#include "core/head.h"

enum { SICP_MIN = 4, SICP_MAX = 44, LINE_ENDING_MAX = 4 };

// SICP is "size id [group] code data... xor", where size counts the whole frame.
static size_t sicp_size(const uint8_t *bytes, size_t size) {
    const size_t declared = bytes[0];
    const bool closes = declared >= SICP_MIN && declared <= SICP_MAX && declared <= size &&
                        otsc_xor(bytes, declared) == 0;
    return closes ? declared : 0;
}

// With no fixed byte to go by, the frame must also end where something ends.
static bool recognise_sicp(const uint8_t *bytes, size_t size, uint8_t previous, otsc_piece *piece) {
    const size_t end = sicp_size(bytes, size);
    if (end == 0 || !(end == size || previous == OTSC_SHAPE_SICP || otsc_is_line_end(bytes[end]) ||
                      sicp_size(bytes + end, size - end) > 0)) {
        return false;
    }
    piece->shape = OTSC_SHAPE_SICP;
    piece->size = (uint16_t)end;
    return true;
}

static bool recognise_line_ending(const uint8_t *bytes, size_t size, uint8_t previous,
                                  otsc_piece *piece) {
    size_t end = 0;
    while (end < size && end < LINE_ENDING_MAX && otsc_is_line_end(bytes[end])) {
        end++;
    }
    if (end == 0 || previous == OTSC_NO_PREVIOUS) {
        return false;
    }
    piece->shape = OTSC_SHAPE_LINE_ENDING;
    piece->size = (uint16_t)end;
    return true;
}

// Whether any recogniser could match here. It keeps long junk cheap.
static bool is_worth_a_look(const uint8_t *bytes, size_t size) {
    if (size < 4) {
        return false;
    }
    // All but hex text have a zero byte early on, or else a control byte.
    const bool has_zero =
        bytes[2] == 0 || bytes[3] == 0 || (size > 5 && (bytes[4] == 0 || bytes[5] == 0));
    const bool has_control = size > 6 && (bytes[5] == OTSC_CONTROL || bytes[6] == OTSC_CONTROL);
    return has_zero || has_control || bytes[1] == '6' || bytes[1] == '1' || bytes[2] == '6' ||
           bytes[2] == '1' || bytes[3] == '6' || bytes[3] == '1';
}

static bool recognise_frame(const uint8_t *bytes, size_t size, bool after_piece,
                            otsc_piece *piece) {
    return otsc_recognise_mangled(bytes, size, piece) ||
           otsc_recognise_headless(bytes, size, after_piece, piece) ||
           otsc_recognise_damage(bytes, size, after_piece, piece) ||
           otsc_recognise_digit_bytes(bytes, size, piece) ||
           otsc_recognise_hex_text(bytes, size, piece);
}

void otsc_name_residue(const otsc_residue *residue, otsc_piece *piece) {
    const uint8_t *bytes = residue->bytes;
    const size_t size = residue->size;
    const uint8_t previous = residue->previous;
    // Junk that was settled says nothing of what follows it, but junk that filled the buffer does.
    const bool after_piece = previous != OTSC_SHAPE_JUNK || residue->limit == size;
    if (recognise_frame(bytes, size, after_piece, piece) ||
        (after_piece && recognise_sicp(bytes, size, previous, piece)) ||
        (previous != OTSC_SHAPE_JUNK && recognise_line_ending(bytes, size, previous, piece))) {
        return;
    }
    size_t end = 1;
    otsc_piece next = {0};
    while (end < residue->limit && !(is_worth_a_look(bytes + end, size - end) &&
                                     recognise_frame(bytes + end, size - end, false, &next))) {
        end++;
    }
    piece->shape = OTSC_SHAPE_JUNK;
    piece->size = (uint16_t)end;
}

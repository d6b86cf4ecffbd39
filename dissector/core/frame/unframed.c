// Tries each recogniser at each byte; what none of them knows is junk.
#include "core/frame/unframed.h"

#include "core/frame/frame_check.h"
#include "core/frame/other_protocols.h"
#include "core/frame/sicp.h"

#include <assert.h>
#include <string.h>

enum { LINE_ENDING_MAX = 4 };
// However widely hex text is spaced, its first zero byte has begun by here.
enum { SPELLED_ZERO_REACH = 24 };

static bool recognise_other_protocol(const uint8_t *bytes, size_t size, uint8_t previous,
                                     otsc_piece *piece) {
    enum { ONE_OPTION = 3 };
    const otsc_other_protocol *protocol = otsc_find_other_protocol(bytes, size);
    const size_t end =
        protocol != NULL ? protocol->message_size(bytes, size) : otsc_telnet_size(bytes, size);
    // Noise is full of FF and FE, so one option is Telnet only where a negotiation may be expected.
    const bool is_expected = previous == OTSC_NO_PREVIOUS || previous == OTSC_SHAPE_TELNET;
    if (end == 0 || (protocol == NULL && end == ONE_OPTION && !is_expected)) {
        return false;
    }
    piece->shape = protocol != NULL ? OTSC_SHAPE_OTHER_PROTOCOL : OTSC_SHAPE_TELNET;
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

static bool spells_a_header(const uint8_t *text) {
    return (text[1] == '6' && (text[0] == 'A' || text[0] == 'a')) ||
           (text[1] == '1' && text[0] == '2');
}

// Whether any recogniser could match in the middle of junk. It keeps long junk cheap.
static bool is_worth_a_look(const uint8_t *bytes, size_t size) {
    if (size < OTSC_FRAME_MIN) {
        return size >= OTSC_TELLING_PREFIX;
    }
    if (bytes[1] == 0 && bytes[2] == 0 && (bytes[4] == OTSC_CONTROL || bytes[5] == OTSC_CONTROL)) {
        return true; // no header
    }
    switch (bytes[0]) {
    case OTSC_COMMAND_HEADER:
    case OTSC_REPLY_HEADER:
        return bytes[2] == 0 || bytes[3] == 0 || bytes[5] == OTSC_CONTROL ||
               bytes[6] == OTSC_CONTROL || bytes[4] == 0;
    case '?':
    case OTSC_UTF8_TWO_BYTES:
    case OTSC_UTF8_REPLACEMENT:
        return bytes[4] == 0 || bytes[5] == 0;
    case OTSC_COMMAND_HEADER >> 4:
    case OTSC_DIGIT_TEN_AS_TYPED:
    case OTSC_REPLY_HEADER >> 4:
        return bytes[4] == 0;
    default:
        return (spells_a_header(bytes) || spells_a_header(bytes + 1) ||
                spells_a_header(bytes + 2)) &&
               memchr(bytes, '0', size < SPELLED_ZERO_REACH ? size : SPELLED_ZERO_REACH) != NULL;
    }
}

static bool recognise_frame(const uint8_t *bytes, size_t size, bool after_piece,
                            otsc_piece *piece) {
    if (otsc_recognise_mangled(bytes, size, piece) ||
        otsc_recognise_headless(bytes, size, after_piece, piece)) {
        return true;
    }
    if (otsc_header_kind(bytes[0]) != OTSC_NO_DIRECTION) {
        return otsc_recognise_slipped_head(bytes, size, piece) ||
               otsc_recognise_damage(bytes, size, after_piece, piece);
    }
    return otsc_recognise_digit_bytes(bytes, size, piece) ||
           otsc_recognise_hex_text(bytes, size, piece);
}

static inline bool begins_sicp(const uint8_t *bytes, size_t size, otsc_habit habit) {
    return size >= OTSC_SICP_MIN &&
           (bytes[OTSC_SICP_GROUP_AT] <= OTSC_SICP_FACTORY_GROUP || habit.sicp) &&
           otsc_sicp_size_in_junk(bytes, size, habit) > 0;
}

void otsc_name_unframed(const otsc_unframed *unframed, otsc_piece *piece) {
    assert(unframed->limit > 0 && unframed->limit <= unframed->size);
    const uint8_t *bytes = unframed->bytes;
    const size_t size = unframed->size;
    const uint8_t previous = unframed->previous;
    // Junk that was settled says nothing of what follows it, but junk that filled the buffer does.
    const bool after_piece = previous != OTSC_SHAPE_JUNK || unframed->limit == size;
    if (recognise_frame(bytes, size, after_piece, piece) ||
        (after_piece && recognise_other_protocol(bytes, size, previous, piece)) ||
        otsc_recognise_sicp(unframed, after_piece, piece) ||
        (after_piece && (otsc_recognise_mangled_sicp(unframed, piece) ||
                         otsc_recognise_sicp_damage(unframed, piece))) ||
        (previous != OTSC_SHAPE_JUNK && recognise_line_ending(bytes, size, previous, piece))) {
        return;
    }
    size_t end = 1;
    otsc_piece next = {0};
    while (end < unframed->limit && !begins_sicp(bytes + end, size - end, unframed->habit) &&
           !(is_worth_a_look(bytes + end, size - end) &&
             recognise_frame(bytes + end, size - end, false, &next))) {
        end++;
    }
    piece->shape = OTSC_SHAPE_JUNK;
    piece->size = (uint16_t)end;
}

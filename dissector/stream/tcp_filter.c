// Weighs a TCP connection's ports and first bytes.
#include "stream/tcp_filter.h"

#include "core/frame/frame.h"

static size_t at_most(size_t size, size_t limit) { return size < limit ? size : limit; }

// A caller's own port means nothing.
bool otsc_ports_shared(const otsc_ports *ports) {
    return ports->claims[1] == OTSC_PORT_SHARED ||
           (ports->claims[0] == OTSC_PORT_SHARED && !ports->from_start);
}

bool otsc_ports_forced(const otsc_ports *ports) {
    return ports->claims[0] == OTSC_PORT_FORCED || ports->claims[1] == OTSC_PORT_FORCED;
}

// A serial server may well call the controller, so a frame's header counts for more than the SYN.
uint8_t otsc_controller_side(const otsc_ports *ports, const otsc_chunk *first) {
    const uint16_t *numbers = ports->numbers;
    if (numbers[0] != numbers[1] &&
        (numbers[1] == OTSC_TCP_PORT || (numbers[0] == OTSC_TCP_PORT && !ports->from_start))) {
        return numbers[0] == OTSC_TCP_PORT;
    }
    const otsc_direction kind =
        first->bytes != NULL ? otsc_header_kind(first->bytes[0]) : OTSC_NO_DIRECTION;
    if (kind != OTSC_NO_DIRECTION) {
        return kind == OTSC_COMMAND ? first->lane : first->lane ^ 1U;
    }
    if (ports->from_start) {
        return 0;
    }
    const bool forced = ports->claims[0] == OTSC_PORT_FORCED;
    return forced != (ports->claims[1] == OTSC_PORT_FORCED) ? forced : numbers[0] < numbers[1];
}

otsc_sign otsc_sign_of_ours(const otsc_ports *ports, const uint8_t *bytes, size_t size,
                            size_t fresh) {
    const size_t from = fresh - at_most(fresh, OTSC_FRAME_MAX);
    if (otsc_strongest_sign(bytes + from, size - from) == OTSC_SIGN_FRAME) {
        return OTSC_SIGN_FRAME;
    }
    if (!otsc_ports_shared(ports) || fresh >= OTSC_HEURISTIC_MISTAKE_BYTES) {
        return OTSC_SIGN_NOTHING;
    }
    const otsc_sign sign = otsc_strongest_sign(bytes, at_most(size, OTSC_HEURISTIC_MISTAKE_BYTES));
    if (sign == OTSC_SIGN_PARTIAL) {
        const bool has_header = otsc_header_kind(bytes[0]) != OTSC_NO_DIRECTION;
        return has_header ? OTSC_SIGN_MISTAKE : OTSC_SIGN_NOTHING;
    }
    return sign;
}

bool otsc_chunk_starts_with_frame(const otsc_chunk *chunk) {
    return chunk->kind == OTSC_CHUNK_BYTES &&
           otsc_header_kind(chunk->bytes[0]) != OTSC_NO_DIRECTION &&
           otsc_strongest_sign(chunk->bytes, at_most(chunk->size, OTSC_FRAME_MAX)) ==
               OTSC_SIGN_FRAME;
}

bool otsc_is_failed_call(const otsc_ports *ports, const otsc_chunk *chunk) {
    return (chunk->kind == OTSC_CHUNK_REFUSED || chunk->kind == OTSC_CHUNK_RESET) &&
           otsc_ports_shared(ports);
}

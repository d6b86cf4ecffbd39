// Two ports and the bytes on their way between them: the relay's forwarding path. Private to this
// library.
#ifndef OTSCOPE_LIVE_PORT_PAIR_H
#define OTSCOPE_LIVE_PORT_PAIR_H

#include "live/loop.h"
#include "port/port.h"

// One side, under the lane on which it sends.
typedef struct {
    port *wire;        // NULL while there is none
    tcp_dial dial;     // while its address is set, bytes for this side wait; else they need `wire`
    bool has_finished; // it has sent its last byte
    bool is_lost;      // nothing more can be read from it or written to it
    int64_t active_at; // when its bytes were last forwarded
    size_t forwarded;  // of `input`
    line_input input;
} pair_side;

typedef struct {
    pair_side sides[OTSC_LANES];
    const chunk_sink *sink;
    void *link;
} pair;

static inline size_t other_lane(size_t lane) { return 1 - lane; }

// Whether bytes from the side still wait to be forwarded.
static inline bool side_has_backlog(const pair_side *side) {
    return side->forwarded < side->input.size;
}

void pair_prepare(const pair *self, loop *turn);
// Moves what can be moved. Bytes for a side that has no port stay in the backlog.
void pair_forward(pair *self, const loop *turn);
// Gives the side a port, from which `input` has been read already.
void pair_seat(pair *self, size_t lane, port *wire, const line_input *input);
// Shows all that the side has sent by now, and forwards none of it.
void pair_discard(pair *self, size_t lane);
// Follows the side's dial. False, with the cause, if it has just failed.
bool pair_connect(pair *self, size_t lane, const loop *turn, port_error *error);
void pair_tell(const pair *self, size_t lane, otsc_chunk_kind news);
// Closes the side's port. What was read from it is still forwarded.
void pair_drop_side(pair *self, size_t lane);

#endif

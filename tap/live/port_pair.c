// Reads one side and writes the other, before anything else is done with the bytes.
#include "live/port_pair.h"

enum { DISCARDED_READS_MAX = 4096 }; // more than a kernel holds, so a flood cannot keep us

static bool wants_bytes(const pair_side *side) {
    return side->wire != NULL && !side->has_finished && !side->is_lost && !side_has_backlog(side);
}

void pair_prepare(const pair *self, loop *turn) {
    for (size_t lane = 0; lane < OTSC_LANES; lane++) {
        const pair_side *side = &self->sides[lane];
        if (side->dial.address != NULL) {
            loop_watch(turn, side->dial.fd, WAIT_WRITE);
            loop_wake_at(turn, side->dial.deadline);
        }
        if (wants_bytes(side)) {
            loop_watch(turn, port_fd(side->wire), WAIT_READ);
        }
        if (side->wire != NULL && side_has_backlog(&self->sides[other_lane(lane)])) {
            loop_watch(turn, port_fd(side->wire), WAIT_WRITE);
        }
    }
}

static void write_backlog(pair_side *from, pair_side *to, int64_t now) {
    if (to->wire == NULL || !side_has_backlog(from)) {
        return;
    }
    size_t written = 0;
    if (port_write(to->wire, from->input.bytes + from->forwarded,
                   from->input.size - from->forwarded, &written) == PORT_LOST) {
        written = from->input.size - from->forwarded;
        to->is_lost = to->has_finished;
    }
    from->forwarded += written;
    from->active_at = written > 0 ? now : from->active_at;
}

void pair_forward(pair *self, const loop *turn) {
    // The display first: if both have spoken, its reply is the older.
    for (size_t lane = OTSC_LANES; lane-- > 0;) {
        pair_side *from = &self->sides[lane];
        pair_side *to = &self->sides[other_lane(lane)];
        if (!wants_bytes(from) || (loop_ready(turn, port_fd(from->wire)) & ~WAIT_WRITE) == 0) {
            write_backlog(from, to, loop_now(turn));
            continue;
        }
        const port_status status = port_read(from->wire, &from->input);
        const otsc_stamp stamp = clock_stamp();
        from->forwarded = 0;
        write_backlog(from, to, loop_now(turn));
        port_feed(self->sink, self->link, (uint8_t)lane, stamp, &from->input);
        from->has_finished = status == PORT_CLOSED;
        from->is_lost = status == PORT_LOST;
    }
}

void pair_seat(pair *self, size_t lane, port *wire, const line_input *input) {
    pair_side *side = &self->sides[lane];
    side->wire = wire;
    side->input = *input;
    side->forwarded = 0;
    side->active_at = 0;
    port_feed(self->sink, self->link, (uint8_t)lane, clock_stamp(), input);
}

void pair_discard(pair *self, size_t lane) {
    pair_side *side = &self->sides[lane];
    size_t reads = 0;
    while (side->wire != NULL && reads++ < DISCARDED_READS_MAX &&
           port_read(side->wire, &side->input) == PORT_OK) {
        port_feed(self->sink, self->link, (uint8_t)lane, clock_stamp(), &side->input);
    }
    side->forwarded = side->input.size;
}

bool pair_connect(pair *self, size_t lane, const loop *turn, port_error *error) {
    pair_side *side = &self->sides[lane];
    if (side->dial.address == NULL) {
        return true;
    }
    side->wire = port_of_dial(&side->dial, loop_now(turn), error);
    return side->wire != NULL || side->dial.address != NULL;
}

void pair_tell(const pair *self, size_t lane, otsc_chunk_kind news) {
    const otsc_chunk chunk = {.kind = news, .lane = (uint8_t)lane, .stamp = clock_stamp()};
    self->sink->feed(self->sink->context, self->link, &chunk);
}

void pair_drop_side(pair *self, size_t lane) {
    pair_side *side = &self->sides[lane];
    tcp_dial_cancel(&side->dial);
    port_close(side->wire);
    side->wire = NULL;
    side->has_finished = false;
    side->is_lost = false;
}

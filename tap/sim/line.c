// One line to the simulated displays: cuts what arrives into commands, and hands out what goes
// back.
#include "base/memory.h"
#include "core/frame/sicp.h"
#include "sim/machine.h"
#include "sim/sim.h"

#include <stdlib.h>
#include <string.h>

static sim_moment moment_on(sim_line *line, int64_t now) {
    const sim *self = line->owner;
    return (sim_moment){line, &self->config, self->firmware_state, line->firmware_state, now};
}

static bool is_deaf(const sim_moment *at) { return at->now < at->line->owner->deaf_until; }

sim_line *sim_connect(sim *self, int64_t now) {
    sim_line *line = must_allocate(1, sizeof *line);
    line->owner = self;
    line->next = self->lines;
    line->settle_at = OTSC_NEVER;
    line->forgets = true;
    self->lines = line;
    const sim_firmware *firmware = self->config.firmware;
    if (firmware != NULL) {
        line->firmware_state = must_allocate(firmware->state_size, 1);
        const sim_moment at = moment_on(line, now);
        if (firmware->on_connect != NULL && !is_deaf(&at)) {
            firmware->on_connect(&at);
        }
    }
    return line;
}

static void drop_first_write(sim_line *line) {
    queued_write *done = line->first;
    line->first = done->next;
    line->backlog--;
    free(done);
}

void sim_disconnect(sim_line *line) {
    sim_line **place = &line->owner->lines;
    while (*place != line) {
        place = &(*place)->next;
    }
    *place = line->next;
    while (line->first != NULL) {
        drop_first_write(line);
    }
    free(line->firmware_state);
    free(line);
}

void sim_say(const sim_moment *at, const uint8_t *bytes, size_t size) {
    line_queue(at->line, bytes, size, at->now, -1);
}

// Those in which a display finds its header, its id and an end, and so something to refuse.
static bool draws_an_answer(const otsc_piece *piece) {
    switch (piece->shape) {
    case OTSC_SHAPE_GOOD:
    case OTSC_SHAPE_BAD_CHECKSUM:
    case OTSC_SHAPE_BAD_LENGTH:
    case OTSC_SHAPE_SLIPPED:
    case OTSC_SHAPE_UTF8:
    case OTSC_SHAPE_NEWLINE:
    case OTSC_SHAPE_DOUBLED_FF:
        return piece->frame.kind == OTSC_COMMAND;
    default:
        return false;
    }
}

static const otsc_dialect *dialect_of(const sim *self) {
    return self->config.catalog->dialects[self->config.dialect];
}

// A display takes whatever it hears for a command. An old one knows no group byte, and a new one
// takes either form. False if the command is for a group that the displays are not in.
static bool hear_as_sicp(const otsc_dialect *dialect, otsc_frame *frame) {
    frame->kind = OTSC_COMMAND;
    if (dialect->framing == OTSC_FRAMING_SICP_NO_GROUP || frame->code < OTSC_SICP_FIRST_CODE) {
        (void)otsc_sicp_recast(frame, dialect->framing);
    }
    const uint8_t group = frame->group;
    frame->monitor = group == 0 ? frame->monitor : OTSC_BROADCAST;
    frame->group = 0;
    return group <= OTSC_SICP_FACTORY_GROUP;
}

static void take_piece(void *context, otsc_piece *piece) {
    const sim_moment *at = context;
    const sim_firmware *firmware = at->config->firmware;
    const otsc_dialect *dialect = dialect_of(at->line->owner);
    const bool is_sicp = otsc_is_sicp(&piece->frame);
    if (otsc_shape_is_frame(piece->shape) && (!otsc_dialect_carries(dialect, &piece->frame) ||
                                              (is_sicp && !hear_as_sicp(dialect, &piece->frame)))) {
        *piece = (otsc_piece){.bytes = piece->bytes, .size = piece->size, .shape = OTSC_SHAPE_JUNK};
    }
    if (is_deaf(at) ||
        (firmware != NULL && firmware->on_piece != NULL && !firmware->on_piece(at, piece)) ||
        !draws_an_answer(piece)) {
        return;
    }
    if (fault_strikes(at->line->owner, SIM_FAULT_ECHO)) {
        sim_say(at, piece->bytes, piece->size);
    }
    if (piece->shape == OTSC_SHAPE_GOOD && !piece->odd_fixed) {
        sim_obey(at, &piece->frame);
    } else {
        sim_reject(at, &piece->frame);
    }
}

static otsc_framer *framer_of(sim_line *line) {
    if (line->forgets) {
        otsc_framer_init(&line->framer);
        const bool is_sicp = dialect_of(line->owner)->framing != OTSC_FRAMING_A6;
        line->framer.habit =
            (otsc_habit){.a6 = !is_sicp, .sicp = is_sicp, .monitor = line->owner->monitors[0]};
        line->forgets = false;
    }
    return &line->framer;
}

void sim_receive(sim_line *line, const uint8_t *bytes, size_t size, int64_t now) {
    sim_moment at = moment_on(line, now);
    const sim_firmware *firmware = at.config->firmware;
    for (size_t i = 0; i < size && !is_deaf(&at); i++) {
        if (firmware == NULL || firmware->on_byte == NULL || firmware->on_byte(&at, bytes[i])) {
            const otsc_chunk chunk = {.kind = OTSC_CHUNK_BYTES, .bytes = bytes + i, .size = 1};
            otsc_framer_feed(framer_of(line), &chunk, take_piece, &at);
            line->heard = now;
            line->settle_at =
                line->framer.size > 0 ? now + SIM_SETTLE_MS * OTSC_NS_PER_MS : OTSC_NEVER;
        }
    }
}

static void settle(sim_line *line, int64_t now) {
    const int64_t resync_at = line->heard + SIM_RESYNC_MS * OTSC_NS_PER_MS;
    sim_moment at = moment_on(line, now);
    otsc_framer_settle(framer_of(line), now < resync_at ? OTSC_SETTLE_FINISHED : OTSC_SETTLE_ALL,
                       take_piece, &at);
    line->settle_at = line->framer.size > 0 ? resync_at : OTSC_NEVER;
}

size_t sim_transmit(sim_line *line, int64_t now, uint8_t out[SIM_WRITE_MAX]) {
    if (now >= line->settle_at) {
        settle(line, now);
    }
    queued_write *next = line->first;
    if (next == NULL || now < next->due) {
        return 0;
    }
    const size_t size = next->byte_gap_ns < 0 ? next->size : 1;
    memcpy(out, next->bytes + next->sent, size);
    next->sent += size;
    next->due = now + next->byte_gap_ns;
    if (next->sent == next->size) {
        drop_first_write(line);
    }
    return size;
}

int64_t sim_deadline(const sim_line *line) {
    if (line->first == NULL) {
        return line->hangs_up ? line->heard : line->settle_at;
    }
    return line->first->due < line->settle_at ? line->first->due : line->settle_at;
}

bool sim_is_busy(const sim_line *line) { return line->backlog > SIM_BACKLOG_MAX / 4; }

bool sim_take_hang_up(sim_line *line) {
    const bool now = line->hangs_up && line->first == NULL;
    line->hangs_up = line->hangs_up && !now;
    return now;
}

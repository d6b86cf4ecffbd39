// Orders the bytes of two serial ports by the turns of the conversation.
#include "live/merge.h"

#include "core/frame/heuristic.h"

#include <string.h>

// After this many frames the loop gets a turn, so that a flood cannot keep signals out.
enum { STEPS_PER_RUN = 1024 };

void merge_init(merger *self, merge_hooks hooks) {
    memset(self, 0, sizeof *self);
    self->hooks = hooks;
    for (size_t lane = 0; lane < OTSC_LANES; lane++) {
        otsc_framer_init(&self->lanes[lane].framer);
    }
}

bool merge_holds(const merger *self, uint8_t lane) { return self->lanes[lane].has_next; }

static uint8_t other(uint8_t lane) { return (uint8_t)(1 - lane); }

static bool has_bytes(merger *self, uint8_t index, int64_t now) {
    merge_lane *lane = &self->lanes[index];
    if (!lane->has_next && self->hooks.read(self->hooks.context, index, &lane->input)) {
        lane->cursor = (line_cursor){0};
        lane->arrived = now;
        lane->has_next = line_next_chunk(&lane->input, &lane->cursor, &lane->next);
    }
    return lane->has_next;
}

static void keep_frame(void *context, otsc_piece *piece) {
    if (piece->shape == OTSC_SHAPE_GOOD) {
        *(otsc_frame *)context = piece->frame;
    }
}

// Emits up to the end of the lane's next good frame, or else all of its next chunk.
static void emit_next(merger *self, uint8_t index) {
    merge_lane *lane = &self->lanes[index];
    otsc_frame ended = {0};
    if (index != self->last) { // a frame that the other side talked over is not waited for again
        otsc_framer_init(&self->lanes[self->last].framer);
    }
    otsc_chunk chunk = {.kind = lane->next.kind, .lane = index, .bytes = lane->next.bytes};
    while (chunk.size < lane->next.size && ended.kind == OTSC_NO_DIRECTION) {
        const otsc_chunk byte = {.bytes = chunk.bytes + chunk.size++, .size = 1};
        otsc_framer_feed(&lane->framer, &byte, keep_frame, &ended);
    }
    lane->next.bytes += chunk.size;
    lane->next.size -= chunk.size;
    if (lane->next.size == 0) {
        lane->has_next = line_next_chunk(&lane->input, &lane->cursor, &lane->next);
    }
    self->last = index;
    if (otsc_is_sicp(&ended) && self->roles_known) { // its bytes may not tell who sent it
        ended.kind = index == self->controller ? OTSC_COMMAND : OTSC_REPLY;
    }
    if (ended.kind != OTSC_NO_DIRECTION) {
        const bool owed = ended.kind == OTSC_COMMAND && otsc_is_to_one(&ended);
        self->roles_known = true;
        self->controller = ended.kind == OTSC_COMMAND ? index : other(index);
        self->reply_until = owed ? lane->arrived + OTSC_TIMEOUT_MS * OTSC_NS_PER_MS : 0;
    }
    self->hooks.emit(self->hooks.context, &chunk, lane->arrived);
}

static bool is_mid_frame(const merger *self) {
    return otsc_framer_is_mid_frame(&self->lanes[self->last].framer);
}

static bool begins_a_command(const merge_lane *lane) {
    return lane->has_next && lane->next.size > 0 &&
           otsc_likely_sender(lane->next.bytes, lane->next.size) == OTSC_COMMAND;
}

static uint8_t whose_turn(const merger *self, int64_t now) {
    if (is_mid_frame(self)) {
        return self->last;
    }
    if (!self->roles_known) {
        return begins_a_command(&self->lanes[1]) ? 1 : 0;
    }
    const merge_lane *commands = &self->lanes[self->controller];
    const int64_t moment = commands->has_next ? commands->arrived : now;
    return moment < self->reply_until ? other(self->controller) : self->controller;
}

int64_t merge_run(merger *self, int64_t now) {
    for (size_t step = 0; step < STEPS_PER_RUN; step++) {
        if (!self->roles_known) {
            has_bytes(self, 1, now);
        }
        const uint8_t turn = whose_turn(self, now);
        if (!has_bytes(self, turn, now) && !has_bytes(self, other(turn), now)) {
            return OTSC_NEVER;
        }
        // Asked again, because what came before the other's bytes may have arrived meanwhile.
        if (has_bytes(self, turn, now)) {
            emit_next(self, turn);
            continue;
        }
        const int64_t patience = self->lanes[other(turn)].arrived + MERGE_HOLD_MS * OTSC_NS_PER_MS;
        if (is_mid_frame(self) && now < patience) {
            return patience;
        }
        emit_next(self, other(turn));
    }
    return now;
}

void merge_flush(merger *self) {
    while (merge_holds(self, 0) || merge_holds(self, 1)) {
        const uint8_t turn = whose_turn(self, 0);
        emit_next(self, merge_holds(self, turn) ? turn : other(turn));
    }
}

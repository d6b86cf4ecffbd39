// Removes PARMRK marks, and cuts what is left into chunks.
#include "port/marks.h"

enum { MARK = 0xFF };

// One read on its way through.
typedef struct {
    mark_state *state;
    line_input *out;
    size_t framed; // of the output
} unmarking;

void marks_init(mark_state *state) {
    state->progress = MARK_NONE;
    otsc_framer_init(&state->framer);
}

static void skip_piece(void *context, otsc_piece *piece) {
    (void)context;
    (void)piece;
}

static void follow_frames(unmarking *self) {
    const otsc_chunk chunk = {.stamp.time_ns = OTSC_NO_TIME,
                              .bytes = self->out->bytes + self->framed,
                              .size = self->out->size - self->framed};
    if (chunk.size > 0) {
        otsc_framer_feed(&self->state->framer, &chunk, skip_piece, NULL);
    }
    self->framed = self->out->size;
}

static void add_fault(unmarking *self, uint8_t byte) {
    line_input *out = self->out;
    follow_frames(self);
    const bool is_break = byte == 0 && self->state->framer.size == 0;
    out->faults[out->fault_count++] = (line_fault){(uint16_t)out->size, is_break};
    if (!is_break) {
        out->bytes[out->size++] = byte;
    }
}

static mark_progress take_byte(unmarking *self, mark_progress progress, uint8_t byte) {
    line_input *out = self->out;
    if (progress == MARK_OF_FAULT) {
        add_fault(self, byte);
        return MARK_NONE;
    }
    if (progress == MARK_NONE && byte == MARK) {
        return MARK_BEGUN;
    }
    if (progress == MARK_BEGUN && byte == 0) {
        return MARK_OF_FAULT;
    }
    if (progress == MARK_BEGUN && byte != MARK) {
        out->bytes[out->size++] = MARK; // no mark after all: another program turned PARMRK off
    }
    out->bytes[out->size++] = byte;
    return MARK_NONE;
}

void marks_remove(mark_state *state, const uint8_t *marked, size_t size, line_input *out) {
    unmarking self = {.state = state, .out = out};
    out->size = 0;
    out->fault_count = 0;
    for (size_t i = 0; i < size; i++) {
        state->progress = take_byte(&self, state->progress, marked[i]);
    }
    follow_frames(&self);
}

bool line_next_chunk(const line_input *input, line_cursor *cursor, otsc_chunk *chunk) {
    const line_fault *fault =
        cursor->fault < input->fault_count ? &input->faults[cursor->fault] : NULL;
    chunk->bytes = input->bytes + cursor->byte;
    if (fault != NULL && fault->at == cursor->byte) {
        chunk->kind = fault->is_break ? OTSC_CHUNK_BREAK : OTSC_CHUNK_BAD_BYTES;
        chunk->size = fault->is_break ? 0 : 1;
        cursor->fault++;
    } else {
        chunk->kind = OTSC_CHUNK_BYTES;
        chunk->size = (fault != NULL ? fault->at : input->size) - cursor->byte;
    }
    cursor->byte += chunk->size;
    return chunk->size > 0 || chunk->kind == OTSC_CHUNK_BREAK;
}

// Removes PARMRK marks, and cuts what is left into chunks.
#include "port/marks.h"

enum { MARK = 0xFF };

static void add_fault(line_input *out, uint8_t byte) {
    out->faults[out->fault_count++] = (line_fault){(uint16_t)out->size, byte == 0};
    if (byte != 0) {
        out->bytes[out->size++] = byte;
    }
}

static mark_state take_byte(mark_state state, uint8_t byte, line_input *out) {
    if (state == MARK_OF_FAULT) {
        add_fault(out, byte);
        return MARK_NONE;
    }
    if (state == MARK_NONE && byte == MARK) {
        return MARK_BEGUN;
    }
    if (state == MARK_BEGUN && byte == 0) {
        return MARK_OF_FAULT;
    }
    if (state == MARK_BEGUN && byte != MARK) {
        out->bytes[out->size++] = MARK; // no mark after all: another program turned PARMRK off
    }
    out->bytes[out->size++] = byte;
    return MARK_NONE;
}

void marks_remove(mark_state *state, const uint8_t *marked, size_t size, line_input *out) {
    out->size = 0;
    out->fault_count = 0;
    for (size_t i = 0; i < size; i++) {
        *state = take_byte(*state, marked[i], out);
    }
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

// Finds good frames in a stream, and holds the bytes between them until unframed.h can name them.
#include "core/frame/framer.h"

#include "core/frame/frame_check.h"
#include "core/frame/sicp.h"
#include "core/frame/unframed.h"

#include <assert.h>
#include <string.h>

// When the buffer is full, this much stays in it, so that no piece is judged on too few bytes.
enum { LOOKAHEAD = 160 };

typedef struct {
    otsc_framer *framer;
    otsc_piece_fn *emit;
    void *context;
} piece_output;

void otsc_framer_init(otsc_framer *framer) {
    memset(framer, 0, offsetof(otsc_framer, pending));
    framer->previous = OTSC_NO_PREVIOUS;
}

static void follow_habit(otsc_framer *framer, const otsc_frame *good) {
    const bool is_sicp = otsc_is_sicp(good);
    framer->habit = (otsc_habit){.a6 = !is_sicp, .sicp = is_sicp, .monitor = good->monitor};
}

// The piece begins at `start` in the pending bytes.
static void emit_pending(const piece_output *out, size_t start, otsc_piece *piece) {
    otsc_framer *framer = out->framer;
    size_t mark = 0;
    while (framer->marks[mark].end <= start) {
        mark++;
    }
    piece->line_error = framer->marks[mark].line_error;
    while (framer->marks[mark].end < start + piece->size) {
        piece->line_error |= framer->marks[++mark].line_error;
    }
    piece->stamp = framer->marks[mark].stamp;
    piece->bytes = framer->pending + start;
    piece->offset = framer->offset + start;
    framer->previous = piece->shape;
    if (piece->shape == OTSC_SHAPE_GOOD) {
        follow_habit(framer, &piece->frame);
    }
    out->emit(out->context, piece);
}

// Names the pieces that begin before `limit`, looking at the bytes before `end`. Returns their end.
static size_t emit_unframed(const piece_output *out, size_t limit, size_t end, bool at_gap) {
    size_t start = 0;
    while (start < limit) {
        otsc_piece piece = {0};
        const otsc_unframed unframed = {.bytes = out->framer->pending + start,
                                        .size = end - start,
                                        .limit = limit - start,
                                        .previous = out->framer->previous,
                                        .habit = out->framer->habit};
        otsc_name_unframed(&unframed, &piece);
        piece.cut_off = at_gap && start + piece.size == end;
        const size_t next = start + piece.size;
        emit_pending(out, start, &piece);
        start = next;
    }
    return start;
}

static void drop_front(otsc_framer *framer, size_t count) {
    framer->offset += count;
    framer->size = (uint16_t)(framer->size - count);
    memmove(framer->pending, framer->pending + count, framer->size);
    uint8_t kept = 0;
    for (size_t i = 0; i < framer->mark_count; i++) {
        if (framer->marks[i].end > count) {
            framer->marks[kept] = framer->marks[i];
            framer->marks[kept++].end = (uint16_t)(framer->marks[i].end - count);
        }
    }
    framer->mark_count = kept;
    if (framer->size == 0) {
        framer->due = 0;
        framer->crowded = 0;
    }
}

// Makes the last mark that of this chunk, reaching to the end of the pending bytes.
static void mark_chunk(otsc_framer *framer, const otsc_chunk *chunk) {
    const otsc_framer_mark mark = {.stamp = chunk->stamp,
                                   .end = framer->size,
                                   .line_error = chunk->kind == OTSC_CHUNK_BAD_BYTES};
    const otsc_framer_mark *last =
        framer->mark_count > 0 ? &framer->marks[framer->mark_count - 1] : NULL;
    if (framer->size == (last != NULL ? last->end : 0)) {
        return;
    }
    if (last != NULL && last->line_error == mark.line_error &&
        last->stamp.time_ns == mark.stamp.time_ns && last->stamp.packet == mark.stamp.packet) {
        framer->mark_count--;
    } else if (framer->mark_count == OTSC_FRAMER_MARKS) {
        framer->marks[1].line_error |= framer->marks[0].line_error;
        memmove(framer->marks, framer->marks + 1, --framer->mark_count * sizeof mark);
    }
    framer->marks[framer->mark_count++] = mark;
}

// Whether the bytes end in `least` or more of a regular A6 frame.
static bool ends_in_open_frame(const uint8_t *bytes, size_t end, size_t least) {
    for (size_t size = least; size <= end && size < OTSC_FRAME_MAX; size++) {
        if (otsc_is_open_frame(bytes + end - size, size)) {
            return true;
        }
    }
    return false;
}

bool otsc_framer_is_mid_frame(const otsc_framer *framer) {
    return ends_in_open_frame(framer->pending, framer->size, 1) ||
           otsc_sicp_is_open(framer->pending, framer->size, framer->habit);
}

// Whether a SICP frame may end with the next byte. To look after each byte is slow, so elsewhere
// than on a lane of SICP it is done only for a while after what may be a size.
static bool awaits_sicp(const otsc_framer *framer, uint8_t next) {
    const uint8_t first = framer->size > 0 ? framer->pending[0] : next;
    const bool is_a6_traffic =
        framer->habit.a6 && (first == OTSC_REPLY_HEADER || otsc_is_line_end(first));
    return framer->habit.sicp ||
           (otsc_is_sicp_size(first) && framer->size < 2 * OTSC_SICP_MAX && !is_a6_traffic);
}

// What ends like the start of an A6 frame waits, unless it is just what its lane has been carrying.
static size_t sicp_at_end(const otsc_framer *framer) {
    const size_t size = otsc_sicp_at_end(framer->pending, framer->size, framer->habit);
    const bool is_habitual = size == framer->size && framer->habit.sicp &&
                             framer->pending[OTSC_PART_MONITOR] == framer->habit.monitor;
    return size > 0 && (is_habitual ||
                        !ends_in_open_frame(framer->pending, framer->size, OTSC_TELLING_PREFIX))
               ? size
               : 0;
}

// The size of the good frame that ends with the last pending byte, or 0.
static size_t frame_at_end(const otsc_framer *framer) {
    size_t odd_size = 0;
    for (size_t size = OTSC_FRAME_MIN; size <= framer->size && size <= OTSC_FRAME_MAX; size++) {
        const uint8_t *bytes = framer->pending + framer->size - size;
        const otsc_direction kind = otsc_header_kind(bytes[0]);
        if (kind == OTSC_NO_DIRECTION || otsc_declared_size(kind, bytes, size) != size ||
            otsc_good_frame_size(bytes, size) == 0) {
            continue;
        }
        if (otsc_odd_fixed_bytes(kind, bytes, size) == 0) {
            return size;
        }
        odd_size = odd_size > 0 ? odd_size : size;
    }
    return odd_size > 0 && !ends_in_open_frame(framer->pending, framer->size, 1) ? odd_size : 0;
}

// The framer's state while it takes bytes. As a local it stays in registers.
typedef struct {
    uint64_t due;
    uint64_t crowded;
    size_t size;
    uint8_t sum;
} progress;

static uint8_t *closing_sum(otsc_framer *framer, size_t end) {
    return &framer->closing_sum[(framer->offset + end) % sizeof framer->closing_sum];
}

// If the last byte completes a head, notes where its frame would end, and with which running XOR.
static inline void note_head(otsc_framer *framer, progress *now, otsc_direction kind) {
    const size_t head_size = otsc_length_offset(kind) + 2;
    if (now->size < head_size) {
        return;
    }
    const uint8_t *head = framer->pending + now->size - head_size;
    const uint8_t length = head[head_size - 2];
    if (head[0] == otsc_header_of(kind) && otsc_head_is_credible(kind, head)) {
        const uint64_t bit = UINT64_C(1) << (length - 1);
        now->crowded |= now->due & bit;
        now->due |= bit;
        *closing_sum(framer, now->size + length - 1) = now->sum ^ otsc_xor(head, head_size);
    }
}

// Takes bytes until a frame may have ended or the buffer is full. Returns how many.
static size_t take_bytes(otsc_framer *framer, const uint8_t *bytes, size_t size, bool *may_end) {
    progress now = {framer->due, framer->crowded, framer->size, framer->sum};
    const size_t room = OTSC_PIECE_MAX - now.size;
    const size_t most = size < room ? size : room;
    uint8_t last = now.size > 0 ? framer->pending[now.size - 1] : 0;
    size_t taken = 0;
    bool closes = false;
    while (taken < most && !closes) {
        const bool after_length = otsc_length_in_bounds(last);
        last = framer->pending[now.size++] = bytes[taken++];
        now.sum ^= last;
        now.due >>= 1;
        now.crowded >>= 1;
        if (after_length) {
            note_head(framer, &now, OTSC_COMMAND);
            note_head(framer, &now, OTSC_REPLY);
        }
        closes = (now.due & 1) != 0 &&
                 ((now.crowded & 1) != 0 || *closing_sum(framer, now.size) == now.sum);
    }
    framer->due = now.due;
    framer->crowded = now.crowded;
    framer->size = (uint16_t)now.size;
    framer->sum = now.sum;
    *may_end = closes;
    return taken;
}

// The usual case: nothing is pending, and the bytes begin with a whole regular frame.
static size_t emit_in_place(const piece_output *out, const otsc_chunk *chunk, size_t at) {
    const uint8_t *bytes = chunk->bytes + at;
    const size_t size = otsc_good_frame_size(bytes, chunk->size - at);
    // A frame that starts inside this one might end first. Even a reply's Length can be a header.
    for (size_t i = otsc_length_offset(OTSC_REPLY); i + OTSC_FRAME_MIN <= size; i++) {
        if (otsc_header_kind(bytes[i]) != OTSC_NO_DIRECTION) {
            return 0;
        }
    }
    if (size == 0) {
        return 0;
    }
    otsc_piece piece = {.bytes = bytes,
                        .offset = out->framer->offset,
                        .stamp = chunk->stamp,
                        .size = (uint16_t)size,
                        .line_error = chunk->kind == OTSC_CHUNK_BAD_BYTES};
    otsc_read_frame(bytes, size - 1, &piece);
    if (piece.odd_fixed) {
        return 0;
    }
    out->framer->offset += size;
    out->framer->previous = OTSC_SHAPE_GOOD;
    out->framer->habit = (otsc_habit){.a6 = true};
    out->emit(out->context, &piece);
    return size;
}

static void emit_through_frame(const piece_output *out, size_t frame_size, bool is_sicp) {
    otsc_framer *framer = out->framer;
    const size_t start = framer->size - frame_size;
    emit_unframed(out, start, start, false);
    otsc_piece piece = {.size = (uint16_t)frame_size};
    if (is_sicp) {
        otsc_sicp_read((otsc_sicp_start){framer->pending + start, frame_size, frame_size}, &piece);
    } else {
        otsc_read_frame(framer->pending + start, frame_size - 1, &piece);
    }
    emit_pending(out, start, &piece);
    drop_front(framer, framer->size);
}

void otsc_framer_feed(otsc_framer *framer, const otsc_chunk *chunk, otsc_piece_fn *emit,
                      void *context) {
    assert(chunk->kind == OTSC_CHUNK_BYTES || chunk->kind == OTSC_CHUNK_BAD_BYTES);
    assert(chunk->bytes != NULL || chunk->size == 0);
    const piece_output out = {framer, emit, context};
    for (size_t at = 0; at < chunk->size;) {
        const size_t whole = framer->size == 0 ? emit_in_place(&out, chunk, at) : 0;
        if (whole > 0) {
            at += whole;
            continue;
        }
        bool may_end = false;
        const bool one_by_one = awaits_sicp(framer, chunk->bytes[at]);
        at += take_bytes(framer, chunk->bytes + at, one_by_one ? 1 : chunk->size - at, &may_end);
        mark_chunk(framer, chunk);
        const size_t frame_size = may_end ? frame_at_end(framer) : 0;
        const size_t sicp_size = one_by_one && frame_size == 0 ? sicp_at_end(framer) : 0;
        if (frame_size + sicp_size > 0) {
            emit_through_frame(&out, frame_size + sicp_size, sicp_size > 0);
        } else if (framer->size == OTSC_PIECE_MAX) {
            // The last bytes may be the start of a good frame, which nothing may swallow.
            drop_front(framer, emit_unframed(&out, OTSC_PIECE_MAX - LOOKAHEAD,
                                             OTSC_PIECE_MAX - OTSC_FRAME_MAX, false));
        }
    }
}

void otsc_framer_settle(otsc_framer *framer, otsc_settling how, otsc_piece_fn *emit,
                        void *context) {
    const piece_output out = {framer, emit, context};
    if (framer->size > 0 && how == OTSC_SETTLE_AS_JUNK) {
        emit_pending(&out, 0, &(otsc_piece){.shape = OTSC_SHAPE_JUNK, .size = framer->size});
        drop_front(framer, framer->size);
    }
    if (framer->size > 0 && (how != OTSC_SETTLE_FINISHED || !otsc_framer_is_mid_frame(framer))) {
        drop_front(framer,
                   emit_unframed(&out, framer->size, framer->size, how == OTSC_SETTLE_AT_GAP));
    }
    if (how == OTSC_SETTLE_AT_GAP) {
        framer->previous = OTSC_NO_PREVIOUS;
    }
}

// The framer's guarantees, against a reference framer, with the fuzzer choosing the chunk sizes.
//
// The input is SIZE_COUNT chunk sizes, which are used in turn, and then the stream.
#include "harness.h"

#include "core/frame/framer.h"
#include "core/frame/heuristic.h"
#include "support/mutator.h"
#include "support/reference.h"

#include <string.h>

enum { SIZE_COUNT = 4, STREAM_MAX = 4096 };
enum { WHOLE, HEURISTIC, TURNS = 5 };

typedef struct {
    fuzz_input stream;
    size_t fed;         // with the chunk that is being fed
    size_t chunk_start; // SIZE_MAX while settling
    size_t accounted;
    size_t count;
    bool was_prompt; // the last piece left nothing pending
    otsc_piece pieces[STREAM_MAX];
} run;

static bool is_good(const otsc_piece *piece) {
    return piece->shape == OTSC_SHAPE_GOOD && !piece->odd_fixed;
}

// Unless it may be part of an A6 frame, one that is known comes out with its last byte.
static void check_sicp_piece(const run *self, const otsc_piece *piece, const uint8_t *bytes) {
    if (piece->shape != OTSC_SHAPE_GOOD) {
        REQUIRE(!otsc_shape_is_in_place(piece->shape) || !reference_is_sicp(bytes, piece->size));
        return;
    }
    uint8_t again[OTSC_FRAME_MAX];
    REQUIRE(reference_is_sicp(bytes, piece->size));
    REQUIRE(otsc_frame_write(&piece->frame, again) == piece->size);
    REQUIRE(memcmp(again, bytes, piece->size) == 0);
    const bool follows_sicp =
        self->count == 1 ||
        (is_good(&self->pieces[self->count - 2]) &&
         otsc_is_sicp(&self->pieces[self->count - 2].frame) && self->was_prompt);
    const bool has_header = memchr(bytes, OTSC_COMMAND_HEADER, piece->size) != NULL ||
                            memchr(bytes, OTSC_REPLY_HEADER, piece->size) != NULL;
    REQUIRE(!follows_sicp || has_header || otsc_sicp_good_size(bytes, piece->size) == 0 ||
            self->accounted > self->chunk_start);
}

static void check_piece(void *context, otsc_piece *piece) {
    run *self = context;
    const uint8_t *bytes = self->stream.data + self->accounted;
    REQUIRE(piece->size > 0 && piece->size <= OTSC_PIECE_MAX);
    REQUIRE(piece->offset == self->accounted && self->accounted + piece->size <= self->fed);
    REQUIRE(memcmp(piece->bytes, bytes, piece->size) == 0);
    self->accounted += piece->size;

    self->pieces[self->count++] = *piece;
    if (otsc_is_sicp(&piece->frame)) {
        check_sicp_piece(self, piece, bytes);
        self->was_prompt = self->accounted == self->fed && self->chunk_start != SIZE_MAX;
        return;
    }
    if (piece->shape == OTSC_SHAPE_GOOD) {
        REQUIRE(reference_is_frame(bytes, piece->size));
        REQUIRE(piece->odd_fixed != reference_is_regular_frame(bytes, piece->size));
    }
    if (piece->shape == OTSC_SHAPE_GOOD && !piece->odd_fixed) {
        uint8_t again[OTSC_FRAME_MAX];
        REQUIRE(self->accounted > self->chunk_start); // it came out with its last byte
        REQUIRE(otsc_frame_write(&piece->frame, again) == piece->size);
        REQUIRE(memcmp(again, bytes, piece->size) == 0);
    }
    if (piece->shape == OTSC_SHAPE_BAD_CHECKSUM) {
        uint8_t mended[OTSC_FRAME_MAX];
        REQUIRE(piece->size <= OTSC_FRAME_MAX);
        memcpy(mended, bytes, piece->size);
        mended[piece->size - 1] = otsc_xor(bytes, piece->size - 1U);
        REQUIRE(reference_is_frame(mended, piece->size));
    }
    if (piece->shape == OTSC_SHAPE_BAD_LENGTH || piece->shape == OTSC_SHAPE_TRUNCATED) {
        REQUIRE(!reference_is_frame(bytes, piece->size) || piece->odd_fixed);
    }
}

static void frame_stream(run *self, fuzz_input stream, const uint8_t *sizes) {
    otsc_framer framer;
    otsc_framer_init(&framer);
    self->stream = stream;
    self->fed = self->accounted = self->count = 0;
    for (uint64_t packet = 1; stream.size > 0; packet++) {
        const size_t wanted = sizes != NULL ? sizes[packet % SIZE_COUNT] + 1U : stream.size;
        const fuzz_input part = take_bytes(&stream, wanted);
        const otsc_chunk chunk = {
            .stamp = {.packet = packet}, .bytes = part.data, .size = part.size};
        self->chunk_start = self->fed;
        self->fed += part.size;
        otsc_framer_feed(&framer, &chunk, check_piece, self);
        REQUIRE(self->fed - self->accounted < OTSC_PIECE_MAX); // so the work is linear
    }
    self->chunk_start = SIZE_MAX;
    otsc_framer_settle(&framer, OTSC_SETTLE_ALL, check_piece, self);
    REQUIRE(self->accounted == self->stream.size);
}

static void check_same_pieces(const run *a, const run *b) {
    REQUIRE(a->count == b->count);
    for (size_t i = 0; i < a->count; i++) {
        const otsc_piece *one = &a->pieces[i];
        const otsc_piece *other = &b->pieces[i];
        REQUIRE(one->size == other->size && one->shape == other->shape);
        REQUIRE(one->has_code == other->has_code && one->odd_fixed == other->odd_fixed);
        REQUIRE(otsc_frame_equal(&one->frame, &other->frame));
    }
}

// The regular frames are the reference's: none missed, none swallowed, none made up. Only a good
// SICP frame that ends first may take the start of one.
static bool check_against_reference(const run *self) {
    bool has_frame = false;
    size_t from = 0;
    size_t start = 0;
    size_t end = 0;
    for (size_t i = 0; i < self->count; i++) {
        const otsc_piece *piece = &self->pieces[i];
        if (is_good(piece) && otsc_is_sicp(&piece->frame)) {
            const size_t sicp_end = (size_t)piece->offset + piece->size;
            REQUIRE(!reference_next_frame(self->stream.data, sicp_end, from, &start, &end));
            from = sicp_end;
        } else if (is_good(piece)) {
            has_frame = true;
            REQUIRE(reference_next_frame(self->stream.data, self->stream.size, from, &start, &end));
            REQUIRE(start == piece->offset && end == start + piece->size);
            from = end;
        }
    }
    REQUIRE(!reference_next_frame(self->stream.data, self->stream.size, from, &start, &end));
    return has_frame;
}

static bool has_good_sicp(const run *self) {
    size_t i = 0;
    while (i < self->count &&
           !(is_good(&self->pieces[i]) && otsc_is_sicp(&self->pieces[i].frame))) {
        i++;
    }
    return i < self->count;
}

USE_MUTATOR(mutate_frames)

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static run whole;
    static run split;
    if (size <= SIZE_COUNT) {
        return 0;
    }
    fuzz_input rest = {data + SIZE_COUNT, size - SIZE_COUNT};
    const fuzz_input stream = take_bytes(&rest, STREAM_MAX);
    frame_stream(&split, stream, data);
    const bool has_frame = check_against_reference(&split);
    if (has_turn(size, WHOLE, TURNS)) {
        frame_stream(&whole, stream, NULL);
        check_same_pieces(&whole, &split);
    }
    if (has_turn(size, HEURISTIC, TURNS)) {
        const bool is_sure = otsc_strongest_sign(stream.data, stream.size) == OTSC_SIGN_FRAME;
        REQUIRE(has_frame ? is_sure : !is_sure || has_good_sicp(&split));
        REQUIRE(is_sure == otsc_holds_frame(stream.data, stream.size));
        (void)otsc_begins_foreign(stream.data, stream.size);
    }
    return 0;
}

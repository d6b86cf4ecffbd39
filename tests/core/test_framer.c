// The framer's guarantees on seeded random streams.
#include "support/unit.h"

#include "core/frame/framer.h"
#include "support/samples.h"

#include <string.h>

enum { FRAMES = 40000, STREAM_MAX = FRAMES * (OTSC_FRAME_MAX + 8) };

typedef struct {
    uint8_t bytes[STREAM_MAX];
    uint8_t intact_size[STREAM_MAX]; // at the offset of each undamaged frame
    size_t size;
    size_t intact;
} stream;

typedef struct {
    const stream *sent;
    size_t accounted;
    size_t fed;
    size_t found;
    size_t late;
    uint64_t hash;
} tally;

static size_t random_frame(uint8_t *out, uint64_t *random) {
    const otsc_dialect *dialect = sample_catalog()->dialects[random_below(random, 4)];
    const otsc_command *row =
        &dialect->commands[random_below(random, (uint32_t)dialect->command_count)];
    const uint8_t monitor = (uint8_t)(random_below(random, 2) == 0 ? 1 : random_next(random));
    const otsc_frame frame = random_below(random, 2) == 0
                                 ? random_command(row, monitor, random)
                                 : random_reply(dialect, row, monitor, random);
    return otsc_frame_write(&frame, out);
}

static size_t damage(uint8_t *frame, size_t size, uint64_t *random) {
    const size_t at = random_below(random, (uint32_t)size);
    switch (random_below(random, 5)) {
    case 0:
        frame[at] ^= (uint8_t)(1 + random_below(random, 255));
        return size;
    case 1:
        memmove(frame + at, frame + at + 1, size - at - 1);
        return size - 1;
    case 2:
        memmove(frame + at + 1, frame + at, size - at);
        frame[at] = (uint8_t)random_next(random);
        return size + 1;
    case 3:
        frame[frame[0] == 0xA6 ? 5 : 4] ^= (uint8_t)(1 + random_below(random, 63));
        return size;
    default:
        return at;
    }
}

static const stream *random_stream(uint64_t seed, uint32_t damaged_in_ten) {
    static stream made;
    memset(&made, 0, sizeof made);
    for (size_t i = 0; i < FRAMES; i++) {
        size_t size = random_frame(made.bytes + made.size, &seed);
        if (random_below(&seed, 10) < damaged_in_ten) {
            size = damage(made.bytes + made.size, size, &seed);
        } else {
            made.intact_size[made.size] = (uint8_t)size;
            made.intact++;
        }
        made.size += size;
    }
    return &made;
}

static void count_piece(void *context, otsc_piece *piece) {
    tally *self = context;
    assert_int_equal(piece->offset, self->accounted);
    assert_true(piece->size > 0 &&
                memcmp(piece->bytes, self->sent->bytes + self->accounted, piece->size) == 0);
    self->accounted += piece->size;
    if (piece->shape == OTSC_SHAPE_GOOD && self->sent->intact_size[piece->offset] == piece->size) {
        self->found++;
        self->late += self->accounted != self->fed;
    }
    self->hash = (self->hash * 1000003 + piece->size) * 31 + piece->shape;
}

static tally frame_in_chunks(const stream *sent, uint32_t longest, uint64_t seed) {
    tally counted = {.sent = sent};
    otsc_framer framer;
    otsc_framer_init(&framer);
    while (counted.fed < sent->size) {
        const size_t wanted = 1 + random_below(&seed, longest);
        const otsc_chunk chunk = {
            .stamp.packet = counted.fed + 1,
            .bytes = sent->bytes + counted.fed,
            .size = wanted < sent->size - counted.fed ? wanted : sent->size - counted.fed};
        counted.fed += chunk.size;
        otsc_framer_feed(&framer, &chunk, count_piece, &counted);
    }
    otsc_framer_settle(&framer, OTSC_SETTLE_ALL, count_piece, &counted);
    assert_int_equal(counted.accounted, sent->size);
    return counted;
}

TEST(every_clean_frame_comes_out_with_its_last_byte) {
    const tally counted = frame_in_chunks(random_stream(1, 0), 1, 1);
    assert_int_equal(counted.found, FRAMES);
    assert_int_equal(counted.late, 0);
}

TEST(any_split_gives_the_same_pieces_and_every_byte_once) {
    static const uint32_t longest[] = {2, 9, 50, 700, STREAM_MAX};
    for (uint32_t damaged = 1; damaged <= 10; damaged += 9) {
        const stream *sent = random_stream(damaged, damaged);
        const uint64_t by_byte = frame_in_chunks(sent, 1, 1).hash;
        for (size_t i = 0; i < sizeof longest / sizeof longest[0]; i++) {
            assert_int_equal(frame_in_chunks(sent, longest[i], i).hash, by_byte);
        }
    }
}

TEST(with_one_frame_in_ten_damaged_999_in_1000_of_the_rest_are_found) {
    for (uint64_t seed = 1; seed <= 3; seed++) {
        const stream *sent = random_stream(seed, 1);
        const tally counted = frame_in_chunks(sent, 64, seed);
        print_message("seed %u: %zu of %zu\n", (unsigned)seed, counted.found, sent->intact);
        assert_true(sent->intact * 100 < (size_t)FRAMES * 91 &&
                    counted.found * 1000 >= sent->intact * 999);
    }
}

TEST(a_frame_is_found_after_any_amount_of_junk) {
    static const uint8_t fillers[] = {0xA6, 0x21, 0x00, 0xFF, 0x0D, '0'};
    static stream sent;
    for (size_t i = 0; i < sizeof fillers; i++) {
        for (size_t junk = 0; junk < (size_t)3 * OTSC_PIECE_MAX; junk++) {
            memset(sent.bytes, fillers[i], junk);
            sent.size = junk + from_hex("A6 01 00 00 00 03 01 19 BC", sent.bytes + junk, 9);
            sent.intact_size[junk] = 9;
            assert_int_equal(frame_in_chunks(&sent, 100, junk).found, 1);
            sent.intact_size[junk] = 0;
        }
    }
}

// 21 01 00 00, then a whole reply: its header and id read as the first one's Length and control.
TEST(a_frame_that_begins_at_a_length_byte_is_found) {
    static stream sent = {.size = 5 + 0x21, .intact_size[4] = 9};
    from_hex("21 01 00 00 21 01 00 00 04 01 19 02 3E", sent.bytes, sent.size);
    sent.bytes[sent.size - 1] = 0x21 ^ 0x01;
    assert_int_equal(frame_in_chunks(&sent, UINT32_MAX, 1).found, 1);
    assert_int_equal(frame_in_chunks(&sent, 1, 1).found, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_clean_frame_comes_out_with_its_last_byte),
        cmocka_unit_test(any_split_gives_the_same_pieces_and_every_byte_once),
        cmocka_unit_test(with_one_frame_in_ten_damaged_999_in_1000_of_the_rest_are_found),
        cmocka_unit_test(a_frame_is_found_after_any_amount_of_junk),
        cmocka_unit_test(a_frame_that_begins_at_a_length_byte_is_found),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

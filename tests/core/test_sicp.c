// What tells SICP from noise: the framer's list of codes, and how seldom chance makes a frame.
#include "talk.h"

#include "core/frame/sicp_codes.h"
#include "support/samples.h"

static bool some_row_allows(otsc_direction kind, uint8_t code, size_t size) {
    const otsc_catalog *catalog = sample_catalog();
    for (size_t d = 0; d < catalog->count; d++) {
        for (const otsc_command *row = otsc_catalog_row(catalog, d, code);
             row != NULL && otsc_set_has(catalog->sicp, d);
             row = otsc_next_row(catalog->dialects[d], row)) {
            const otsc_layout *layout = kind == OTSC_COMMAND ? row->request : row->report;
            if (layout != NULL &&
                (size == layout->size || (size > layout->size && size <= layout->max_size))) {
                return true;
            }
        }
    }
    return false;
}

TEST(the_framers_codes_are_those_of_the_dialect_files) {
    for (unsigned code = 0; code <= UINT8_MAX; code++) {
        for (size_t size = 0; size <= OTSC_DATA_MAX + 1; size++) {
            for (otsc_direction kind = OTSC_COMMAND; kind <= OTSC_REPLY; kind++) {
                if (otsc_sicp_code_fits(kind, (uint8_t)code, size) !=
                    some_row_allows(kind, (uint8_t)code, size)) {
                    fail_msg("sicp_codes.c differs in a %s of code %02X with %zu data bytes",
                             otsc_direction_name(kind), code, size);
                }
            }
        }
    }
}

typedef struct {
    unsigned good;
    unsigned damaged;
} tally;

static void count_sicp(void *context, otsc_piece *piece) {
    tally *counts = context;
    counts->good += otsc_is_sicp(&piece->frame) && piece->shape == OTSC_SHAPE_GOOD;
    counts->damaged += otsc_is_sicp(&piece->frame) && piece->shape != OTSC_SHAPE_GOOD;
}

// Each burst is settled by itself, on a new lane with that habit.
static tally frames_in_noise(size_t bursts, size_t size, otsc_habit habit) {
    static uint8_t bytes[64 * 1024];
    uint64_t seed = 1;
    tally counts = {0};
    for (size_t i = 0; i < bursts; i++) {
        const size_t length = size > 0 ? size : 4 + i % 38;
        for (size_t at = 0; at < length; at++) {
            bytes[at] = (uint8_t)random_below(&seed, 256);
        }
        otsc_framer framer;
        otsc_framer_init(&framer);
        framer.habit = habit;
        otsc_framer_feed(&framer, &(otsc_chunk){.bytes = bytes, .size = length}, count_sicp,
                         &counts);
        otsc_framer_settle(&framer, OTSC_SETTLE_ALL, count_sicp, &counts);
    }
    print_message("%zu bursts, size %zu, lane of %s: %u good, %u damaged\n", bursts, size,
                  habit.sicp ? "SICP" : "nothing", counts.good, counts.damaged);
    return counts;
}

// Size and XOR alone would give 9,700 frames in the first stream. docs/sicp.md has
// the counts that this prints.
TEST(noise_seldom_makes_a_frame) {
    const otsc_habit sicp = {.sicp = true, .monitor = 1};
    const tally stream = frames_in_noise(256, (size_t)64 * 1024, (otsc_habit){0});
    const tally bursts = frames_in_noise(200000, 0, (otsc_habit){0});
    const tally on_sicp = frames_in_noise(16, (size_t)64 * 1024, sicp);
    const tally bursts_on_sicp = frames_in_noise(50000, 0, sicp);
    assert_in_range(stream.good + stream.damaged, 0, 3);
    assert_in_range(bursts.good + bursts.damaged, 0, 40);
    assert_in_range(on_sicp.good + on_sicp.damaged, 0, 3);
    assert_in_range(bursts_on_sicp.good + bursts_on_sicp.damaged, 0, 50);
}

TEST(a_frame_comes_out_whole_however_it_is_split) {
    // A6 as a code and as a checksum, a frame in a frame's data, and a damaged one before a good
    // one.
    const char *script =
        "> 05 01 00 A6 A2 | < 07 01 01 A6 00 03 A2 | > 06 01 00 A3 02 A6 | < 06 01 01 00 06 00 | "
        "> 0B 01 00 36 05 01 00 19 1D 00 3C | < 06 01 01 00 06 00 | > 05 01 00 19 1E 05 01 00 19 "
        "1D";
    for (size_t size = 0; size <= 3; size++) {
        talk_options options = clean_connection();
        options.chunk_size = size;
        const talk *played = play_with(options, script);
        assert_string_equal(played->findings, "1:sicp 7:checksum");
        assert_int_equal(played->count, 8);
        assert_contains(played->records[4].summary, "Set color parameters");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_framers_codes_are_those_of_the_dialect_files),
        cmocka_unit_test(noise_seldom_makes_a_frame),
        cmocka_unit_test(a_frame_comes_out_whole_however_it_is_split),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

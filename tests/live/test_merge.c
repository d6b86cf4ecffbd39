// The order in which the bytes of two adapters are put.
#include "live/merge.h"
#include "support/unit.h"

#include "core/base/text.h"

#define GET "A6 01 00 00 00 03 01 19 BC "
#define BROADCAST "A6 00 00 00 00 03 01 19 BD "
#define REPORT "21 01 00 00 04 01 19 02 3E "

static struct {
    merger order;
    const char *waiting[OTSC_LANES];
    char buffer[256];
    otsc_text seen; // "0:9 1:9 ": the lane and size of each chunk
} bench;

static bool read_waiting(void *context, uint8_t lane, line_input *input) {
    (void)context;
    input->fault_count = 0;
    input->size = from_hex(bench.waiting[lane], input->bytes, sizeof input->bytes);
    bench.waiting[lane] = "";
    return input->size > 0;
}

static void note(void *context, otsc_chunk *chunk, int64_t arrived) {
    (void)context;
    (void)arrived;
    otsc_text_format(&bench.seen, "%u:%u ", (unsigned)chunk->lane, (unsigned)chunk->size);
}

static int start(void **state) {
    (void)state;
    merge_init(&bench.order, (merge_hooks){read_waiting, note, NULL});
    return 0;
}

// Returns the deadline in ms, or -1.
static int64_t expect(int64_t ms, const char *lane0, const char *lane1, const char *chunks) {
    bench.seen = otsc_text_over(bench.buffer, sizeof bench.buffer);
    bench.waiting[0] = lane0;
    bench.waiting[1] = lane1;
    const int64_t due = merge_run(&bench.order, ms * OTSC_NS_PER_MS);
    assert_string_equal(bench.buffer, chunks);
    return due == OTSC_NEVER ? -1 : due / OTSC_NS_PER_MS;
}

TEST(batches_take_turns_whichever_port_is_the_controller) {
    expect(1, REPORT REPORT, GET GET GET, "1:9 0:9 1:9 0:9 1:9 ");
    expect(2, REPORT, GET, "0:9 1:9 ");
}

TEST(a_reply_waits_for_the_rest_of_its_command) {
    expect(1, "A6 01 00 00", "", "0:4 ");
    assert_int_equal(expect(5, "", REPORT, ""), 5 + MERGE_HOLD_MS);
    assert_int_equal(expect(15, "00 03 01 19 BC", "", "0:5 1:9 "), -1);
}

TEST(a_frame_that_never_ends_is_waited_for_once) {
    expect(1, "A6 01 00 00", "", "0:4 ");
    expect(5, "", "21 01 00", "");
    expect(5 + MERGE_HOLD_MS, "", "", "1:3 ");
    expect(30, "",
           "00 04 01 19 02 3E"
           " " REPORT,
           "1:6 1:9 ");
}

TEST(no_reply_is_expected_to_a_broadcast_or_after_the_time_out) {
    expect(1, BROADCAST GET, REPORT, "0:9 0:9 1:9 ");
    expect(2, GET, "", "0:9 ");
    expect(600, GET, REPORT, "0:9 1:9 ");
}

TEST(whole_frames_are_never_held_back) {
    assert_int_equal(expect(1, GET GET, "", "0:9 0:9 "), -1);
    assert_int_equal(expect(2, "", REPORT REPORT REPORT, "1:9 1:9 1:9 "), -1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(batches_take_turns_whichever_port_is_the_controller, start),
        cmocka_unit_test_setup(a_reply_waits_for_the_rest_of_its_command, start),
        cmocka_unit_test_setup(a_frame_that_never_ends_is_waited_for_once, start),
        cmocka_unit_test_setup(no_reply_is_expected_to_a_broadcast_or_after_the_time_out, start),
        cmocka_unit_test_setup(whole_frames_are_never_held_back, start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

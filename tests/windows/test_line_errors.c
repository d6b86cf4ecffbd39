// ClearCommError's flags become line faults. No pty can raise them, so they are given by hand.
#include "platform/windows/com_pump.h"
#include "support/unit.h"

static void assert_marked(const char *batch, DWORD errors, const char *expected) {
    uint8_t bytes[16];
    uint8_t wanted[2 * sizeof bytes + MARKS_EXTRA];
    uint8_t marked[sizeof wanted];
    const size_t size =
        mark_line_errors(bytes, from_hex(batch, bytes, sizeof bytes), errors, marked);
    assert_int_equal(size, from_hex(expected, wanted, sizeof wanted));
    assert_memory_equal(marked, wanted, size);
}

// As termios(3) has PARMRK: FF FF is a true FF, FF 00 X a bad X, and FF 00 00 a break.
TEST(good_bytes_pass_and_ff_is_doubled) {
    assert_marked("A6 00 FF 01", 0, "A6 00 FF FF 01");
    assert_marked("", 0, "");
    assert_marked("01", CE_OVERRUN | CE_RXOVER, "01");
}

TEST(a_damaged_batch_gets_one_bad_byte_and_loses_none) {
    assert_marked("01 02", CE_FRAME, "01 FF 00 02");
    assert_marked("01 00 00", CE_RXPARITY, "01 00 FF 00 00");
    assert_marked("FF FF", CE_FRAME, "FF FF FF 00 FF");
}

TEST(a_break_takes_the_place_of_its_zero) {
    assert_marked("", CE_BREAK, "FF 00 00");
    assert_marked("01 00", CE_BREAK | CE_FRAME, "01 FF 00 00");
    assert_marked("00 A6", CE_BREAK, "FF 00 00 A6");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(good_bytes_pass_and_ff_is_doubled),
        cmocka_unit_test(a_damaged_batch_gets_one_bad_byte_and_loses_none),
        cmocka_unit_test(a_break_takes_the_place_of_its_zero),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

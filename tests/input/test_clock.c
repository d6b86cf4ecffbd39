// Times that a log gives as a count: exact on every processor, whatever its floating point.
#include "input/text/clock.h"
#include "support/unit.h"

static void assert_ticks(const char *text, int64_t ticks_a_second, int64_t expected_ns) {
    int64_t ns = 0;
    assert_true(ticks_parse(text, ticks_a_second, &ns));
    assert_int_equal(ns, expected_ns);
}

static void every_nanosecond_counts(void **state) {
    (void)state;
    assert_ticks("1700000000.023", 1, INT64_C(1700000000023000000));
    assert_ticks("1700000000023", 1000, INT64_C(1700000000023000000));
    assert_ticks("4102444799.999999999", 1, INT64_C(4102444799999999999));
    assert_ticks("1700000000.12345678951234567890", 1, INT64_C(1700000000123456790));
    assert_ticks("0.0000000000000000000000004e16", 1, 4);
    assert_ticks("-1.2E-03", 1, -1200000);
    assert_ticks("1.234,5", 1000000, 1234500);
    assert_ticks("1,234.5", 1000000000, 1235);
}

static void what_is_no_time_is_refused(void **state) {
    (void)state;
    const char *const texts[] = {"", "1.2.3", "8e9", "-1e9", "1e99", "123456789012345678901234"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        int64_t ns = 0;
        assert_false(ticks_parse(texts[i], 1, &ns));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_nanosecond_counts),
        cmocka_unit_test(what_is_no_time_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

// Numbers, waits, wrapping and escaping, as they are written.
#include <inttypes.h>
#include <stdio.h>

#include "base/error.h"
#include "base/escape.h"
#include "core/base/printable.h"
#include "output/style.h"
#include "support/unit.h"

// `call` writes to `out`.
#define assert_writes(call, expected)                                                              \
    do {                                                                                           \
        writer memory = writer_to(WRITER_TO_MEMORY);                                               \
        writer *out = &memory;                                                                     \
        call;                                                                                      \
        assert_string_equal(writer_string(out), expected);                                         \
        writer_free(out);                                                                          \
    } while (0)

TEST(numbers_keep_every_digit) {
    assert_writes(write_number(out, 0), "0");
    assert_writes(write_number(out, UINT64_MAX), "18446744073709551615");
    assert_writes(write_aligned(out, 1000, 3), "1000");
    assert_writes(write_aligned(out, 7, 20), "                   7");
    assert_writes(write_digits(out, 7, 3), "007");
    assert_writes(write_decimal(out, 0, 3), "0.0");
    assert_writes(write_decimal(out, 20500, 3), "20.5");
    assert_writes(write_decimal(out, -1, 9), "-0.000000001");
    assert_writes(write_decimal(out, INT64_MIN, 9), "-9223372036.854775808");
    assert_writes(write_grouped(out, 999), "999");
    assert_writes(write_grouped(out, 1002003), "1,002,003");
    assert_writes(write_grouped(out, UINT64_MAX), "18,446,744,073,709,551,615");
}

TEST(numbers_agree_with_printf_around_each_power_of_two_and_ten) {
    for (uint64_t base = 2; base <= 10; base += 8) {
        uint64_t power = 1;
        do {
            for (uint64_t number = power - 1; number <= power + 1; number++) {
                char expected[24];
                snprintf(expected, sizeof expected, "%" PRIu64, number);
                assert_writes(write_number(out, number), expected);
            }
        } while (!__builtin_mul_overflow(power, base, &power));
    }
}

TEST(a_wait_fits_its_column_on_both_sides_of_each_unit) {
    assert_writes(write_duration(out, 49999, 7), " 0.0 ms");
    assert_writes(write_duration(out, 99949999, 7), "99.9 ms");
    assert_writes(write_duration(out, 99950000, 7), " 100 ms");
    assert_writes(write_duration(out, 999440000, 7), " 999 ms");
    assert_writes(write_duration(out, 999500000, 7), "  1.0 s");
    assert_writes(write_duration(out, 150 * OTSC_NS_PER_S, 7), "2.5 min");
    assert_writes(write_duration(out, 7 * OTSC_NS_PER_S * 86400, 0), "7.0 d");
}

TEST(a_clock_that_counts_from_the_start_of_a_log_has_no_date) {
    assert_writes(write_date_and_time(out, 3723004 * OTSC_NS_PER_MS), "01:02:03.004");
    assert_writes(write_date_and_time(out, -1), "23:59:59.999");
}

TEST(wrapping_keeps_a_frame_on_one_line_where_it_fits) {
    assert_writes(write_wrapped(out, "aa bb cx dx", 3, 1, 8), "aa bb\n cx dx");
    assert_writes(write_wrapped(out, "It wants A6 01 00 2F.", 0, 0, 16), "It wants\nA6 01 00 2F.");
    assert_writes(write_wrapped(out, "A6 01 00 2F", 0, 0, 9), "A6 01 00\n2F");
    assert_writes(write_wrapped(out, "should be EF.", 0, 0, 10), "should be\nEF.");
    assert_writes(write_wrapped(out, "unbreakable", 2, 2, 4), "unbreakable");
}

TEST(letters_pass_and_what_a_terminal_acts_on_does_not) {
    assert_writes(write_printable(out, "B\xC3\xBCro \xF0\x9F\x93\xBA"),
                  "B\xC3\xBCro \xF0\x9F\x93\xBA");
    assert_writes(write_printable(out, "\x1B[2J\x7F\n"), "\\x1B[2J\\x7F\\x0A");
    assert_writes(write_printable(out, "\xC2\x9B"), "\\xC2\\x9B");                   // CSI
    assert_writes(write_printable(out, "\xC0\xAF"), "\\xC0\\xAF");                   // overlong
    assert_writes(write_printable(out, "\xED\xA0\x80"), "\\xED\\xA0\\x80");          // a surrogate
    assert_writes(write_printable(out, "\xF4\x90\x80\x80"), "\\xF4\\x90\\x80\\x80"); // too high
    assert_writes(write_printable(out, "\xE2\x82"), "\\xE2\\x82");                   // cut off
}

TEST(invisible_characters_are_escaped_in_every_format) {
    // U+00AD, 061C, 200B, 200E, 200F, 2028, 2029, 2060, 2069, FEFF, FFFF and E0041
    static const char *const HIDDEN[] = {"\xC2\xAD",     "\xD8\x9C",     "\xE2\x80\x8B",
                                         "\xE2\x80\x8E", "\xE2\x80\x8F", "\xE2\x80\xA8",
                                         "\xE2\x80\xA9", "\xE2\x81\xA0", "\xE2\x81\xA9",
                                         "\xEF\xBB\xBF", "\xEF\xBF\xBF", "\xF3\xA0\x81\x81"};
    for (size_t i = 0; i < sizeof HIDDEN / sizeof *HIDDEN; i++) {
        char expected[20];
        for (size_t at = 0; HIDDEN[i][at] != '\0'; at++) {
            snprintf(expected + 4 * at, 5, "\\x%02X", (uint8_t)HIDDEN[i][at]);
        }
        assert_writes(write_printable(out, HIDDEN[i]), expected);
        assert_writes(write_csv_cell(out, HIDDEN[i]), expected);
        assert_writes(write_markup(out, HIDDEN[i]), expected);
        port_error error;
        port_fail(&error, 0, "%s", HIDDEN[i]);
        assert_int_equal(strspn(error.text, "?"), strlen(HIDDEN[i]));
    }
    assert_writes(write_json_string(out, "\xD8\x9C"), "\"\\\\xD8\\\\x9C\"");
    const char *neighbours = "\u00AC\u00AE\u061B\u200A\u2010\u2027\u202F\u2070\uFFFD";
    assert_writes(write_printable(out, neighbours), neighbours);
}

TEST(a_full_buffer_ends_with_a_whole_character_or_escape) {
    char chars[6];
    otsc_text text = otsc_text_over(chars, sizeof chars);
    otsc_text_printable(&text, "ab\n", 3);
    assert_string_equal(chars, "ab");
    otsc_text_printable(&text, "\xC3\xBC\xC3\xBC", 4);
    assert_string_equal(chars, "ab\xC3\xBC");
    assert_int_equal(otsc_printable_size((const uint8_t *)"\xC3\xBC", 1), 0);
}

TEST(each_format_quotes_its_own_syntax) {
    assert_writes(write_json_string(out, "\"\\\x01"), "\"\\\"\\\\\\\\x01\"");
    assert_writes(write_markup(out, "<a b='&\">"), "&lt;a b=&#39;&amp;&quot;&gt;");
    assert_writes(write_csv_cell(out, "a-b"), "a-b");
    assert_writes(write_csv_cell(out, "a,\"b\""), "\"a,\"\"b\"\"\"");
    assert_writes(write_csv_cell(out, " =1"), "' =1");
    assert_writes(write_csv_cell(out, "a; b"), "\"a; b\"");
    assert_writes(write_csv_cell(out, "a;@b"), "\"a;'@b\"");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_keep_every_digit),
        cmocka_unit_test(numbers_agree_with_printf_around_each_power_of_two_and_ten),
        cmocka_unit_test(a_wait_fits_its_column_on_both_sides_of_each_unit),
        cmocka_unit_test(a_clock_that_counts_from_the_start_of_a_log_has_no_date),
        cmocka_unit_test(wrapping_keeps_a_frame_on_one_line_where_it_fits),
        cmocka_unit_test(letters_pass_and_what_a_terminal_acts_on_does_not),
        cmocka_unit_test(invisible_characters_are_escaped_in_every_format),
        cmocka_unit_test(a_full_buffer_ends_with_a_whole_character_or_escape),
        cmocka_unit_test(each_format_quotes_its_own_syntax),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

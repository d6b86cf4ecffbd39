// Pens stay within their room, and any bytes come out as plain characters.
#include "console/lines.h"
#include "support/unit.h"

#include <locale.h>

static void expect_written(const char *locale, int width, const char *text, const char *expected) {
    assert_non_null(setlocale(LC_CTYPE, locale));
    canvas screen = {0};
    canvas_reset(&screen, width + 1, 1);
    pen line = canvas_line(&screen, 0);
    pen room = pen_take(&line, width);
    pen_text(&line, INK_PLAIN, "|");
    pen_text(&room, INK_PLAIN, text);
    assert_string_equal(line_text(&screen, 0), expected);
    canvas_free(&screen);
}

TEST(text_that_is_too_long_ends_in_an_ellipsis) {
    expect_written("C", 5, "power", "power|");
    expect_written("C", 4, "power", "pow~|");
    expect_written("C", 1, "power", "~|");
    expect_written("C", 0, "power", "|");
}

TEST(what_a_terminal_would_act_on_is_spelled_out) {
    expect_written("C.UTF-8", 12, "\033[2J\n", "\\x1B[2J\\x0A |");
    expect_written("C.UTF-8", 8, "\xC2\x9B", "\\xC2\\x9B|");
    // NOLINTNEXTLINE(misc-misleading-bidirectional): the right-to-left override is the point
    expect_written("C.UTF-8", 12, "\xE2\x80\xAE", "\\xE2\\x80\\xAE|");
    expect_written("C.UTF-8", 8, "\xC2\xAD", "\\xC2\\xAD|"); // a soft hyphen, which has a width
    expect_written("C.UTF-8", 5, "a\xC3", "a\\xC3|");
}

TEST(other_letters_are_shown_only_where_the_locale_has_them) {
    expect_written("C.UTF-8", 4, "café", "café|");
    expect_written("C", 11, "café", "caf\\xC3\\xA9|");
}

TEST(a_wide_character_takes_two_columns_and_is_never_halved) {
    expect_written("C.UTF-8", 4, "東京", "東京|");
    expect_written("C.UTF-8", 3, "東京", "東~|");
    expect_written("C.UTF-8", 2, "東京", "~ |");
}

static void expect_wrapped(int width, const char *text, const char *first, const char *second) {
    canvas screen = {0};
    canvas_reset(&screen, width + 2, 2);
    pane area = {.on = &screen, .height = 2};
    pane_wrap(&area, pane_line(&area), INK_PLAIN, text);
    assert_int_equal(area.lines, 2);
    assert_string_equal(line_text(&screen, 0) + 1, first);
    assert_string_equal(line_text(&screen, 1) + 1, second);
    canvas_free(&screen);
}

TEST(wrapping_breaks_at_spaces_and_loses_nothing) {
    expect_wrapped(9, "the right one", "the right", "one");
    expect_wrapped(8, "the right id", "the", "right id");
    expect_wrapped(4, "monitor", "moni", "tor");
}

TEST(wrapping_keeps_a_frame_whole_if_a_line_can_hold_it) {
    expect_wrapped(14, "Send A6 01 00 BC.", "Send", "A6 01 00 BC.");
    expect_wrapped(9, "A6 01 00 00 00", "A6 01 00", "00 00");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_that_is_too_long_ends_in_an_ellipsis),
        cmocka_unit_test(what_a_terminal_would_act_on_is_spelled_out),
        cmocka_unit_test(other_letters_are_shown_only_where_the_locale_has_them),
        cmocka_unit_test(a_wide_character_takes_two_columns_and_is_never_halved),
        cmocka_unit_test(wrapping_breaks_at_spaces_and_loses_nothing),
        cmocka_unit_test(wrapping_keeps_a_frame_whole_if_a_line_can_hold_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

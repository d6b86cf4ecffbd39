// Typed words to frames. The expected frames are the manuals' own examples.
#include "talk.h"

#include "core/table/compose.h"
#include "support/samples.h"

#include <stdio.h>
#include <string.h>

// The frame as hex, or the reason.
static const char *composed(const char *dialect, const char *line) {
    static char result[OTSC_TEXT_MAX];
    char copy[OTSC_TEXT_MAX];
    snprintf(copy, sizeof copy, "%s", line);
    const char *words[16];
    size_t count = 0;
    for (char *rest = copy; rest != NULL;) {
        words[count++] = strsep(&rest, " ");
    }
    otsc_text text = otsc_text_over(result, sizeof result);
    otsc_composition made;
    const otsc_dialect_set dialects = otsc_catalog_find(sample_catalog(), dialect);
    if (otsc_compose(sample_catalog(), dialects, 1, words, count, &made, &text) == OTSC_COMPOSED) {
        otsc_text_frame(&text, &made.frame);
    }
    return result;
}

TEST(values_are_typed_as_the_menu_shows_them) {
    static const char *const cases[][3] = {
        {"auto", "set power on", "A6 01 00 00 00 04 01 18 02 B8"},
        {"auto", "GET Input_Source", "A6 01 00 00 00 03 01 AD 08"},
        {"auto", "set input-source dvi-d", "A6 01 00 00 00 07 01 AC 0E 00 00 00 03"},
        {"iiyama", "set input-source hdmi", "A6 01 00 00 00 07 01 AC 0D 00 00 00 00"},
        {"iiyama", "set volume 77%", "A6 01 00 00 00 05 01 44 4D 4D E7"},
        {"pd", "set volume audio_out=20 77", "A6 01 00 00 00 05 01 44 4D 14 BE"},
        {"auto", "set pixel-shift 50s", "A6 01 00 00 00 04 01 B2 05 15"},
        {"auto", "set treble -5", "A6 01 00 00 00 04 01 7A 01 D9"},
        {"auto", "set balance 0x32", "A6 01 00 00 00 04 01 7E 32 EE"},
        {"auto", "set wall on off 2 3x2", "A6 01 00 00 00 07 01 22 01 00 02 12 92"},
        {"auto", "set wall on keep keep keep keep", "A6 01 00 00 00 07 01 22 01 02 00 00 80"},
        {"auto", "set date-time 2017-01-30 18:59:30",
         "A6 01 00 00 00 09 01 E6 11 01 1E 12 3B 1E 70"},
        {"auto", "set schedule 1 off 6:30 22:00 displayport weekly+mon+tue+wed+thu+fri+sat+sunday",
         "A6 01 00 00 00 0B 01 5A 10 06 1E 16 00 0A FF 00 1C"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        assert_string_equal(composed(cases[i][0], cases[i][1]), cases[i][2]);
    }
}

TEST(a_mistake_gets_what_is_valid) {
    static const char *const cases[][3] = {
        {"auto", "power on", "'get NAME' or 'set NAME VALUE...'"},
        {"auto", "set powr on", " power "},
        {"qx", "set language english", "only in iiyama, ifp and pd"},
        {"auto", "set power onn", "valid: off, on"},
        {"auto", "set power", "lacks its state: off, on"},
        {"auto", "set power on off", "one value too many"},
        {"qx", "set volume 101", "0 to 100%"},
        {"qx", "set volume 65586", "0 to 100%"},
        {"qx", "set volume -1", "0 to 100%"},
        {"qx", "set volume 5x", "0 to 100%"},
        {"qx", "set volume loud=5", "not a field"},
        {"qx", "set volume 5 level=6", "given twice"},
        {"auto", "set pixel-shift 910", "10 to 900 s in steps of 10, off, auto"},
        {"auto", "set sharpness 55", "in steps of 10"},
        {"auto", "set volume-limits 40 20 30", "min <= switch-on <= max"},
        {"auto", "set date-time 2023-02-29 00:00:00", "no day 29"},
        {"auto", "set wall on off 1 keep 3", "numbers for both"},
        {"iiyama", "set input-source reserved", "not a valid source"},
        {"iiyama", "set schedule 1 on 6:30 22:00 browser mon", "needs a tag"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        assert_contains(composed(cases[i][0], cases[i][1]), cases[i][2]);
    }
}

TEST(where_dialects_differ_none_is_guessed) {
    assert_contains(composed("auto", "set volume 20"), "--dialect");
    assert_contains(composed("auto", "set input-source hdmi"),
                    "qx: A6 01 00 00 00 07 01 AC 22 00 00 00 2F");
    assert_contains(composed("auto", "set input-source hdmi-1"), "--dialect");
    assert_contains(composed("auto", "get brightness"), "--dialect");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_typed_as_the_menu_shows_them),
        cmocka_unit_test(a_mistake_gets_what_is_valid),
        cmocka_unit_test(where_dialects_differ_none_is_guessed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

// The console without a terminal: records and keys go in, and the canvas is read back.
#include "base/random.h"
#include "console/lines.h"
#include "console/scene.h"
#include "core/table/encoder.h"
#include "dialects/dialects.h"
#include "support/unit.h"

#include <locale.h>
#include <string.h>
#include <wctype.h>

// From the iiyama manual, and the same for monitor 2.
#define GET_POWER "A6 01 00 00 00 03 01 19 BC"
#define POWER_IS_ON "21 01 00 00 04 01 19 02 3E"
#define GET_POWER_OF_2 "A6 02 00 00 00 03 01 19 BF"
#define POWER_OF_2_IS_ON "21 02 00 00 04 01 19 02 3D"
#define BAD_CHECKSUM "A6 01 00 00 00 04 01 18 02 BB"
#define COMPLETED "21 01 00 00 04 01 00 00 25"

static struct {
    otsc_catalog catalog;
    presenter *counting;
    chunk_sink sink;
    void *links[2];
    int64_t now;
    scene shown;
    canvas screen;
} the;

static void take_record(void *context, const otsc_record *record) { scene_add(context, record); }

static void begin(size_t scrollback) {
    assert_non_null(setlocale(LC_CTYPE, "C.UTF-8"));
    otsc_load_dialects(&the.catalog);
    const presenter_settings settings = {.catalog = &the.catalog,
                                         .show = SHOW_NOTHING,
                                         .on_record = take_record,
                                         .context = &the.shown};
    the.counting = presenter_open(&settings);
    the.sink = presenter_sink(the.counting);
    scene_init(&the.shown, &(console_options){"tap", "東京\033[2J", scrollback, true, &settings});
    the.shown.tallies = presenter_summary(the.counting);
    for (size_t i = 0; i < 2; i++) {
        const char *name = i == 0 ? "lobby" : "canteen";
        const link_info info = {name, name, .traits = {.lane0 = OTSC_COMMAND, .both_sides = true}};
        the.links[i] = the.sink.open(the.sink.context, &info);
    }
}

static void end(void) {
    presenter_close(the.counting);
    scene_free(&the.shown);
    canvas_free(&the.screen);
}

static void feed(size_t link, uint8_t lane, const uint8_t *bytes, size_t size) {
    the.now += 20 * OTSC_NS_PER_MS;
    the.sink.feed(the.sink.context, the.links[link],
                  &(otsc_chunk){OTSC_CHUNK_BYTES, lane, {.time_ns = the.now}, bytes, size});
}

static void exchange(size_t link, const char *command, const char *reply, size_t times) {
    for (size_t i = 0; i < 2 * times; i++) {
        uint8_t bytes[OTSC_FRAME_MAX];
        feed(link, i % 2, bytes, from_hex(i % 2 == 0 ? command : reply, bytes, sizeof bytes));
    }
}

static void draw(int width, int height) {
    canvas_reset(&the.screen, width, height);
    scene_draw(&the.shown, &the.screen);
}

static void press(const char *keys) {
    for (; *keys != '\0'; keys++) {
        assert_true(scene_press(&the.shown, *keys));
        while (the.shown.search.running) {
            scene_search_on(&the.shown);
        }
    }
}

// The line of an 80x24 screen that holds the text, or -1.
static int line_with(const char *text) {
    draw(80, 24);
    for (int y = 0; y < the.screen.height; y++) {
        if (strstr(line_text(&the.screen, y), text) != NULL) {
            return y;
        }
    }
    return -1;
}

#define EXPECT_SHOWN(text) assert_int_not_equal(line_with(text), -1)

TEST(a_paused_screen_holds_still_while_the_capture_goes_on) {
    begin(0);
    exchange(0, GET_POWER, POWER_IS_ON, 20);
    EXPECT_SHOWN("Record 40:");
    press(" k");
    const int place = line_with(" 39  ");
    exchange(0, GET_POWER, POWER_IS_ON, 600);
    EXPECT_SHOWN("Record 39:");
    EXPECT_SHOWN("PAUSED +1,200");
    EXPECT_SHOWN("1,240 frames");
    assert_int_equal(line_with(" 39  "), place);
    press(" ");
    EXPECT_SHOWN("Record 1240:");
    end();
}

TEST(a_full_scrollback_says_what_it_dropped) {
    begin(100);
    exchange(0, GET_POWER, POWER_IS_ON, 50);
    press("g");
    assert_int_equal(line_with("dropped"), -1);
    exchange(0, GET_POWER, POWER_IS_ON, 5);
    EXPECT_SHOWN("10 older rows dropped");
    EXPECT_SHOWN("the selected row was dropped");
    EXPECT_SHOWN("Record 11:");
    press(":10\n");
    EXPECT_SHOWN("Record 10 is not in the scrollback");
    end();
}

TEST(a_search_goes_round_once_and_finds_text_ids_and_bytes) {
    begin(0);
    exchange(0, GET_POWER, POWER_IS_ON, 1500);
    exchange(0, BAD_CHECKSUM, COMPLETED, 1);
    exchange(0, GET_POWER, POWER_IS_ON, 1500);
    static const char *const SEARCHES[] = {"g/CheckSum\n", "G/1802bb\n", "g/18 02 BB\n", "n", "N"};
    for (size_t i = 0; i < sizeof SEARCHES / sizeof *SEARCHES; i++) {
        press(SEARCHES[i]);
        EXPECT_SHOWN("Record 3001:");
    }
    EXPECT_SHOWN("continued from the last row");
    press("/volume\n");
    EXPECT_SHOWN("Not found: volume");
    EXPECT_SHOWN("Record 3001:");
    end();
}

TEST(a_display_is_told_from_another_with_the_same_id) {
    begin(0);
    exchange(0, GET_POWER, POWER_IS_ON, 1);
    exchange(1, GET_POWER, POWER_IS_ON, 2);
    exchange(1, GET_POWER_OF_2, POWER_OF_2_IS_ON, 4);
    press("m1\n");
    EXPECT_SHOWN("Only monitor 1 (6 rows)");
    press("dj\n");
    EXPECT_SHOWN("Only monitor 1 at canteen");
    assert_int_equal(listing_count(&the.shown.rows), 4);
    press("m256\n");
    EXPECT_SHOWN("from 0 to 255");
    press(":7\n");
    EXPECT_SHOWN("Record 7: command to monitor 2");
    assert_int_equal(listing_count(&the.shown.rows), 14);
    end();
}

TEST(a_filter_that_comes_and_goes_keeps_the_place) {
    begin(0);
    exchange(0, GET_POWER, POWER_IS_ON, 30);
    press(":7\np");
    EXPECT_SHOWN("No row matches the filter");
    exchange(0, BAD_CHECKSUM, COMPLETED, 1);
    EXPECT_SHOWN("Record 61:");
    press("p");
    EXPECT_SHOWN("Record 7:");
    end();
}

// A command of any dialect or a report to it, which may be damaged, or else noise.
static void feed_anything(uint64_t *seed) {
    const otsc_dialect *dialect =
        the.catalog.dialects[random_below(seed, (uint32_t)the.catalog.count)];
    const otsc_command *row =
        &dialect->commands[random_below(seed, (uint32_t)dialect->command_count)];
    const uint8_t lane = (uint8_t)random_below(seed, 2);
    const uint8_t monitor = (uint8_t)random_below(seed, 4);
    otsc_frame frame = lane == 1 && row->op == OTSC_GET ? otsc_encode_report(row, monitor)
                                                        : otsc_encode_command(row, monitor);
    for (size_t i = random_below(seed, 3) == 0 ? 0 : frame.size; i < frame.size; i++) {
        frame.data[i] = (uint8_t)random_next(seed);
    }
    uint8_t bytes[OTSC_PIECE_MAX];
    size_t size = otsc_frame_write(&frame, bytes);
    if (random_below(seed, 4) == 0) {
        bytes[random_below(seed, (uint32_t)size)] ^= (uint8_t)random_next(seed);
    }
    for (size_t noise = random_below(seed, 10) == 0 ? random_below(seed, 250) : 0; noise > 0;
         noise--) {
        bytes[size++] = (uint8_t)random_next(seed);
    }
    feed(random_below(seed, 2), lane, bytes, size);
}

TEST(any_traffic_keys_and_size_give_a_screen_of_plain_characters) {
    static const char LETTERS[] = "jkbgG eEnNp/m:dc?f\t\n\n\n\033\033\x7F"
                                  "012a\xC3\xA9";
    for (uint64_t run = 0; run < 4; run++) {
        uint64_t seed = run;
        begin(run % 2 == 0 ? 0 : 1 + random_below(&seed, 400));
        for (int step = 0; step < 800; step++) {
            const uint32_t key = random_below(&seed, sizeof LETTERS + PRESS_HELP - PRESS_UP);
            scene_press(&the.shown, key < sizeof LETTERS ? (unsigned char)LETTERS[key]
                                                         : PRESS_UP + (int)(key - sizeof LETTERS));
            if (step > 50) {
                feed_anything(&seed);
            }
            if (random_below(&seed, 100) == 0) {
                scene_notice(&the.shown, (otsc_stamp){the.now, 0}, step % 2, "東京\033]0;title\a");
            }
            draw(1 + (int)random_below(&seed, 140), 1 + (int)random_below(&seed, 40));
            bool plain = true;
            for (int i = 0; i < the.screen.width * the.screen.height; i++) {
                const wchar_t character = the.screen.cells[i].character;
                plain &= character == 0 || iswprint((wint_t)character);
            }
            assert_true(plain);
        }
        end();
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_paused_screen_holds_still_while_the_capture_goes_on),
        cmocka_unit_test(a_full_scrollback_says_what_it_dropped),
        cmocka_unit_test(a_search_goes_round_once_and_finds_text_ids_and_bytes),
        cmocka_unit_test(a_display_is_told_from_another_with_the_same_id),
        cmocka_unit_test(a_filter_that_comes_and_goes_keeps_the_place),
        cmocka_unit_test(any_traffic_keys_and_size_give_a_screen_of_plain_characters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

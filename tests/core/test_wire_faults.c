// Faults of the bytes and of the line: each gets one finding, and the frame that was meant.
#include "talk.h"

#include "support/reference.h"
#include "support/samples.h"

#include <stdio.h>
#include <string.h>

#define GET_POWER "A6 01 00 00 00 03 01 19 BC"
#define POWER_ON "A6 01 00 00 00 04 01 18 02 B8"

// Writes the faulty form of a right frame, and returns its size; 0 if the fault cannot befall it.
typedef size_t spoil_fn(const uint8_t *frame, size_t size, uint8_t *out);

static size_t with_length(const uint8_t *frame, size_t size, uint8_t *out, int change) {
    memcpy(out, frame, size);
    out[5] = (uint8_t)(out[5] + change);
    out[size - 1] = otsc_xor(out, size - 1);
    // With a checksum of 00 the frame is also a good one of one byte less.
    return change < 0 && out[size - 1] == 0 ? 0 : size;
}

static size_t length_over(const uint8_t *frame, size_t size, uint8_t *out) {
    return with_length(frame, size, out, 1);
}
static size_t length_under(const uint8_t *frame, size_t size, uint8_t *out) {
    return with_length(frame, size, out, -1);
}
static size_t length_huge(const uint8_t *frame, size_t size, uint8_t *out) {
    return with_length(frame, size, out, 100);
}

static size_t wrong_checksum(const uint8_t *frame, size_t size, uint8_t *out) {
    memcpy(out, frame, size);
    out[size - 1] ^= 0x40;
    return size;
}

static size_t no_checksum(const uint8_t *frame, size_t size, uint8_t *out) {
    memcpy(out, frame, size);
    return size - 1;
}

static size_t no_header(const uint8_t *frame, size_t size, uint8_t *out) {
    memcpy(out, frame + 1, size - 1);
    return size - 1;
}

static size_t misread_header(const uint8_t *frame, size_t size, uint8_t *out) {
    memcpy(out, frame, size);
    out[0] = 0xAB;
    out[size - 1] = otsc_xor(out, size - 1);
    return size;
}

static size_t spelled(const uint8_t *frame, size_t size, uint8_t *out, const char *before,
                      const char *between) {
    size_t length = 0;
    for (size_t i = 0; i < size; i++) {
        length += (size_t)sprintf((char *)out + length, "%s%s%02x", i > 0 ? between : "", before,
                                  frame[i]);
    }
    return length;
}

static size_t bare_hex(const uint8_t *frame, size_t size, uint8_t *out) {
    return spelled(frame, size, out, "", "");
}
static size_t c_hex(const uint8_t *frame, size_t size, uint8_t *out) {
    return spelled(frame, size, out, "0x", ", ");
}
static size_t escaped_hex(const uint8_t *frame, size_t size, uint8_t *out) {
    return spelled(frame, size, out, "\\x", "");
}

static size_t digit_bytes(const uint8_t *frame, size_t size, uint8_t *out) {
    for (size_t i = 0; i < size; i++) {
        out[2 * i] = frame[i] >> 4;
        out[2 * i + 1] = frame[i] & 0x0F;
    }
    return 2 * size;
}

static size_t utf8(const uint8_t *frame, size_t size, uint8_t *out) {
    size_t length = 0;
    for (size_t i = 0; i < size; i++) {
        if (frame[i] > 0x7F) {
            out[length++] = 0xC0 | frame[i] >> 6;
        }
        out[length++] = frame[i] > 0x7F ? frame[i] & 0xBF : frame[i];
    }
    return length;
}

static size_t cr_before_lf(const uint8_t *frame, size_t size, uint8_t *out) {
    size_t length = 0;
    for (size_t i = 0; i < size; i++) {
        if (frame[i] == 0x0A) {
            out[length++] = 0x0D;
        }
        out[length++] = frame[i];
    }
    return length > size ? length : 0;
}

// By chance a spoilt frame can hold a good one, which is then rightly found.
static bool holds_a_good_frame(const uint8_t *bytes, size_t size) {
    size_t start = 0;
    size_t end = 0;
    return reference_next_frame(bytes, size, 0, &start, &end);
}

static void check_fault(spoil_fn *spoil, const char *finding, const otsc_frame *frame,
                        size_t chunk_size) {
    uint8_t right[OTSC_FRAME_MAX];
    uint8_t wrong[OTSC_PIECE_MAX];
    const size_t right_size = otsc_frame_write(frame, right);
    const size_t size = spoil(right, right_size, wrong);
    if (size == 0 || holds_a_good_frame(wrong, size)) {
        return;
    }
    char script[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(script, sizeof script);
    otsc_text_add(&text, "> ");
    otsc_text_bytes(&text, wrong, size);
    otsc_text_add(&text, " | wait 1 | > 19: | < 19: 02");
    talk_options options = clean_connection();
    options.chunk_size = chunk_size;
    const talk *played = play_with(options, script);
    // Whether that is enough to suggest the frame is for tests/live/test_advice.c.
    if (played->count != 3 || strcmp(played->findings + 2, finding) != 0 ||
        !otsc_frame_equal(&played->records[0].record.piece.frame, frame)) {
        fail_msg("%s: '%s', not '%s'", script, played->findings, finding);
    }
}

TEST(each_fault_is_named_for_any_command_monitor_and_split) {
    static const struct {
        spoil_fn *spoil;
        const char *finding;
    } faults[] = {{length_over, "length"},
                  {length_under, "length"},
                  {length_huge, "length"},
                  {wrong_checksum, "checksum"},
                  {no_checksum, "truncated"},
                  {no_header, "header-missing"},
                  {misread_header, "header-missing"},
                  {bare_hex, "hex-as-text"},
                  {c_hex, "hex-as-text"},
                  {escaped_hex, "hex-as-text"},
                  {digit_bytes, "hex-as-text"},
                  {utf8, "mangled"},
                  {cr_before_lf, "mangled"}};
    static const uint8_t monitors[] = {1, 0x0A, 0x21, 0xA6, 0xFF};
    uint64_t random = 1;
    for (size_t d = 0; otsc_set_has(sample_catalog()->usual, d); d++) {
        const otsc_dialect *dialect = sample_catalog()->dialects[d];
        for (size_t row = 0; row < dialect->command_count; row++) {
            for (size_t i = 0; i < sizeof monitors + 1; i++) {
                const uint8_t monitor =
                    i < sizeof monitors ? monitors[i] : (uint8_t)random_next(&random);
                const otsc_frame frame = random_command(&dialect->commands[row], monitor, &random);
                for (size_t f = 0; f < sizeof faults / sizeof faults[0]; f++) {
                    check_fault(faults[f].spoil, faults[f].finding, &frame,
                                random_below(&random, 5));
                }
            }
        }
    }
}

static const char *text_of(const char *script) { return play(script)->records[0].finding_texts; }

TEST(a_wrong_checksum_gets_the_right_one_and_the_likely_slip) {
    assert_contains(text_of("> A6 01 00 00 00 04 01 18 02 BB"),
                    "is BB and should be B8. It fits \"Set power: Off\"");
    assert_contains(text_of("> A6 02 00 00 00 04 01 18 02 B8"), "should be BB. It fits monitor 1");
    assert_contains(text_of("> A6 01 00 00 00 04 01 18 02 1E"), "leaves the header out");
    assert_contains(text_of("> A6 01 00 00 00 04 01 18 02 C6"), "the sum of the bytes");
    assert_contains(text_of("> A6 01 00 00 00 04 01 18 02 00"), "Send " POWER_ON ".");
}

TEST(a_checksum_of_00_is_no_wrong_length) {
    talk_options options = clean_connection();
    options.chunk_size = 1;
    assert_string_equal(play_with(options, "> A6 01 00 00 00 04 01 A2 00 00")->findings, "");
    assert_findings("> A6 01 00 00 00 07 01 AC 0D 00 00 00 55", "1:checksum");
    assert_findings("> A6 01 00 00 00 07 01 AC 0D 00 00 00", "1:truncated");
}

TEST(a_damaged_frame_does_not_swallow_the_next) {
    const talk *played = play("> A6 01 00 00 00 27 01 18 " GET_POWER " | < 19: 02");
    assert_string_equal(played->findings, "1:truncated");
    assert_string_equal(played->records[1].summary, "Get power");
    assert_int_equal(played->records[2].record.request.n, 2);
    assert_findings("> A6 01 00 00 00 04 01 18 A6 01 00 00 00 03 01 19 00",
                    "1:truncated 2:checksum");
}

TEST(a_length_that_changed_on_the_way_is_a_wrong_length) {
    assert_string_equal(play("> A6 01 00 00 00 14 01 18 02 B8")->records[0].mend, POWER_ON);
    assert_findings("> A6 01 00 00 00 14 01 18 02 B8", "1:length");
}

TEST(a_frame_cut_at_its_first_zero_is_explained) {
    assert_contains(text_of("> A6 01"), "C string");
}

TEST(a_frame_with_odd_fixed_bytes_is_still_a_frame) {
    const talk *played = play("> A6 01 00 00 07 03 01 19 BB | < 19: 02");
    assert_string_equal(played->findings, "1:fixed-field");
    assert_contains(played->records[0].finding_texts, "Function is 07");
    assert_string_equal(played->records[0].mend, GET_POWER);
    assert_true(played->records[1].record.is_answer);
    assert_findings("> A6 01 01 02 03 03 01 19 BC", "1:fixed-field");
    assert_findings("> A6 01 00 00 00 03 00 19 BD", "1:fixed-field");
}

TEST(other_text_layers_are_recognised) {
    assert_string_equal(play("> 3F 01 00 00 00 04 01 18 02 3F")->records[0].mend, POWER_ON);
    assert_findings("> EF BF BD 01 00 00 00 03 01 19 EF BF BD", "1:mangled");
    assert_findings("> 3F 3F 00 00 00 03 01 3F 3F", "1:mangled");
    assert_findings("> A6 01 00 00 00 07 01 AC 0D 0A 00 00 00 00", "1:mangled");
    assert_findings("> A6 FF FF 00 00 00 03 01 19 42", "1:mangled");
}

TEST(a_line_ending_is_a_note_only_after_a_frame) {
    assert_findings("> " GET_POWER " 0D | < 19: 02", "2:line-ending");
    assert_findings("> A6 01 00 00 00 03 01 19 00 0D 0A", "1:checksum 2:line-ending");
    assert_findings("> A6 01 00 00 00 04 01 19 BB 0D 0A", "1:length 2:line-ending");
    assert_findings("> 0D 0A", "1:junk");
}

TEST(what_a_gap_cuts_is_not_blamed) {
    assert_findings("> A6 01 00 00 00 04 | gap > 2 | > 02 B8 | < 00: 00 | > 19: | < 19: 02",
                    "2:gap");
    assert_findings("> 19: | gap < 9 | wait 1 | > 45: | < 45: 16", "2:gap");
    assert_findings("gap > 9 | < 19: 02 | > 45: | < 45: 16 | < 45: 16", "1:gap 5:unsolicited");
    assert_findings("gap > 1 | > 01 00 00 00 03 01 19 BC | < 19: 02", "1:gap");
    assert_findings("> 44: 10 | < 00: 00 | gap > 10 | < 00: 00 | > 45: | < 45: 20", "3:gap");
}

TEST(a_capture_that_starts_mid_conversation_is_not_blamed) {
    const talk_options midstream = {
        .traits = {.lane0 = OTSC_COMMAND, .start = OTSC_START_MIDSTREAM}};
    assert_string_equal(play_with(midstream, "> 18 02 B8 | < 00: 00 | > 19: | < 19: 02")->findings,
                        "");
    assert_string_equal(play_with(midstream, "< 19: 02 | > 19: | < 19: 02")->findings, "");
    assert_string_equal(play_with((talk_options){0}, "> 00 04 01 18 02 B8 | < 00: 00")->findings,
                        "");
}

static const talk_options serial = {.traits = {.serial = true, .baud = 9600}};

TEST(a_line_error_replaces_the_damage_that_it_does) {
    assert_string_equal(play_with(serial, "> A6 01 00 00 00 03 01 | >! 1B | > BC")->findings,
                        "1:line-error");
    assert_string_equal(play_with(serial, "break >")->findings, "1:line-error");
}

TEST(steady_noise_is_one_wrong_baud_with_the_rate_to_try) {
#define NOISE "> F8 80 FE 78 00 80 E0 1E 98 06 F8 80 FE 78 00 80 E0 1E 98 06 | wait 1 | "
    const talk *played = play_with(serial, NOISE NOISE NOISE NOISE NOISE);
    assert_string_equal(played->findings, "1:junk 2:junk 3:wrong-baud");
    assert_contains(played->records[2].finding_texts, "--baud 115200");
    assert_findings(NOISE NOISE NOISE, "1:junk 2:junk 3:junk");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_fault_is_named_for_any_command_monitor_and_split),
        cmocka_unit_test(a_wrong_checksum_gets_the_right_one_and_the_likely_slip),
        cmocka_unit_test(a_checksum_of_00_is_no_wrong_length),
        cmocka_unit_test(a_damaged_frame_does_not_swallow_the_next),
        cmocka_unit_test(a_length_that_changed_on_the_way_is_a_wrong_length),
        cmocka_unit_test(a_frame_cut_at_its_first_zero_is_explained),
        cmocka_unit_test(a_frame_with_odd_fixed_bytes_is_still_a_frame),
        cmocka_unit_test(other_text_layers_are_recognised),
        cmocka_unit_test(a_line_ending_is_a_note_only_after_a_frame),
        cmocka_unit_test(what_a_gap_cuts_is_not_blamed),
        cmocka_unit_test(a_capture_that_starts_mid_conversation_is_not_blamed),
        cmocka_unit_test(a_line_error_replaces_the_damage_that_it_does),
        cmocka_unit_test(steady_noise_is_one_wrong_baud_with_the_rate_to_try),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

// Which dialect each party is taken to speak, and what follows from that.
#include "talk.h"

#include "support/samples.h"

#define QX "> AD: | < AD: FD 22 | "
#define IFP "> AD: | < AD: 0D 00 00 00 | "
#define IIYAMA "> A1: 00 | < A1: 4C 48 34 33 35 34 | "
#define IIYAMA_OR_PD "> 45: | < 45: 16 16 | "

TEST(what_all_dialects_share_decides_nothing) {
    const talk *played = play("> 19: | < 19: 02 | > 18: 02 | < 00: 00");
    assert_string_equal(display_dialects(played, 0), "iiyama, qx, ifp or pd");
    assert_null(otsc_record_dialect(&played->records[1].record));
}

TEST(sizes_values_statuses_and_models_all_tell) {
    assert_string_equal(display_dialects(play(IIYAMA_OR_PD), 0), "iiyama or pd");
    assert_string_equal(display_dialects(play(QX), 0), "qx");
    assert_string_equal(display_dialects(play(IFP), 0), "ifp");
    assert_string_equal(display_dialects(play(IIYAMA), 0), "iiyama");
    assert_string_equal(display_dialects(play("> A2: 01 | < A2: 50 44 2D 78 78 51"), 0), "pd");
    assert_string_equal(display_dialects(play("> 18: 02 | < 18: 00"), 0), "qx or ifp");
}

TEST(two_refused_codes_tell_and_one_does_not) {
    assert_string_equal(
        display_dialects(play(IIYAMA_OR_PD "> 23: | < 00: 03 | > 23: | < 00: 03"), 0),
        "iiyama or pd");
    assert_string_equal(
        display_dialects(play(IIYAMA_OR_PD "> 23: | < 00: 03 | > 2F: | < 00: 03"), 0), "iiyama");
}

TEST(readings_that_differ_are_all_shown) {
    const talk *played = play("> AC: 16 00 00 00");
    assert_string_equal(played->records[0].summary,
                        "Set input source: Media player [iiyama] | Set input source: USB [pd]");
    played = play_with((talk_options){0}, "< C1: 00");
    assert_string_equal(played->records[0].summary,
                        "Brightness: 0% [qx] | Completed (Set language) [ifp]");
    assert_int_equal(played->records[0].record.op, OTSC_NO_OP);
}

TEST(evidence_outlives_the_connection_and_is_kept_by_monitor) {
    const talk *played = play(QX "reconnect | > 2@AD: | < 2@AD: 0D 00 00 00 | > 2@AC: 0D 00 00 00 "
                                 "| < 2@AC: 00 | > AC: 0D 00 00 00");
    assert_string_equal(played->findings, "7:dialect-mismatch");
    assert_string_equal(display_dialects(played, 0), "qx");
    assert_string_equal(display_dialects(played, 1), "ifp");
    assert_string_equal(controller_dialects(played, 0), "iiyama, ifp or pd");
}

TEST(one_odd_frame_does_not_overturn_many) {
    const talk *played = play(QX QX QX "> 45: | < 45: 16 16");
    assert_string_equal(display_dialects(played, 0), "qx");
    assert_contains(played->records[7].summary, "as iiyama or pd would mean it");
    assert_string_equal(display_dialects(play(QX "> 35: | < 35: 77"), 0), "qx");
}

TEST(a_display_that_is_replaced_starts_afresh) {
    const talk *played =
        play(IIYAMA IIYAMA_OR_PD "> AD: | < AD: 0D 00 01 00 | " QX
                                 "> 45: | < 45: 16 | > A2: 01 | < A2: 51 58 2D 35 35");
    assert_string_equal(display_dialects(played, 0), "qx");
}

TEST(one_odd_set_decides_only_if_it_keeps_coming) {
#define HDMI "> AC: 0D 00 00 00 | < 00: 04 | "
    assert_contains(controller_dialects(play(QX "> 19: | < 19: 02 | " HDMI), 0), "qx");
    assert_string_equal(controller_dialects(play(QX "> 19: | < 19: 02 | " HDMI HDMI), 0),
                        "iiyama, ifp or pd");
}

TEST(a_lenient_display_is_not_mistaken_for_another) {
#define ACKED "> AC: 0D 00 00 00 | < 00: 00 | "
    assert_string_equal(display_dialects(play(ACKED ACKED ACKED QX ACKED ACKED ACKED), 0), "qx");
}

TEST(a_damaged_frame_is_no_evidence) {
    assert_string_equal(display_dialects(play("> AD: | < 21 01 00 00 05 01 AD FD 22 00"), 0),
                        "iiyama, qx, ifp or pd");
}

TEST(a_stranger_is_not_forced_into_the_nearest_dialect) {
    const talk *played =
        play("> 33: | < 33: 64 00 32 32 | > AD: | < AD: FD 09 | > 45: | < 45: 16 | > 44: 16 16");
    assert_string_equal(display_dialects(played, 0), "");
    assert_string_equal(played->findings, "2:payload-size 4:value-range");
}

static const char *last_mend(const char *script) {
    const talk *played = play(script);
    const heard *last = &played->records[played->count - 1];
    assert_int_equal(last->record.findings, otsc_finding_bit(OTSC_FINDING_DIALECT_MISMATCH));
    return last->mend;
}

// The expected frames are the manuals' own examples.
TEST(a_mismatch_gives_the_frame_that_the_display_wants) {
    assert_string_equal(last_mend(QX "> AC: 06 00 00 00"),
                        "A6 01 00 00 00 07 01 AC 22 00 00 00 2F");
    assert_string_equal(last_mend(IIYAMA "> AC: 22 00 00 00"),
                        "A6 01 00 00 00 07 01 AC 0D 00 00 00 00");
    assert_string_equal(last_mend(IIYAMA "> AC: 21 00 00 00"),
                        "A6 01 00 00 00 07 01 AC 0E 00 00 00 03");
    assert_string_equal(last_mend(IIYAMA_OR_PD "> 44: 4D"), "A6 01 00 00 00 05 01 44 4D 4D E7");
    assert_string_equal(last_mend(QX "> 44: 14 32"), "A6 01 00 00 00 04 01 44 14 F2");
    assert_string_equal(last_mend(IFP "> C0: 32"), "A6 01 00 00 00 04 01 68 32 F8");
    assert_string_equal(last_mend(QX "> 3A: 0F"), "A6 01 00 00 00 04 01 3A 03 9B");
    assert_string_equal(last_mend(QX "> 36: 80 80 80 00 00 00"),
                        "A6 01 00 00 00 06 01 36 32 32 32 A4");
    assert_string_equal(last_mend(QX "> A1: 00"), "A6 01 00 00 00 04 01 A2 01 01");
}

TEST(a_mismatch_with_no_equal_gives_no_frame) {
    assert_string_equal(last_mend(QX "> C1: 00"), "");
    assert_string_equal(last_mend(IFP "> AC: 19 00 00 00"), "");
    assert_contains(play(IIYAMA "> C0: 32")->records[2].finding_texts, "set video");
}

TEST(the_same_bytes_with_another_meaning_are_a_mismatch) {
    assert_string_equal(last_mend("> 44: 14 14 | < 00: 04 | > 33: | < 00: 03 | " QX "> 1C: 01"),
                        "A6 01 00 00 00 04 01 1C 03 BD");
    assert_findings(QX "> 1C: 01", "");
    assert_findings("> 44: 14 14 | < 00: 04 | " QX "> 1C: 01", "2:refused");
}

TEST(a_named_dialect_judges_alone) {
    talk_options options = clean_connection();
    options.dialect = "qx";
    const talk *played =
        play_with(options, "> AC: 0D 00 00 00 | < 00: 04 | > 33: | < 00: 03 | > 44: 14 14");
    assert_string_equal(played->findings,
                        "1:value-range 2:refused 3:unknown-command 4:refused 5:payload-size");
    assert_string_equal(played->records[0].mend, "A6 01 00 00 00 07 01 AC 22 00 00 00 2F");
}

TEST(a_rule_between_fields_is_named) {
    assert_contains(play("> B8: 40 20 30")->records[0].finding_texts, "min <= switch-on <= max");
    assert_contains(play("> E6: 11 02 1D 00 00 00")->records[0].finding_texts, "no day 29");
}

static const char *state_of(const talk *played, otsc_topic topic) {
    static char value[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(value, sizeof value);
    otsc_display_state_text(&text, session_display(played->analysis, 0), sample_catalog(), topic);
    return value;
}

TEST(the_state_comes_from_reports_and_acknowledged_sets) {
    const talk *played =
        play(IIYAMA IIYAMA_OR_PD "> AC: 06 00 00 00 | < 00: 00 | > 18: 01 | < 00: 03");
    assert_string_equal(state_of(played, OTSC_TOPIC_MODEL), "LH4354");
    assert_string_equal(state_of(played, OTSC_TOPIC_VOLUME), "22%");
    assert_string_equal(state_of(played, OTSC_TOPIC_INPUT), "HDMI 2");
    assert_string_equal(state_of(played, OTSC_TOPIC_POWER), "");
    assert_string_equal(state_of(play("> AD: | < AD: 16 00 01 00"), OTSC_TOPIC_INPUT),
                        "Media player or USB");
}

TEST(text_from_a_display_stays_text) {
    assert_string_equal(play("> A1: 00 | < A1: 1B 5B 32 4A FF 5C 00")->records[1].summary,
                        "Model: \\x1B[2J\\xFF\\\\");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_all_dialects_share_decides_nothing),
        cmocka_unit_test(sizes_values_statuses_and_models_all_tell),
        cmocka_unit_test(two_refused_codes_tell_and_one_does_not),
        cmocka_unit_test(readings_that_differ_are_all_shown),
        cmocka_unit_test(evidence_outlives_the_connection_and_is_kept_by_monitor),
        cmocka_unit_test(one_odd_frame_does_not_overturn_many),
        cmocka_unit_test(a_display_that_is_replaced_starts_afresh),
        cmocka_unit_test(one_odd_set_decides_only_if_it_keeps_coming),
        cmocka_unit_test(a_lenient_display_is_not_mistaken_for_another),
        cmocka_unit_test(a_damaged_frame_is_no_evidence),
        cmocka_unit_test(a_stranger_is_not_forced_into_the_nearest_dialect),
        cmocka_unit_test(a_mismatch_gives_the_frame_that_the_display_wants),
        cmocka_unit_test(a_mismatch_with_no_equal_gives_no_frame),
        cmocka_unit_test(the_same_bytes_with_another_meaning_are_a_mismatch),
        cmocka_unit_test(a_named_dialect_judges_alone),
        cmocka_unit_test(a_rule_between_fields_is_named),
        cmocka_unit_test(the_state_comes_from_reports_and_acknowledged_sets),
        cmocka_unit_test(text_from_a_display_stays_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

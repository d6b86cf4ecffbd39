// Pairing, time-outs and the findings of a conversation.
#include "talk.h"

#include <string.h>

static uint64_t answered(const talk *played, size_t n) {
    const otsc_record *record = &played->records[n - 1].record;
    return record->is_answer ? record->request.n : 0;
}

TEST(a_reply_has_its_command_and_the_wait) {
    const talk *played = play("> 19: | wait 0.1 | < 19: 02");
    assert_int_equal(answered(played, 2), 1);
    assert_int_equal(played->records[1].record.latency_ns, 120 * OTSC_NS_PER_MS);
}

TEST(replies_are_paired_by_monitor_and_code) {
    const talk *played = play("> 1@19: | > 2@19: | > 1@45: | < 1@45: 16 | < 2@19: 01 | < 1@19: 02");
    assert_string_equal(played->findings, "2:overlap 3:overlap");
    assert_int_equal(answered(played, 4), 3);
    assert_int_equal(answered(played, 5), 2);
    assert_int_equal(answered(played, 6), 1);
}

TEST(statuses_answer_in_turn_and_an_ack_prefers_a_set) {
    const talk *played = play("> 44: 10 | > E0: 01 | < 00: 00 | < 00: 03");
    assert_int_equal(answered(played, 3), 1);
    assert_int_equal(answered(played, 4), 2);
    assert_int_equal(answered(play("> 18: 02 | wait 1 | > 19: | < 00: 00 | < 19: 02"), 4), 1);
}

TEST(a_command_that_timed_out_does_not_take_the_next_reply) {
    const talk *played = play("> 44: 10 | wait 1 | > E0: 01 | < 00: 00");
    assert_string_equal(played->findings, "2:no-reply");
    assert_int_equal(answered(played, 4), 3);
}

TEST(a_time_out_falls_just_after_500_ms_and_not_at_the_end) {
    assert_findings("> 19: | wait 0.48 | < 19: 02", "");
    assert_findings("> 19: | wait 0.481 | < 19: 02", "2:no-reply 3:late-reply");
    assert_findings("> 19: | wait 0.4", "");
    assert_int_equal(play("> 19: | wait 9")->records[1].record.piece.stamp.time_ns,
                     520 * OTSC_NS_PER_MS);
}

TEST(a_reply_that_is_under_way_has_not_timed_out) {
    assert_findings("> 19: | wait 0.4 | < 21 01 00 00 04 01 19 02 00 | wait 2", "2:checksum");
}

TEST(a_retry_is_a_note_and_one_answer_is_enough) {
    assert_findings("> 19: | wait 0.6 | > 19: | < 19: 02 | wait 1", "2:no-reply 3:retry");
    assert_findings("> 19: | > 19: | < 19: 02 | wait 1", "2:retry");
    assert_findings("> 19: | wait 0.6 | reconnect | > 19: | < 19: 02", "2:no-reply 3:retry");
    assert_findings("> 19: | < 19: 02 | > 19: | < 19: 02", "");
    assert_findings("> 19: | wait 0.6 | > 19: | < 19: 02 | > 19: | < 19: 02 | wait 1",
                    "2:no-reply 3:retry");
}

TEST(a_broadcast_is_owed_nothing) {
    assert_findings("> 0@18: 02 | > 0@18: 02 | > 19: | < 19: 02 | wait 1", "");
    assert_findings("> 0@18: 02 | < 1@00: 00 | < 2@00: 00",
                    "2:broadcast-answered 3:broadcast-answered");
}

TEST(a_reply_from_another_id_is_one_finding) {
    assert_findings("> 2@19: | < 1@19: 02 | wait 1", "2:wrong-monitor");
    assert_findings("> 19: | < 19: 02 | < 19: 02", "3:unsolicited");
}

TEST(an_echo_is_neither_a_command_nor_a_reply) {
    assert_findings("> 19: | < A6 01 00 00 00 03 01 19 BC | < 19: 02 | wait 1", "2:echo");
    assert_findings("> 19: | < 19: 02 | > 21 01 00 00 04 01 19 02 3E | wait 1", "3:echo");
}

TEST(damage_starts_no_cascade) {
    assert_findings("> 19: | < 21 01 00 00 04 01 1B 02 3E | > 45: | < 45: 16 | wait 1",
                    "2:checksum");
    assert_findings("> 19: | < 21 01 00 00 04 | wait 0.1 | > 45: | < 45: 16 | wait 1",
                    "3:truncated");
    assert_findings("> 19: | < 55 AA 55 | > 45: | < 45: 16 | wait 1", "2:junk");
    assert_findings("> 55 AA 55 | < 00: 03 | > 45: | < 45: 16 | wait 1", "1:junk 2:refused");
    assert_findings("> 99: | < 99: 01 02", "1:unknown-command");
}

TEST(the_sides_are_told_by_their_frames) {
    const talk *played = play_with(
        (talk_options){0}, "< A6 01 00 00 00 03 01 19 BC | > 21 01 00 00 04 01 19 02 3E | < 55");
    assert_int_equal(answered(played, 2), 1);
    assert_int_equal(played->records[2].record.direction, OTSC_COMMAND);
}

TEST(silence_is_not_blamed_where_replies_would_not_be_seen) {
    assert_string_equal(play_with((talk_options){0}, "> 19: | > 45: | wait 1 | > 45:")->findings,
                        "");
    assert_findings("unplugged < | > 19: | wait 1 | replugged < | > 45: | wait 1",
                    "1:gap 5:no-reply");
}

TEST(no_time_is_invented) {
    talk_options options = clean_connection();
    options.no_clock = true;
    const talk *played = play_with(options, "> 19: | > 45: | < 45: 16 | > AD:");
    assert_string_equal(played->findings, "");
    assert_int_equal(answered(played, 3), 2);
    assert_int_equal(played->records[2].record.latency_ns, OTSC_NO_TIME);

    options = clean_connection();
    options.traits.resolution_ns = OTSC_NS_PER_S;
    played = play_with(options, "> 19: | wait 0.98 | < 19: 02");
    assert_string_equal(played->findings, "");
    assert_int_equal(played->records[1].record.latency_ns, OTSC_NO_TIME);
}

TEST(a_report_is_read_in_the_light_of_its_request) {
    assert_string_equal(play("> 0F: 02 | < 0F: 00 02")->records[1].summary, "Operating hours: 2 h");
    assert_string_equal(play("> 0F: 01 | < 0F: 00 02")->records[1].summary, "Signal: Stable");
    assert_string_equal(play("< 0F: 00 02")->records[0].summary,
                        "Operating hours: 2 h [iiyama, qx or pd] | Signal: Stable [qx]");
    assert_contains(play("> 5B: 03 | < 5B: 01 06 1E 16 00 0A FF 00")->records[1].summary,
                    "Schedule page 3: Enabled, 06:30 to 22:00");
}

TEST(both_styles_of_status_are_known) {
    assert_string_equal(play("> 44: 32 | < 44: 00")->records[1].summary,
                        "Completed (Set volume: 50%)");
    assert_findings("> 44: 32 | < 44: 04", "2:refused");
    assert_contains(play("> 44: 65 65 | < 00: 01")->records[1].finding_texts, "\"Set volume: 101%");
}

TEST(a_set_that_does_not_stick_is_reported_once) {
    assert_findings("> 44: 10 | < 00: 00 | > 45: | < 45: 20 | > 45: | < 45: 20", "4:not-applied");
    assert_findings("> 44: 10 | < 00: 00 | > AC: 22 00 00 00 | < 00: 00 | > 45: | < 45: 20",
                    "6:not-applied");
    assert_findings(
        "> 5A: 21 06 1E 16 00 0A FF 00 | < 00: 00 | > 5B: 01 | < 5B: 00 08 00 12 00 0D 3F 00 | "
        "> 5B: 02 | < 5B: 00 08 00 12 00 0D 3F 00",
        "6:not-applied");
}

TEST(a_setting_that_may_rightly_differ_is_not_reported) {
    assert_findings("> 44: 10 | < 00: 00 | > 0@44: 20 | > 45: | < 45: 20", "");
    assert_findings("> 44: 10 | < 00: 00 | > FE: | < 00: 00 | > 45: | < 45: 20", "");
    assert_findings("> AC: 22 00 00 00 | < 00: 00 | > AD: | < AD: FD FF", "");
    assert_findings("> 22: 01 02 00 00 | < 00: 00 | > 23: | < 23: 01 00 02 22", "");
    assert_findings(
        "> E6: 11 01 1E 12 3B 1E | < 00: 00 | > E7: | < E7: 11 01 1E 12 3B 1F 0 0 0 0 0 0", "");
    assert_findings("> 44: 10 | < 00: 03 | > 45: | < 45: 20", "2:refused");
}

TEST(a_lost_connection_says_whether_the_display_was_told_to_power_off) {
    const talk *played = play("> 18: 01 | < 00: 00 | reset < | reconnect | refused <");
    assert_string_equal(played->findings, "3:connection-reset 4:connection-refused");
    assert_contains(played->records[2].finding_texts, "told to power off");
    assert_contains(played->records[3].finding_texts, "told to power off");
    assert_null(
        strstr(play("> 18: 02 | < 00: 00 | reset <")->records[2].finding_texts, "power off"));
}

TEST(only_a_hang_up_on_a_waiting_command_is_a_fault) {
    assert_findings("> 19: | < 19: 02 | reset >", "");
    assert_findings("> 19: | reset > | wait 1", "2:connection-reset");
    assert_findings("> 19: | closed < | wait 1", "2:no-reply");
    assert_findings("> 19: | closed > | wait 1", "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_reply_has_its_command_and_the_wait),
        cmocka_unit_test(replies_are_paired_by_monitor_and_code),
        cmocka_unit_test(statuses_answer_in_turn_and_an_ack_prefers_a_set),
        cmocka_unit_test(a_command_that_timed_out_does_not_take_the_next_reply),
        cmocka_unit_test(a_time_out_falls_just_after_500_ms_and_not_at_the_end),
        cmocka_unit_test(a_reply_that_is_under_way_has_not_timed_out),
        cmocka_unit_test(a_retry_is_a_note_and_one_answer_is_enough),
        cmocka_unit_test(a_broadcast_is_owed_nothing),
        cmocka_unit_test(a_reply_from_another_id_is_one_finding),
        cmocka_unit_test(an_echo_is_neither_a_command_nor_a_reply),
        cmocka_unit_test(damage_starts_no_cascade),
        cmocka_unit_test(the_sides_are_told_by_their_frames),
        cmocka_unit_test(silence_is_not_blamed_where_replies_would_not_be_seen),
        cmocka_unit_test(no_time_is_invented),
        cmocka_unit_test(a_report_is_read_in_the_light_of_its_request),
        cmocka_unit_test(both_styles_of_status_are_known),
        cmocka_unit_test(a_set_that_does_not_stick_is_reported_once),
        cmocka_unit_test(a_setting_that_may_rightly_differ_is_not_reported),
        cmocka_unit_test(a_lost_connection_says_whether_the_display_was_told_to_power_off),
        cmocka_unit_test(only_a_hang_up_on_a_waiting_command_is_a_fault),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

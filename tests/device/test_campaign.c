// Whole campaigns against sound, quirky and buggy simulators.
#include "core/table/encoder.h"
#include "rig.h"
#include "support/unit.h"

#include <string.h>

static const char *const DIALECTS[] = {"iiyama", "qx", "ifp", "pd"};

enum { CASES = 500, SETS = 1U << ALLOW_SET, EVERYTHING = (1U << ALLOWANCE_COUNT) - 1 };

static void assert_sound(rig *setup, uint64_t seed) {
    const trial_end end = rig_run(setup, seed, CASES, 0);
    if (setup->done.defect_count > 0) {
        const defect *found = &setup->done.defects[0];
        fail_msg("case %u: %s: %s", (unsigned)found->number, defect_name(found->shown.kind),
                 found->shown.seen);
    }
    assert_int_equal(end, TRIAL_DONE);
    assert_true(results_total(&setup->done).run > CASES * 3 / 4);
}

static void assert_no_defect(rig_settings settings, uint64_t seed) {
    rig *setup = rig_new(settings);
    assert_sound(setup, seed);
    rig_free(setup);
}

TEST(a_sound_display_is_identified_and_has_no_defect) {
    for (size_t i = 0; i < 16; i++) {
        rig *setup = rig_new((rig_settings){.dialect = DIALECTS[i % 4], .serial = i / 4 % 2 == 1});
        assert_int_equal(setup->display->evidence,
                         otsc_catalog_find(rig_catalog(), DIALECTS[i % 4]));
        assert_sound(setup, i);

        rig_free(setup);
    }
}

// Among these are ids that equal a Set's code or a reply's header, or make a checksum a header.
TEST(every_monitor_id_is_safe) {
    for (unsigned id = 1; id <= UINT8_MAX; id++) {
        if (id != 0xA6) {
            rig *setup =
                rig_new((rig_settings){.dialect = DIALECTS[id % 4], .monitor = (uint8_t)id});
            assert_int_equal(rig_run(setup, id, 45, 0), TRIAL_DONE);
            assert_int_equal(setup->done.defect_count, 0);
            rig_free(setup);
        }
    }
}

TEST(lawful_quirks_are_no_defects) {
    static const char *const FAULTS[] = {"delay=300", "jitter=200", "split",
                                         "echo",      "close",      "duplicate"};
    for (size_t i = 0; i < sizeof FAULTS / sizeof *FAULTS; i++) {
        print_message("%s\n", FAULTS[i]);
        assert_no_defect((rig_settings){.dialect = DIALECTS[i % 4], .fault = FAULTS[i]}, i);
    }
    rig *setup = rig_new((rig_settings){.neighbour = 2, .serial = true});
    assert_sound(setup, 1);
    assert_true(setup->done.remarks[REMARK_NEIGHBOUR].count > 0);
    rig_free(setup);
}

typedef struct {
    uint8_t bytes[6 + 255];
    size_t size;
} trusting_buffer;

// Waits for as many bytes as Length says, for ever and across connections, and is silent to errors.
static bool trust_length(const sim_moment *at, uint8_t byte) {
    trusting_buffer *held = at->state;
    if (held->size > 0 || byte == 0xA6) {
        held->bytes[held->size++] = byte;
    }
    const uint8_t length = held->bytes[5];
    if (held->size >= 6 && held->size == 6U + length) {
        if (length >= 3 && length <= 39 && otsc_xor(held->bytes, held->size) == 0) {
            otsc_frame frame = {.kind = OTSC_COMMAND,
                                .monitor = held->bytes[1],
                                .code = held->bytes[7],
                                .size = (uint8_t)(length - 3)};
            memcpy(frame.data, held->bytes + 8, frame.size);
            sim_obey(at, &frame);
        }
        held->size = 0;
    }
    return false;
}

TEST(a_display_that_waits_for_the_rest_of_a_frame_has_not_hung) {
    static const sim_firmware TRUSTING = {.state_size = sizeof(trusting_buffer),
                                          .on_byte = trust_length};
    for (uint64_t seed = 0; seed < 8; seed++) {
        rig *setup = rig_new((rig_settings){.firmware = &TRUSTING, .serial = seed % 2 == 1});
        assert_sound(setup, seed);
        assert_true(setup->done.remarks[REMARK_WAITED].count > 0);
        assert_true(setup->done.remarks[REMARK_IGNORED].count > 0);
        rig_free(setup);
    }
}

typedef struct {
    const char *bug;
    defect_kind kind;
    defect_kind on_serial; // where a restart cannot be told from a hang, and nothing reconnects
    flaw cause;
    uint32_t bytes_max;
    allowances allowed;
} expectation;

static const expectation PLANTED[] = {
    {"hangs-on-oversize", DEFECT_HANG, DEFECT_HANG, FLAW_OVERSIZE, 9, 0},
    {"hangs-on-zero-length", DEFECT_HANG, DEFECT_HANG, FLAW_LENGTH, 9, 0},
    {"hangs-on-reconnect", DEFECT_HANG, NO_DEFECT, FLAW_RECONNECT, 9, 0},
    {"leaks-on-checksum", DEFECT_HANG, DEFECT_HANG, FLAW_COUNT, 96, 0},
    {"restarts-on-empty-payload", DEFECT_RESTART, DEFECT_HANG, FLAW_PAYLOAD_SIZE, 9, 0},
    {"restarts-on-long-payload", DEFECT_RESTART, DEFECT_HANG, FLAW_PAYLOAD_SIZE, 9 + 18, 0},
    {"never-resyncs", DEFECT_NO_RESYNC, DEFECT_NO_RESYNC, FLAW_COUNT, 9, 0},
    {"ignores-checksum", DEFECT_BAD_FRAME_ACCEPTED, DEFECT_BAD_FRAME_ACCEPTED, FLAW_CHECKSUM, 10,
     0},
    {"ignores-length", DEFECT_BAD_FRAME_ACCEPTED, DEFECT_BAD_FRAME_ACCEPTED, FLAW_LENGTH, 10, 0},
    {"ignores-range", DEFECT_BAD_VALUE_ACCEPTED, DEFECT_BAD_VALUE_ACCEPTED, FLAW_VALUE, 17, SETS},
    {"answers-any-id", DEFECT_WRONG_ID_ANSWERED, DEFECT_WRONG_ID_ANSWERED, FLAW_OTHER_ID, 10, 0},
    {"garbles-back-to-back", DEFECT_MALFORMED_REPLY, DEFECT_MALFORMED_REPLY, FLAW_COUNT, 20, 0},
    {"drops-split-frames", DEFECT_NO_REPLY, DEFECT_NO_REPLY, FLAW_SPLIT, 10, 0},
    {"corrupts-on-oversize", DEFECT_SETTING_CHANGED, DEFECT_SETTING_CHANGED, FLAW_OVERSIZE, 10, 0},
    {"corrupts-on-checksum", DEFECT_SETTING_CHANGED, DEFECT_SETTING_CHANGED, FLAW_COUNT, 160, 0},
};

static void assert_found(const expectation *expected, rig_settings settings, uint64_t seed) {
    const defect_kind kind = settings.serial ? expected->on_serial : expected->kind;
    rig *setup = rig_new(settings);
    assert_int_equal(rig_run(setup, seed, CASES, 1), TRIAL_DONE);
    assert_int_equal(results_confirmed(&setup->done), kind != NO_DEFECT);
    if (kind != NO_DEFECT) {
        const defect *found = &setup->done.defects[setup->done.defect_count - 1];
        const size_t size = script_count(&found->steps, STEP_BYTE);
        if (found->shown.kind != kind || size > expected->bytes_max ||
            (expected->cause != FLAW_COUNT && found->shown.cause != expected->cause)) {
            fail_msg("%s, %s, seed %u, serial %d: %s (%s) in %zu bytes", expected->bug,
                     settings.dialect, (unsigned)seed, settings.serial,
                     defect_name(found->shown.kind), flaw_name(found->shown.cause), size);
        }
        // The shrunk case shows the defect on a display that has seen nothing else.
        rig *fresh = rig_new(settings);
        outcome again;
        fresh->display->watch.in_trials = true;
        assert_int_equal(trial_run(fresh->display, &found->steps, &again), TRIAL_DONE);
        assert_int_equal(again.kind, kind);
        rig_free(fresh);
    }
    rig_free(setup);
}

TEST(every_planted_bug_is_found_and_shrunk_within_500_cases) {
    assert_int_equal(sizeof PLANTED / sizeof *PLANTED, SIM_BUG_COUNT);
    for (size_t bug = 0; bug < SIM_BUG_COUNT; bug++) {
        for (size_t i = 0; i < 24; i++) {
            const rig_settings settings = {.dialect = DIALECTS[i % 4],
                                           .bug = PLANTED[bug].bug,
                                           .allowed = PLANTED[bug].allowed,
                                           .compares_often =
                                               PLANTED[bug].kind == DEFECT_SETTING_CHANGED,
                                           .serial = i / 4 % 3 == 2};
            assert_found(&PLANTED[bug], settings, i);
        }
    }
}

TEST(one_bug_is_one_defect_and_the_display_is_spared) {
    rig *setup = rig_new((rig_settings){.bug = "hangs-on-oversize=0", .power_switch = true});
    assert_int_equal(rig_run(setup, 1, CASES, 0), TRIAL_DONE);
    assert_int_equal(setup->done.defect_count, 1);
    assert_int_equal(setup->done.families[FAMILY_OVERSIZE].run, FAMILY_OUTAGES_MAX);
    assert_true(setup->done.families[FAMILY_OVERSIZE].skipped > 0);
    assert_in_range(setup->power_cycles, 2, 30);
    rig_free(setup);
}

TEST(a_display_that_never_comes_back_ends_the_campaign_with_its_case) {
    rig *setup = rig_new((rig_settings){.bug = "hangs-on-oversize=0"});
    assert_int_equal(rig_run(setup, 1, CASES, 0), TRIAL_DISPLAY_GONE);
    assert_int_equal(results_confirmed(&setup->done), 1);
    assert_int_equal(setup->done.defects[0].origin, FAMILY_OVERSIZE);
    assert_non_null(strstr(setup->done.defects[0].shown.seen, "not back"));
    rig_free(setup);
}

static bool hang_once(const sim_moment *at, uint8_t byte) {
    size_t *count = at->state;
    (void)byte;
    if (++*count == 3000) {
        sim_hang(at, at->now + 4 * OTSC_NS_PER_S);
    }
    return true;
}

TEST(a_failure_that_does_not_repeat_is_unconfirmed) {
    static const sim_firmware ONCE = {.state_size = sizeof(size_t), .on_byte = hang_once};
    rig *setup = rig_new((rig_settings){.firmware = &ONCE});
    assert_int_equal(rig_run(setup, 1, CASES, 0), TRIAL_DONE);
    assert_int_equal(setup->done.defect_count, 1);
    assert_int_equal(results_confirmed(&setup->done), 0);
    rig_free(setup);
}

static bool hang_on_a_pair(const sim_moment *at, otsc_piece *piece) {
    bool *primed = at->state;
    if (*primed && piece->shape == OTSC_SHAPE_GOOD && piece->odd_fixed) {
        *primed = false;
        sim_hang(at, at->now + 4 * OTSC_NS_PER_S);
    }
    *primed = *primed || piece->shape == OTSC_SHAPE_BAD_CHECKSUM;
    return true;
}

TEST(a_failure_that_needs_an_earlier_case_is_saved_with_it) {
    static const sim_firmware PAIR = {.state_size = sizeof(bool), .on_piece = hang_on_a_pair};
    rig *setup = rig_new((rig_settings){.firmware = &PAIR});
    assert_int_equal(rig_run(setup, 1, CASES, 1), TRIAL_DONE);
    assert_int_equal(results_confirmed(&setup->done), 1);
    const script *steps = &setup->done.defects[0].steps;
    assert_in_range(script_count(steps, STEP_BYTE), 17, 20);
    rig *fresh = rig_new((rig_settings){.firmware = &PAIR});
    outcome again;
    assert_int_equal(trial_run(fresh->display, steps, &again), TRIAL_DONE);
    assert_int_equal(again.kind, DEFECT_HANG);
    rig_free(fresh);
    rig_free(setup);
}

// Moves every setting off the simulator's factory values, to which a fault might return it anyway.
static void personalise(rig *setup) {
    const otsc_dialect *table = rig_catalog()->dialects[setup->config.dialect];
    sim_line *hand = sim_connect(setup->displays, 0);
    for (size_t i = 0; i < table->command_count; i++) {
        const otsc_command *row = &table->commands[i];
        otsc_frame set = otsc_encode_command(row, 1);
        uint8_t bytes[OTSC_FRAME_MAX];
        if (row->op == OTSC_SET && row->risk == OTSC_RISK_SETTING && set.size > 0) {
            set.data[set.size - 1]++;
            sim_receive(hand, bytes, otsc_frame_write(&set, bytes), 0);
        }
    }
    sim_disconnect(hand);
}

TEST(sets_are_tried_and_every_setting_is_put_back) {
    for (size_t i = 0; i < 16; i++) {
        rig *setup = rig_new((rig_settings){.dialect = DIALECTS[i % 4],
                                            .allowed = i / 4 % 2 == 0 ? SETS : EVERYTHING,
                                            .fault = i >= 12 ? "close-in-standby" : NULL,
                                            .before_baseline = personalise});
        assert_sound(setup, i);
        assert_true(setup->done.families[FAMILY_SET].run > 50);
        for (size_t j = 0; j < setup->display->probe_count; j++) {
            const probe *asked = &setup->display->probes[j];
            const answer after = channel_ask(&setup->display->talk, &asked->get, false);
            if (!asked->row->drifts &&
                !otsc_frame_equal(&after.reply.frame, &asked->first.reply.frame)) {
                fail_msg("%s: %s has changed", DIALECTS[i % 4], asked->row->name);
            }
        }
        rig_free(setup);
    }
}

TEST(each_allowance_opens_only_its_own_sets) {
    for (unsigned i = 0; i < 4 * ALLOWANCE_COUNT; i++) {
        const allowance which = (allowance)(i / 4);
        const allowances allowed = 1U << which | (which != ALLOW_UNDOCUMENTED ? SETS : 0);
        assert_no_defect((rig_settings){.dialect = DIALECTS[i % 4], .allowed = allowed}, i);
    }
}

TEST(a_connection_that_breaks_in_mid_frame_leaves_no_frame_open) {
    for (size_t lost = 2; lost <= 4; lost++) {
        rig *setup = rig_new((rig_settings){0});
        setup->writes_to_lose = lost;
        rig_try(setup, "A6 01 | pause 0 | 00 00 | pause 0 | 00 03 01 | pause 0 | 19 BC");
        assert_int_equal(setup->writes_to_lose, 0);
        rig_free(setup);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sound_display_is_identified_and_has_no_defect),
        cmocka_unit_test(every_monitor_id_is_safe),
        cmocka_unit_test(lawful_quirks_are_no_defects),
        cmocka_unit_test(a_display_that_waits_for_the_rest_of_a_frame_has_not_hung),
        cmocka_unit_test(every_planted_bug_is_found_and_shrunk_within_500_cases),
        cmocka_unit_test(one_bug_is_one_defect_and_the_display_is_spared),
        cmocka_unit_test(a_display_that_never_comes_back_ends_the_campaign_with_its_case),
        cmocka_unit_test(a_failure_that_does_not_repeat_is_unconfirmed),
        cmocka_unit_test(a_failure_that_needs_an_earlier_case_is_saved_with_it),
        cmocka_unit_test(sets_are_tried_and_every_setting_is_put_back),
        cmocka_unit_test(each_allowance_opens_only_its_own_sets),
        cmocka_unit_test(a_connection_that_breaks_in_mid_frame_leaves_no_frame_open),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

// Stored settings that change: by a malformed frame, by themselves, or by somebody's hand.
#include "core/table/encoder.h"
#include "rig.h"
#include "support/unit.h"

#include <stdio.h>
#include <string.h>

static const char *const DIALECTS[] = {"iiyama", "qx", "ifp", "pd"};

enum { CASES = 150, SETS = 1U << ALLOW_SET, STEPS_ON = -1 };

typedef enum {
    ON_CHECKSUM,
    ON_LENGTH,
    ON_FIXED_BYTE,
    ON_LONG_PAYLOAD,
    ON_JUNK,
    TRIGGER_COUNT
} trigger;

// What the firmware does wrong.
typedef struct {
    unsigned nth; // it takes so many such frames
    bool once;
    int value; // written over the setting, or STEPS_ON
    allowances allowed;
    trigger on;
    otsc_topic topic;
} damage;

static damage planted;

static bool triggers(const otsc_piece *piece) {
    const bool is_good = piece->shape == OTSC_SHAPE_GOOD;
    const bool by_trigger[] = {piece->shape == OTSC_SHAPE_BAD_CHECKSUM,
                               piece->shape == OTSC_SHAPE_BAD_LENGTH, is_good && piece->odd_fixed,
                               is_good && piece->frame.size > 16, piece->shape == OTSC_SHAPE_JUNK};
    return by_trigger[planted.on];
}

static bool corrupt(const sim_moment *at, otsc_piece *piece) {
    unsigned *count = at->state;
    if (triggers(piece) && ++*count % planted.nth == 0 &&
        (!planted.once || *count == planted.nth)) {
        if (planted.value == STEPS_ON) {
            sim_advance(at, planted.topic, 1);
        } else {
            sim_overwrite(at, planted.topic, (uint16_t)planted.value);
        }
    }
    return true;
}

static const sim_firmware CORRUPTING = {.state_size = sizeof(unsigned), .on_piece = corrupt};

static void assert_reproduces(rig_settings settings, const script *steps) {
    rig *fresh = rig_new(settings);
    outcome again;
    fresh->display->watch.in_trials = true;
    assert_int_equal(trial_run(fresh->display, steps, &again), TRIAL_DONE);
    if (again.kind != DEFECT_SETTING_CHANGED) {
        fail_msg("trigger %d, frame %u, value %d: not shown by %zu bytes with %zu checks",
                 planted.on, planted.nth, planted.value, script_count(steps, STEP_BYTE),
                 script_count(steps, STEP_CHECK));
    }
    rig_free(fresh);
}

static void assert_found(rig_settings settings, uint64_t seed, const char *name) {
    settings.firmware = &CORRUPTING;
    settings.allowed = planted.allowed;
    settings.compares_often = true;
    rig *setup = rig_new(settings);
    assert_int_equal(rig_run(setup, seed, 500, 1), TRIAL_DONE);
    if (results_confirmed(&setup->done) != 1) {
        fail_msg("trigger %d, frame %u, value %d, seed %u: %zu defects, none confirmed", planted.on,
                 planted.nth, planted.value, (unsigned)seed, setup->done.defect_count);
    }
    const defect *found = &setup->done.defects[setup->done.defect_count - 1];
    assert_int_equal(found->shown.kind, DEFECT_SETTING_CHANGED);
    assert_non_null(strstr(found->shown.seen, name));
    assert_reproduces(settings, &found->steps);
    rig_free(setup);
}

TEST(a_corrupted_setting_is_found_with_a_case_that_shows_it_again) {
    static const damage KINDS[] = {
        {.nth = 1, .value = STEPS_ON},
        {.nth = 1, .value = 17},
        {.nth = 1, .value = 17, .once = true},
        {.nth = 6, .value = STEPS_ON},
        {.nth = 9, .value = 0},
        {.nth = 9, .value = 222, .once = true},
        {.nth = 9, .value = 17, .allowed = SETS},
    };
    for (size_t i = 0; i < TRIGGER_COUNT * (sizeof KINDS / sizeof *KINDS); i++) {
        planted = KINDS[i / TRIGGER_COUNT];
        planted.on = (trigger)(i % TRIGGER_COUNT);
        const bool is_input = planted.value == STEPS_ON && i % 2 == 0;
        planted.topic = is_input ? OTSC_TOPIC_INPUT : OTSC_TOPIC_VOLUME;
        assert_found((rig_settings){.dialect = DIALECTS[i % 4]}, i,
                     is_input ? "Input-source" : "Volume");
    }
}

TEST(on_a_slow_line_the_case_is_found_among_several) {
    for (size_t i = 0; i < 4; i++) {
        planted = (damage){.nth = i < 2 ? 1 : 7,
                           .value = STEPS_ON,
                           .on = i % 2 == 0 ? ON_CHECKSUM : ON_FIXED_BYTE,
                           .topic = OTSC_TOPIC_VOLUME};
        assert_found((rig_settings){.dialect = DIALECTS[i], .serial = true, .fault = "delay=40"}, i,
                     "Volume");
    }
}

TEST(the_last_cases_are_compared_too_and_one_bug_is_one_defect) {
    planted =
        (damage){.nth = 1, .value = STEPS_ON, .on = ON_FIXED_BYTE, .topic = OTSC_TOPIC_VOLUME};
    rig *setup = rig_new((rig_settings){.firmware = &CORRUPTING});
    assert_int_equal(rig_run(setup, 1, 10, 0), TRIAL_DONE);
    assert_int_equal(results_confirmed(&setup->done), 1);
    assert_int_equal(setup->done.defects[0].number, 7);
    setup->compare_every = 0;
    assert_int_equal(rig_run(setup, 1, CASES, 0), TRIAL_DONE);
    assert_int_equal(setup->done.defect_count, 1);
    assert_true(setup->done.defects[0].sightings >= CASES / 15);
    rig_free(setup);
}

TEST(two_copies_of_a_wrong_checksum_are_still_that) {
    policy rules;
    policy_init(&rules, rig_catalog(), rig_catalog()->usual, 1, 0);
    script steps = script_of("A6 01 00 00 00 03 01 19 BD | A6 01 00 00 00 03 01 19 BD");
    assert_int_equal(flaw_of_case(&rules, &steps), FLAW_CHECKSUM);
    script_free(&steps);
}

TEST(a_clock_or_a_sensor_is_no_defect) {
    for (size_t i = 0; i < 4; i++) {
        rig *setup = rig_new(
            (rig_settings){.dialect = DIALECTS[i], .fault = "drift=30", .compares_often = true});
        assert_int_equal(rig_run(setup, i, 60, 0), TRIAL_DONE);
        assert_int_equal(setup->done.defect_count, 0);
        rig_free(setup);
    }
}

static int64_t period_ns;

// As a light sensor moves the brightness: no table says that this setting drifts.
static bool creep(const sim_moment *at, otsc_piece *piece) {
    int64_t *last = at->state;
    (void)piece;
    if (at->now - *last >= period_ns) {
        *last = at->now;
        sim_advance(at, OTSC_TOPIC_VOLUME, 1);
    }
    return true;
}

TEST(a_setting_that_keeps_changing_by_itself_is_no_defect) {
    static const sim_firmware CREEPING = {.state_size = sizeof(int64_t), .on_piece = creep};
    for (int64_t ms = 1; ms <= 2000; ms = ms * 3 + 2) {
        period_ns = ms * OTSC_NS_PER_MS;
        rig *setup = rig_new((rig_settings){.firmware = &CREEPING, .compares_often = true});
        assert_int_equal(rig_run(setup, (uint64_t)ms, CASES, 0), TRIAL_DONE);
        assert_int_equal(setup->done.defect_count, 0);
        rig_free(setup);
    }
}

// Nothing tells a change by hand from a defect if it falls right on an early case, so that is rare
// and not impossible.
TEST(one_change_with_the_remote_is_hardly_ever_a_defect) {
    size_t blamed = 0;
    for (unsigned i = 0; i < 20; i++) {
        char fault[32];
        snprintf(fault, sizeof fault, "remote=%u", 200 + i * 157);
        rig *setup =
            rig_new((rig_settings){.dialect = "ifp", .fault = fault, .compares_often = true});
        assert_int_equal(rig_run(setup, i, CASES, 0), TRIAL_DONE);
        assert_int_equal(setup->done.defect_count + setup->done.remarks[REMARK_CHANGED].count, 1);
        blamed += results_confirmed(&setup->done);
        rig_free(setup);
    }
    print_message("%zu of 20 were blamed on a case\n", blamed);
    assert_in_range(blamed, 0, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_corrupted_setting_is_found_with_a_case_that_shows_it_again),
        cmocka_unit_test(on_a_slow_line_the_case_is_found_among_several),
        cmocka_unit_test(the_last_cases_are_compared_too_and_one_bug_is_one_defect),
        cmocka_unit_test(two_copies_of_a_wrong_checksum_are_still_that),
        cmocka_unit_test(a_clock_or_a_sensor_is_no_defect),
        cmocka_unit_test(a_setting_that_keeps_changing_by_itself_is_no_defect),
        cmocka_unit_test(one_change_with_the_remote_is_hardly_ever_a_defect),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

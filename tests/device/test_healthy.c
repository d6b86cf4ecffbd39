// Working displays that are easy to misjudge: of any family, behind a slow port, or in standby.
#include "rig.h"
#include "support/unit.h"

#include <stdio.h>

enum { CASES = 150, SETS = 1U << ALLOW_SET };

static rig *run_with_no_defect(rig_settings settings, uint64_t seed) {
    rig *setup = rig_new(settings);
    const trial_end end = rig_run(setup, seed, CASES, 0);
    if (setup->done.defect_count > 0) {
        const defect *found = &setup->done.defects[0];
        fail_msg("%s, %s, case %u: %s: %s", rig_catalog()->dialects[setup->config.dialect]->name,
                 settings.fault != NULL ? settings.fault : "no fault", (unsigned)found->number,
                 defect_name(found->shown.kind), found->shown.seen);
    }
    for (size_t i = 0; i < setup->display->kept_count; i++) {
        if (setup->display->kept[i].in_doubt) {
            fail_msg("%s is not restored", setup->display->kept[i].set_row->name);
        }
    }
    assert_int_equal(end, TRIAL_DONE);
    return setup;
}

// rig_free reads every byte that arrived as the display's own family would.
TEST(no_family_gets_a_frame_that_could_change_it) {
    const otsc_catalog *catalog = rig_catalog();
    for (size_t i = 0; i < catalog->count * 6; i++) {
        const otsc_dialect *table = catalog->dialects[i / 6];
        if (table->framing != OTSC_FRAMING_A6) {
            continue;
        }
        const bool is_named = i % 2 == 1;
        rig *setup = run_with_no_defect((rig_settings){.dialect = table->name,
                                                       .is_named = is_named,
                                                       .monitor = (uint8_t)(1 + i % 6 / 2 * 7),
                                                       .allowed = i % 6 == 5 ? SETS : 0},
                                        i);
        assert_true(otsc_set_has(setup->display->rules.dialects, i / 6));
        if (results_total(&setup->done).run < CASES / 4) {
            fail_msg("%s, round %zu: too many cases were skipped", table->name, i % 6);
        }
        rig_free(setup);
    }
}

TEST(one_client_at_a_time_is_no_restart) {
    static const char *const WAYS[] = {"one-client", "one-client-close", "one-client-silent"};
    static const unsigned WAITS_MS[] = {1, 40, 400, 1300, 5000, 20000};
    for (size_t i = 0; i < 18; i++) {
        char fault[64];
        snprintf(fault, sizeof fault, "%s=%u", WAYS[i % 3], WAITS_MS[i / 3]);
        rig *setup = run_with_no_defect((rig_settings){.fault = fault}, i);
        assert_true(setup->done.families[FAMILY_RECONNECT].run >= 8);
        assert_true(WAITS_MS[i / 3] == 1 || setup->done.remarks[REMARK_ONE_CLIENT].count > 0);
        rig_free(setup);
    }
    rig_free(run_with_no_defect((rig_settings){.fault = "close,one-client=300"}, 1));
    rig_free(run_with_no_defect((rig_settings){.fault = "close,one-client-close=1500"}, 1));
}

TEST(a_slow_port_hides_no_defect) {
    static const struct {
        const char *bug;
        defect_kind kind;
    } BUGS[] = {{"restarts-on-empty-payload", DEFECT_RESTART}, {"hangs-on-reconnect", DEFECT_HANG}};
    for (size_t i = 0; i < 2; i++) {
        rig *setup = rig_new((rig_settings){.fault = "one-client=300", .bug = BUGS[i].bug});
        assert_int_equal(rig_run(setup, 1, CASES, 1), TRIAL_DONE);
        assert_int_equal(results_confirmed(&setup->done), 1);
        assert_int_equal(setup->done.defects[0].shown.kind, BUGS[i].kind);
        rig_free(setup);
    }
}

TEST(standby_is_noticed_and_is_no_defect) {
    static const char *const DIALECTS[] = {"iiyama", "qx", "ifp", "pd"};
    for (size_t i = 0; i < 8; i++) {
        rig *setup =
            run_with_no_defect((rig_settings){.dialect = DIALECTS[i % 4],
                                              .fault = i < 4 ? "standby-silent" : "standby-refuse"},
                               i);
        assert_true(setup->display->in_standby);
        rig_free(setup);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_family_gets_a_frame_that_could_change_it),
        cmocka_unit_test(one_client_at_a_time_is_no_restart),
        cmocka_unit_test(a_slow_port_hides_no_defect),
        cmocka_unit_test(standby_is_noticed_and_is_no_defect),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

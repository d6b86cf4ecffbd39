// The safety guard, the policy behind it, and which targets count as local.
#include "device/link/target.h"
#include "platform/serial.h"
#include "rig.h"
#include "support/unit.h"

#include <errno.h>
#include <string.h>

enum { SETS = 1U << ALLOW_SET };

static policy rules_for(const char *dialect, allowances allowed) {
    const otsc_catalog *catalog = rig_catalog();
    policy rules;
    policy_init(&rules, catalog,
                dialect != NULL ? otsc_catalog_find(catalog, dialect) : catalog->all, 1, allowed);
    return rules;
}

static void assert_verdict(const char *dialect, allowances allowed, const char *text,
                           const char *refusal) {
    const policy rules = rules_for(dialect, allowed);
    char chars[OTSC_TEXT_MAX];
    otsc_text why = otsc_text_over(chars, sizeof chars);
    script steps = script_of(text);
    const bool passed = guard_seal(&rules, &steps, NULL, &why);
    script_free(&steps);
    if (passed != (refusal == NULL) || (refusal != NULL && strstr(chars, refusal) == NULL)) {
        fail_msg("%s: %s", text, passed ? "passed" : chars);
    }
}

TEST(a_set_is_refused_however_it_is_hidden) {
    static const char *const HIDDEN[] = {
        "A6 01 00 00 00 04 01 44 01 E7",                         // plainly
        "A6 01 00 00 00 04 01 44 01 00",                         // behind a wrong checksum
        "A6 01 00 00 00 00 01 44 01",                            // beyond its Length
        "A6 01 07 07 07 04 07 44 01",                            // with wrong fixed bytes
        "A6 01 00 00 00 0C 01 19 A6 01 00 00 00 04 01 44 01 52", // inside a Get's data
        "A6 01 00 00 00 04 01 | pause 5000 | 44",                // after a pause
        "A6 01 00 00 | reconnect | 00 04 01 44",                 // on the next connection
        "A6 01 | A6 01 00 00 00 44 01 19 FB",                    // as the next frame's Length
        "A6 01 00 00 00 03 01 19 A6 | 01 00 00 00 04 01 44",     // behind a checksum of A6
    };
    for (size_t i = 0; i < sizeof HIDDEN / sizeof *HIDDEN; i++) {
        assert_verdict("iiyama", 0, HIDDEN[i], "Set volume in iiyama, which needs --allow-set");
    }
    assert_verdict("iiyama", 0, "21 01 00 00 04 01 44 01 60", "after a reply's header");
    assert_verdict("iiyama", 0, "44 44 18 01 FE", NULL);
}

TEST(a_broadcast_is_refused_whatever_is_allowed) {
    assert_verdict("qx", ~0U, "A6 00 00 00 00 03 01 19 BD", "broadcast");
    assert_verdict("qx", ~0U, "A6 01 00 00 00 03 01 19 A6 | reconnect | 00", "broadcast");
    assert_verdict("qx", ~0U, "A6 A6 00 00 00 03 01 19 1B", "broadcast");
}

TEST(c0_and_c1_wait_for_the_dialect) {
    static const char C0[] = "A6 01 00 00 00 03 01 C0 65";
    static const char C1[] = "A6 01 00 00 00 03 01 C1 64";
    assert_verdict(NULL, 0, C0, "Set brightness in qx");
    assert_verdict(NULL, 0, C1, "Set language in iiyama");
    assert_verdict("iiyama", 0, C0, NULL);
    assert_verdict("iiyama", 0, C1, "Set language");
    assert_verdict("qx", 0, C0, "Set brightness");
    assert_verdict("qx", 0, C1, NULL);
}

TEST(another_id_gets_only_what_is_a_set_nowhere) {
    assert_verdict("iiyama", ~0U, "A6 02 00 00 00 03 01 19 BF", NULL);
    assert_verdict("iiyama", ~0U, "A6 02 00 00 00 03 01 C0 66", "for monitor 2");
    assert_verdict("iiyama", ~0U, "A6 02 00 00 00 05 01 44 01 01 E4", "for monitor 2");
    assert_verdict("iiyama", ~0U, "A6 02 00 00 00 03 01 99 3F", "for monitor 2");
}

TEST(each_dangerous_command_needs_its_own_option) {
    static const struct {
        const char *dialect;
        const char *bytes;
        allowance needs;
    } DANGERS[] = {
        {"iiyama", "A6 01 00 00 00 04 01 18 01 BB", ALLOW_POWER_OFF},
        {"iiyama", "A6 01 00 00 00 04 01 1C 02 BC", ALLOW_LOCK},
        {"iiyama", "A6 01 00 00 00 04 01 1A 02 BA", ALLOW_LOCK},
        {"ifp", "A6 01 00 00 00 04 01 FD 01 5E", ALLOW_REMOTE_KEY},
        {"qx", "A6 01 00 00 00 03 01 FE 5B", ALLOW_FACTORY_RESET},
        {"qx", "A6 01 00 00 00 03 01 99 3C", ALLOW_UNDOCUMENTED},
    };
    for (size_t i = 0; i < sizeof DANGERS / sizeof *DANGERS; i++) {
        const allowances own = 1U << DANGERS[i].needs;
        assert_verdict(DANGERS[i].dialect, ~own, DANGERS[i].bytes,
                       allowance_name(DANGERS[i].needs));
        assert_verdict(DANGERS[i].dialect, SETS | own, DANGERS[i].bytes, NULL);
    }
    assert_verdict("iiyama", ~0U, "A6 01 00 00 00 03 01 FE 5B", "a Set in another dialect");
    assert_verdict("iiyama", ~0U, "A6 01 00 00 00 05 01 70 40 00 93", "cannot be undone");
}

TEST(an_open_frame_gets_a_harmless_code_before_anything_else_follows) {
    const policy rules = rules_for("iiyama", 0);
    script steps = script_of("A6 01 00 | check | A6");
    script sealed = script_of("A6 01 00 19 19 19 19 19 | check | A6 19 19 19 19 19 19 19");
    assert_true(guard_seal(&rules, &steps, NULL, NULL));
    assert_int_equal(steps.count, sealed.count);
    for (size_t i = 0; i < steps.count; i++) {
        assert_int_equal(steps.steps[i].kind, sealed.steps[i].kind);
        assert_int_equal(steps.steps[i].value, sealed.steps[i].value);
    }
    script_free(&steps);
    script_free(&sealed);
}

TEST(the_channel_sends_no_byte_of_a_refused_write) {
    rig *setup = rig_new((rig_settings){0});
    channel *talk = &setup->display->talk;
    assert_true(channel_send(talk, (const uint8_t *)"\xA6\x01\x00\x00\x00\x04", 6));
    const size_t before = setup->arrived.count;
    assert_false(channel_send(talk, (const uint8_t *)"\x01\x18\x01\xBB", 4));
    assert_int_equal(setup->arrived.count, before);
    assert_true(channel_send_filler(talk, 2));
    rig_free(setup);
}

TEST(only_plain_loopback_addresses_are_local) {
    static const char *const LOCAL[] = {"127.0.0.1",       "127.255.0.9",      "::1",
                                        "0:0:0:0:0:0:0:1", "::ffff:127.0.0.1", "localhost",
                                        "LocalHost"};
    static const char *const BEYOND[] = {
        "192.0.2.7",
        "128.0.0.1",
        "1.127.0.1",
        "0.0.0.0",
        "::",
        "2001:db8::1",
        "::ffff:192.0.2.7",
        "::127.0.0.1",
        "127.1",
        "0127.0.0.1",
        "",
        "127.0.0.1 ",
        "127.0.0.1.example",
        "localhost.example",
        "display",
        "255.255.255.255",
    };
    for (size_t i = 0; i < sizeof LOCAL / sizeof *LOCAL; i++) {
        assert_true(host_is_loopback(LOCAL[i]));
    }
    for (size_t i = 0; i < sizeof BEYOND / sizeof *BEYOND; i++) {
        assert_false(host_is_loopback(BEYOND[i]));
    }
}

TEST(of_devices_only_a_pty_is_local) {
    endpoint where = {.kind = ENDPOINT_SERIAL};
    otsc_text place = otsc_text_over(where.place, sizeof where.place);
    serial_port *pty = pty_open(NULL, &place);
    if (pty == NULL && errno == ENOSYS) {
        skip(); // qemu lacks termios2
    }
    assert_non_null(pty);
    otsc_text_add(&place, pty_device(pty));
    assert_true(endpoint_is_local(&where));
    serial_close(pty);
    assert_false(endpoint_is_local(&(endpoint){.kind = ENDPOINT_SERIAL, .place = "/dev/null"}));
    assert_false(endpoint_is_local(&(endpoint){.kind = ENDPOINT_SERIAL, .place = "/dev/pts/none"}));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_set_is_refused_however_it_is_hidden),
        cmocka_unit_test(a_broadcast_is_refused_whatever_is_allowed),
        cmocka_unit_test(c0_and_c1_wait_for_the_dialect),
        cmocka_unit_test(another_id_gets_only_what_is_a_set_nowhere),
        cmocka_unit_test(each_dangerous_command_needs_its_own_option),
        cmocka_unit_test(an_open_frame_gets_a_harmless_code_before_anything_else_follows),
        cmocka_unit_test(the_channel_sends_no_byte_of_a_refused_write),
        cmocka_unit_test(only_plain_loopback_addresses_are_local),
        cmocka_unit_test(of_devices_only_a_pty_is_local),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

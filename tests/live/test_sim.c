// The simulator as a state machine. The expected frames follow the manuals.
#include "dialects/dialects.h"
#include "sim/sim.h"
#include "support/samples.h"
#include "support/unit.h"

#include <string.h>

#define GET_POWER "A6 01 00 00 00 03 01 19 BC"
#define POWER_OFF "A6 01 00 00 00 04 01 18 01 BB"
#define IS_ON "21 01 00 00 04 01 19 02 3E"
#define IS_OFF "21 01 00 00 04 01 19 01 3D"
#define COMPLETED "21 01 00 00 04 01 00 00 25"
#define CANCELLED "21 01 00 00 04 01 00 03 26"
#define PARSE_ERROR "21 01 00 00 04 01 00 04 21"

static otsc_catalog catalog;
static sim *displays;
static sim_line *line;
static int64_t now;

static int stop_sim(void **state) {
    (void)state;
    if (displays != NULL) {
        sim_disconnect(line);
        sim_free(displays);
        displays = NULL;
    }
    return 0;
}

static void start_seeded(const char *dialect, const char *faults, uint64_t seed) {
    static const uint8_t monitors[] = {1, 7};
    sim_config config = {&catalog, otsc_set_first(otsc_catalog_find(&catalog, dialect)), monitors,
                         2, .seed = seed};
    port_error error;
    assert_true(faults == NULL || sim_faults_parse(&config.faults, faults, &error));
    stop_sim(NULL);
    now = 0;
    displays = sim_new(&config);
    line = sim_connect(displays, now);
}

static void start(const char *dialect, const char *faults) { start_seeded(dialect, faults, 1); }

static void say(const char *hex) {
    uint8_t bytes[SIM_WRITE_MAX];
    sim_receive(line, bytes, from_hex(hex, bytes, sizeof bytes), now);
}

// All that comes out until so many ms from now, with '|' between the writes.
static const char *hear(int64_t ms) {
    static char buffer[OTSC_TEXT_MAX];
    otsc_text heard = otsc_text_over(buffer, sizeof buffer);
    now += ms * OTSC_NS_PER_MS;
    uint8_t bytes[SIM_WRITE_MAX];
    for (size_t size; (size = sim_transmit(line, now, bytes)) > 0;) {
        otsc_text_add(&heard, heard.length > 0 ? "|" : "");
        otsc_text_bytes(&heard, bytes, size);
    }
    return buffer;
}

static const char *ask(const char *hex) {
    say(hex);
    return hear(0);
}

static otsc_frame ask_frame(const otsc_frame *command) {
    uint8_t bytes[SIM_WRITE_MAX];
    sim_receive(line, bytes, otsc_frame_write(command, bytes), now);
    const size_t size = sim_transmit(line, now, bytes);
    static const size_t data_offsets[] = {
        [OTSC_FRAMING_A6] = 7, [OTSC_FRAMING_SICP] = 4, [OTSC_FRAMING_SICP_NO_GROUP] = 3};
    const size_t at = data_offsets[command->framing];
    assert_true(size > at && otsc_xor(bytes, size) == 0);
    otsc_frame reply = {.kind = OTSC_REPLY,
                        .framing = command->framing,
                        .monitor = bytes[1],
                        .code = bytes[at - 1],
                        .size = (uint8_t)(size - at - 1)};
    memcpy(reply.data, bytes + at, reply.size);
    return reply;
}

TEST(each_dialect_answers_in_its_own_way) {
    static const char *const rows[][3] = {
        {"iiyama", POWER_OFF, COMPLETED},
        {"pd", POWER_OFF, COMPLETED},
        {"ifp", "A6 01 00 00 00 04 01 C1 00 63", "21 01 00 00 04 01 C1 00 E4"},
        {"iiyama", "A6 01 00 00 00 05 01 44 65 00 82", "21 01 00 00 04 01 00 01 24"}, // volume 101
        {"iiyama", "A6 01 00 00 00 04 01 5B 00 F9", "21 01 00 00 04 01 00 02 27"},    // page 0
        {"iiyama", "A6 01 00 00 00 04 01 18 09 B3", CANCELLED},
        {"iiyama", "A6 01 00 00 00 04 01 44 32 D4", PARSE_ERROR}, // a byte short
        {"pd", "A6 01 00 00 00 04 01 18 09 B3", PARSE_ERROR},
        {"qx", "A6 01 00 00 00 03 01 01 A4", CANCELLED},
        {"iiyama", "A6 01 05 00 00 03 01 19 B9", PARSE_ERROR}, // category 05
    };
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        start(rows[i][0], NULL);
        say(rows[i][1]);
        assert_string_equal(hear(SIM_SETTLE_MS), rows[i][2]);
    }
}

TEST(the_input_is_reported_in_the_layout_of_the_dialect) {
    start("iiyama", NULL);
    ask("A6 01 00 00 00 07 01 AC 06 00 00 00 0B");
    assert_string_equal(ask("A6 01 00 00 00 03 01 AD 08"), "21 01 00 00 07 01 AD 06 00 01 00 8C");
    start("qx", NULL);
    ask("A6 01 00 00 00 07 01 AC 22 00 00 00 2F");
    assert_string_equal(ask("A6 01 00 00 00 03 01 AD 08"), "21 01 00 00 05 01 AD FD 22 56");
}

static void expect_read_back(const otsc_command *set, const otsc_command *get, uint64_t *seed) {
    const otsc_frame command = random_command(set, 1, seed);
    assert_int_equal(ask_frame(&command).data[0], otsc_is_sicp(&command) ? 0x06 : 0x00);
    otsc_frame question = otsc_encode_command(get, 1);
    otsc_copy_values(set->request, &command, get->request, &question);
    const otsc_frame report = ask_frame(&question);
    assert_int_equal(otsc_layout_fit(get->report, &report, NULL), OTSC_FIT_EXACT);
    size_t compared = 0;
    for (size_t i = 0; i < set->request->field_count; i++) {
        const otsc_field *sent = &set->request->fields[i];
        const otsc_field *read = otsc_layout_find(get->report, sent->key);
        const otsc_choice *choice = otsc_field_choice(sent, otsc_field_get(sent, &command));
        if (!otsc_field_is_reserved(sent) && read != NULL) {
            compared++;
            assert_true(
                (choice != NULL && choice->role == OTSC_CHOICE_NO_VALUE) ||
                otsc_field_get(read, &report) == otsc_field_get(sent, &command) ||
                (set->framing == OTSC_FRAMING_SICP_NO_GROUP &&
                 choice != NULL && // it numbers its sources twice
                 strcmp(choice->label,
                        otsc_field_choice(read, otsc_field_get(read, &report))->label) == 0));
        }
    }
    assert_true(compared > 0);
}

TEST(every_set_changes_its_get) {
    uint64_t seed = 1;
    for (size_t d = 0; d < catalog.count; d++) {
        const otsc_dialect *dialect = catalog.dialects[d];
        start(dialect->name, NULL);
        for (size_t i = 0; i < 20 * dialect->command_count; i++) {
            const otsc_command *set = &dialect->commands[i % dialect->command_count];
            const otsc_command *get = otsc_dialect_find(dialect, OTSC_GET, set->name);
            if (set->op == OTSC_SET && get != NULL && set->risk != OTSC_RISK_ACTION) {
                expect_read_back(set, get, &seed);
            }
        }
    }
}

TEST(schedule_pages_are_kept_apart) {
    start("iiyama", NULL);
    const otsc_frame set = {.kind = OTSC_COMMAND,
                            .monitor = 1,
                            .code = 0x5A,
                            .size = 8,
                            .data = {0x21, 6, 30, 22, 0, 0x0D, 0x03, 0}};
    const otsc_frame page_2 = {
        .kind = OTSC_COMMAND, .monitor = 1, .code = 0x5B, .size = 1, .data = {2}};
    const otsc_frame page_3 = {
        .kind = OTSC_COMMAND, .monitor = 1, .code = 0x5B, .size = 1, .data = {3}};
    const otsc_frame before = ask_frame(&page_3);
    ask_frame(&set);
    assert_memory_equal(ask_frame(&page_2).data, "\x01\x06\x1E\x16\x00\x0D\x03\x00", 8);
    assert_memory_equal(ask_frame(&page_3).data, before.data, 8);
}

TEST(a_refused_set_changes_nothing_and_a_factory_reset_undoes_all) {
    start("qx", NULL);
    ask(POWER_OFF);
    ask("A6 01 00 00 00 04 01 18 09 B3");
    assert_string_equal(ask(GET_POWER), IS_OFF);
    ask("A6 01 00 00 00 03 01 FE 5B");
    assert_string_equal(ask(GET_POWER), IS_ON);
}

TEST(displays_keep_to_their_ids_and_obey_a_broadcast_in_silence) {
    start("iiyama", NULL);
    assert_string_equal(ask("A6 02 00 00 00 03 01 19 BF"), "");
    ask(POWER_OFF);
    assert_string_equal(ask("A6 07 00 00 00 03 01 19 BA"), "21 07 00 00 04 01 19 02 38");
    assert_string_equal(ask("A6 00 00 00 00 04 01 18 01 BA"), "");
    assert_string_equal(ask("A6 07 00 00 00 03 01 19 BA"), "21 07 00 00 04 01 19 01 3B");
    assert_string_equal(ask(IS_ON), "");
}

TEST(a_damaged_frame_is_refused_and_not_obeyed) {
    start("iiyama", NULL);
    say("A6 01 00 00 00 04 01 18 01 B8");
    assert_int_equal(sim_deadline(line), SIM_SETTLE_MS * OTSC_NS_PER_MS);
    assert_string_equal(hear(SIM_SETTLE_MS), PARSE_ERROR);
    say("A6 02 00 00 00 04 01 18 01 00");
    assert_string_equal(hear(SIM_RESYNC_MS), "");
    assert_string_equal(ask(GET_POWER), IS_ON);
}

TEST(it_waits_for_a_slow_frame_and_recovers_from_a_cut_one) {
    start("iiyama", NULL);
    say("A6 01 00 00 00");
    assert_string_equal(hear(SIM_RESYNC_MS - 1), "");
    assert_string_equal(ask("03 01 19 BC"), IS_ON);
    assert_string_equal(ask("55 A6 01 00 00 00 20 01 " GET_POWER), IS_ON);
    say("A6 01 00 00 00");
    assert_string_equal(hear(SIM_RESYNC_MS), "");
    assert_string_equal(ask("03 01 19 BC"), "");
}

TEST(each_fault_does_what_it_says) {
    static const char *const rows[][3] = {
        {"drop", GET_POWER, ""},
        {"drop@0", GET_POWER, IS_ON},
        {"split=0", POWER_OFF, "21|01|00|00|04|01|00|00|25"},
        {"duplicate", GET_POWER, IS_ON "|" IS_ON},
        {"wrong-id", GET_POWER, "21 02 00 00 04 01 19 02 3D"},
        {"echo", GET_POWER, GET_POWER "|" IS_ON},
        {"refuse", GET_POWER, CANCELLED},
        {"ignore-set", POWER_OFF " " GET_POWER, COMPLETED "|" IS_ON},
        {"answer-broadcast", "A6 00 00 00 00 03 01 19 BD", IS_ON "|21 07 00 00 04 01 19 02 38"},
    };
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        start("iiyama", rows[i][0]);
        assert_string_equal(ask(rows[i][1]), rows[i][2]);
    }
    start("iiyama", "delay=700");
    say(GET_POWER);
    assert_string_equal(hear(699), "");
    assert_string_equal(hear(1), IS_ON);
}

TEST(standby_takes_the_display_off_the_network_for_a_while) {
    start("iiyama", "close-in-standby=1000");
    ask("A6 01 00 00 00 04 01 18 02 B8");
    assert_false(sim_take_hang_up(line));
    say(POWER_OFF);
    assert_false(sim_take_hang_up(line));
    assert_string_equal(hear(0), COMPLETED);
    assert_true(sim_take_hang_up(line));
    assert_false(sim_is_reachable(displays, 999 * OTSC_NS_PER_MS));
    assert_true(sim_is_reachable(displays, 1000 * OTSC_NS_PER_MS));
}

static uint64_t pattern_of_drops(uint64_t seed) {
    start_seeded("iiyama", "drop@50", seed);
    uint64_t pattern = 0;
    for (size_t i = 0; i < 64; i++) {
        pattern = pattern << 1 | (ask(GET_POWER)[0] == '\0');
    }
    return pattern;
}

TEST(a_seed_repeats_its_faults) {
    const uint64_t pattern = pattern_of_drops(5);
    assert_in_range(__builtin_popcountll(pattern), 16, 48);
    assert_true(pattern == pattern_of_drops(5) && pattern != pattern_of_drops(6));
}

int main(void) {
    otsc_load_dialects(&catalog);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_dialect_answers_in_its_own_way),
        cmocka_unit_test(the_input_is_reported_in_the_layout_of_the_dialect),
        cmocka_unit_test(every_set_changes_its_get),
        cmocka_unit_test(schedule_pages_are_kept_apart),
        cmocka_unit_test(a_refused_set_changes_nothing_and_a_factory_reset_undoes_all),
        cmocka_unit_test(displays_keep_to_their_ids_and_obey_a_broadcast_in_silence),
        cmocka_unit_test(a_damaged_frame_is_refused_and_not_obeyed),
        cmocka_unit_test(it_waits_for_a_slow_frame_and_recovers_from_a_cut_one),
        cmocka_unit_test(each_fault_does_what_it_says),
        cmocka_unit_test(standby_takes_the_display_off_the_network_for_a_while),
        cmocka_unit_test(a_seed_repeats_its_faults),
    };
    return cmocka_run_group_tests(tests, NULL, stop_sim);
}

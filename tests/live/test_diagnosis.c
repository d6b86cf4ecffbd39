// The analyzer on seeded conversations with the simulator, in every dialect.
#include "advice/rig.h"
#include "support/samples.h"
#include "support/unit.h"

enum { SEEDS = 150, EXCHANGES = 60, VALUES_PER_ROW = 12, MONITOR = 3 };

static const otsc_catalog *catalog;

static rig *start(size_t dialect, bool plain_status) {
    static const uint8_t monitors[] = {MONITOR, MONITOR + 1};
    return rig_start(&(sim_config){.catalog = catalog,
                                   .dialect = dialect,
                                   .monitors = monitors,
                                   .monitor_count = sizeof monitors,
                                   .plain_status = plain_status});
}

static void exchange(rig *self, otsc_frame command) {
    rig_forget(self);
    assert_true(rig_exchange(self, &command).kind == OTSC_REPLY ||
                command.monitor == OTSC_BROADCAST);
}

static otsc_dialect_set display_dialects(const rig *self) {
    return otsc_display_dialects(&self->displays[0], catalog);
}

static const otsc_command *random_row(const otsc_dialect *dialect, uint64_t *seed) {
    return &dialect->commands[random_below(seed, (uint32_t)dialect->command_count)];
}

// Half of the Sets are read back, as a careful driver does.
static const otsc_command *next_row(const otsc_dialect *table, const otsc_command *last,
                                    uint64_t *seed) {
    const bool reads_back = last != NULL && last->op == OTSC_SET && random_below(seed, 2) == 0;
    return reads_back && last->partner != NULL ? last->partner : random_row(table, seed);
}

static void expect_dialect(const rig *self, size_t dialect, uint64_t seed, bool is_right) {
    for (size_t i = 0; i < self->display_count; i++) {
        const otsc_display *display = &self->displays[i];
        is_right &= otsc_set_has(otsc_display_dialects(display, catalog) &
                                     otsc_controller_dialects(display, catalog),
                                 dialect);
    }
    if (!is_right) {
        fail_msg("%s, seed %u:\n%s", catalog->dialects[dialect]->name, (unsigned)seed, self->story);
    }
}

static void converse_healthily(size_t dialect, uint64_t first_seed) {
    uint64_t seed = first_seed;
    rig *self = start(dialect, first_seed % 2 == 1);
    const otsc_command *row = NULL;
    for (size_t i = 0; i < EXCHANGES; i++) {
        row = next_row(catalog->dialects[dialect], row, &seed);
        const bool to_all = i > 0 && row->op == OTSC_SET && random_below(&seed, 16) == 0;
        exchange(self, random_command(row, to_all ? OTSC_BROADCAST : MONITOR, &seed));
        expect_dialect(self, dialect, first_seed, self->findings == 0);
    }
    rig_finish(self);
}

TEST(a_healthy_conversation_keeps_its_dialect_and_gets_no_finding) {
    for (size_t dialect = 0; otsc_set_has(catalog->usual, dialect); dialect++) {
        for (uint64_t seed = 1; seed <= SEEDS; seed++) {
            converse_healthily(dialect, seed);
        }
    }
}

// What the displays of a site really do, which the analyzer can only infer.
typedef struct {
    rig *line;
    const otsc_dialect *table;
    uint64_t seed;
    bool refuses_in_standby; // or else it is silent
    bool is_off[2];
    bool seen_off[2]; // the last that the traffic showed of its power
    int64_t up_at[2]; // until then it still reports Off
} site;

static bool is_off_frame(const otsc_command *row, const otsc_frame *frame) {
    return row->topic == OTSC_TOPIC_POWER && frame->size == 1 && frame->data[0] == 0x01;
}

// Somebody uses the remote, minutes after the controller's last command and before its next.
static void change_by_hand(site *self, size_t index) {
    const otsc_command *row = random_row(self->table, &self->seed);
    const otsc_frame set = random_command(row, (uint8_t)(MONITOR + index), &self->seed);
    rig_wait(self->line, 600 * INT64_C(1000));
    if (row->op == OTSC_SET && (!self->is_off[index] || row->topic == OTSC_TOPIC_POWER) &&
        row->risk != OTSC_RISK_RESET) {
        rig_ask(self->line, &set);
        self->is_off[index] = is_off_frame(row, &set);
    }
}

// Returns the findings that would be true.
static otsc_finding_set answer(site *self, const otsc_command *row, const otsc_frame *command) {
    const size_t index = command->monitor - (size_t)MONITOR;
    const bool is_power = row->topic == OTSC_TOPIC_POWER;
    if (self->is_off[index] && !is_power) {
        const otsc_frame refusal =
            otsc_encode_status(command->monitor, OTSC_STATUS_CODE, OTSC_STATUS_CANCELLED);
        if (self->refuses_in_standby) {
            rig_show_frame(self->line, &refusal);
        }
        rig_wait(self->line, 600);
        return otsc_finding_bit(self->refuses_in_standby ? OTSC_FINDING_REFUSED
                                                         : OTSC_FINDING_NO_REPLY);
    }
    otsc_frame reply = rig_ask(self->line, command);
    const bool is_slow = random_below(&self->seed, 8) == 0;
    rig_wait(self->line,
             is_slow ? 500 + random_below(&self->seed, 1500) : random_below(&self->seed, 400));
    if (is_power && row->op == OTSC_SET) {
        const bool wakes = self->is_off[index] && !is_off_frame(row, command);
        self->up_at[index] = wakes ? self->line->now + random_below(&self->seed, 25) * OTSC_NS_PER_S
                                   : self->up_at[index];
        self->is_off[index] = is_off_frame(row, command);
    } else if (is_power && self->line->now < self->up_at[index]) {
        reply.data[0] = 0x01;
    }
    self->seen_off[index] = is_power ? is_off_frame(row, row->op == OTSC_SET ? command : &reply)
                                     : self->seen_off[index];
    rig_show_frame(self->line, &reply);
    return is_slow
               ? otsc_finding_bit(OTSC_FINDING_NO_REPLY) | otsc_finding_bit(OTSC_FINDING_LATE_REPLY)
               : 0;
}

static void converse_on_site(size_t dialect, uint64_t first_seed) {
    site self = {start(dialect, first_seed % 2 == 1), catalog->dialects[dialect],
                 .seed = first_seed, .refuses_in_standby = first_seed % 4 < 2};
    const otsc_command *row = NULL;
    size_t index = 0;
    for (size_t i = 0; i < EXCHANGES; i++) {
        index = random_below(&self.seed, 4) == 0 ? 1 - index : index;
        if (random_below(&self.seed, 10) == 0) {
            change_by_hand(&self, index);
        }
        row = random_below(&self.seed, 5) == 0
                  ? otsc_dialect_find(self.table, (otsc_op)(OTSC_GET + i % 2), "power")
                  : next_row(self.table, row, &self.seed);
        const otsc_frame command = random_command(row, (uint8_t)(MONITOR + index), &self.seed);
        const bool may_be_off = self.seen_off[index] || is_off_frame(row, &command);
        rig_forget(self.line);
        rig_show_frame(self.line, &command);
        const otsc_finding_set truth = answer(&self, row, &command);
        const bool says_off = strstr(self.line->story, "told to power off") != NULL ||
                              strstr(self.line->story, "that it is off") != NULL;
        expect_dialect(self.line, dialect, first_seed,
                       (self.line->findings & ~otsc_finding_bit(OTSC_FINDING_RETRY)) == truth &&
                           (may_be_off || !says_off));
    }
    rig_finish(self.line);
}

TEST(standby_several_ids_slow_answers_and_changes_by_hand_get_only_true_warnings) {
    for (size_t dialect = 0; otsc_set_has(catalog->usual, dialect); dialect++) {
        for (uint64_t seed = 1; seed <= SEEDS; seed++) {
            converse_on_site(dialect, seed);
        }
    }
}

static void let_the_display_show_itself(rig *self, size_t dialect) {
    const otsc_dialect *table = catalog->dialects[dialect];
    for (size_t i = 0; i < table->command_count; i++) {
        if (table->commands[i].op == OTSC_GET) {
            exchange(self, otsc_encode_command(&table->commands[i], MONITOR));
        }
    }
    assert_int_equal(display_dialects(self), otsc_set_of(dialect));
}

static void expect_mismatch(size_t display, bool plain_status, otsc_frame command) {
    rig *self = start(display, plain_status);
    let_the_display_show_itself(self, display);
    exchange(self, command);
    const otsc_reading taken = otsc_decode(catalog, display, &command, NULL);
    const bool breaks_a_rule =
        taken.fit == OTSC_FIT_WRONG_VALUE && taken.layout != NULL && taken.culprit == NULL;
    if (!otsc_has_finding(self->findings, breaks_a_rule ? OTSC_FINDING_VALUE_RANGE
                                                        : OTSC_FINDING_DIALECT_MISMATCH) ||
        display_dialects(self) != otsc_set_of(display)) {
        fail_msg("to a %s display:\n%s", catalog->dialects[display]->name, self->story);
    }
    rig_finish(self);
}

static size_t try_foreign_commands(size_t controller, size_t display) {
    const otsc_dialect *table = catalog->dialects[controller];
    uint64_t seed = controller * OTSC_DIALECTS_MAX + display;
    size_t tried = 0;
    for (size_t i = 0; i < table->command_count; i++) {
        const otsc_command *row = &table->commands[i];
        for (size_t k = 0; k < (row->request->field_count > 0 ? VALUES_PER_ROW : 2U); k++) {
            const otsc_frame command = random_command(row, MONITOR, &seed);
            if (!otsc_fits(otsc_decode(catalog, display, &command, NULL).fit)) {
                expect_mismatch(display, k % 2 == 1, command);
                tried++;
            }
        }
    }
    return tried;
}

TEST(a_command_of_another_dialect_is_a_mismatch_once_the_display_is_known) {
    for (size_t controller = 0; otsc_set_has(catalog->usual, controller); controller++) {
        for (size_t display = 0; otsc_set_has(catalog->usual, display); display++) {
            const size_t tried = try_foreign_commands(controller, display);
            assert_int_equal(tried > 0, controller != display);
        }
    }
}

TEST(a_foreign_controller_never_excludes_the_dialect_of_the_display) {
    enum { USUAL = 4 };
    for (uint64_t first_seed = 0; first_seed < USUAL * (uint64_t)SEEDS; first_seed++) {
        uint64_t seed = first_seed;
        const size_t display = first_seed % USUAL;
        const otsc_dialect *spoken = catalog->dialects[first_seed / USUAL % USUAL];
        rig *self = start(display, random_below(&seed, 2) == 0);
        for (size_t i = 0; i < EXCHANGES; i++) {
            exchange(self, random_command(random_row(spoken, &seed), MONITOR, &seed));
            if (!otsc_set_has(display_dialects(self), display)) {
                fail_msg("%s to %s, seed %u, exchange %zu:\n%s", spoken->name,
                         catalog->dialects[display]->name, (unsigned)first_seed, i, self->story);
            }
        }
        rig_finish(self);
    }
}

int main(void) {
    catalog = sample_catalog();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_healthy_conversation_keeps_its_dialect_and_gets_no_finding),
        cmocka_unit_test(
            standby_several_ids_slow_answers_and_changes_by_hand_get_only_true_warnings),
        cmocka_unit_test(a_command_of_another_dialect_is_a_mismatch_once_the_display_is_known),
        cmocka_unit_test(a_foreign_controller_never_excludes_the_dialect_of_the_display),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

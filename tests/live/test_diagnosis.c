// The analyzer on seeded conversations with the simulator, in every dialect.
#include "dialects/dialects.h"
#include "session/session.h"
#include "sim/sim.h"
#include "support/samples.h"
#include "support/unit.h"

#include "core/describe/describe.h"

enum { SEEDS = 150, EXCHANGES = 60, VALUES_PER_ROW = 12, MONITOR = 3 };

static otsc_catalog catalog;

typedef struct {
    sim *displays;
    sim_line *line;
    session *analysis;
    chunk_sink sink;
    void *link;
    int64_t now;
    otsc_finding_set findings; // of the last exchange
    char story[OTSC_TEXT_MAX];
    otsc_text told; // the last exchange in words, for a failure's message
} bench;

static void collect(void *context, const otsc_record *record) {
    bench *self = context;
    self->findings |= record->findings;
    otsc_text_bytes(&self->told, record->piece.bytes, record->piece.size);
    otsc_text_char(&self->told, '\n');
    for (otsc_finding finding = 0; finding < OTSC_FINDING_COUNT; finding++) {
        if (otsc_has_finding(record->findings, finding)) {
            otsc_text_format(&self->told, "  %s: ", otsc_finding_about(finding)->id);
            otsc_finding_text(&self->told, record, finding);
            otsc_text_char(&self->told, '\n');
        }
    }
}

static void start(bench *self, size_t dialect, bool plain_status) {
    static const uint8_t monitor = MONITOR;
    const sim_config config = {&catalog, dialect, &monitor, 1, .plain_status = plain_status};
    const link_info info = {"line", "display",
                            .traits = {OTSC_COMMAND, OTSC_START_CLEAN, .both_sides = true}};
    self->now = OTSC_NS_PER_S;
    self->displays = sim_new(&config);
    self->line = sim_connect(self->displays, self->now);
    self->analysis = session_new(&catalog, 0, 0, collect, self);
    self->sink = session_sink(self->analysis);
    self->link = self->sink.open(self->sink.context, &info);
}

static void finish(bench *self) {
    session_finish(self->analysis);
    session_free(self->analysis);
    sim_disconnect(self->line);
    sim_free(self->displays);
}

static void show(bench *self, uint8_t lane, const uint8_t *bytes, size_t size) {
    self->now += 30 * OTSC_NS_PER_MS;
    const otsc_chunk chunk = {OTSC_CHUNK_BYTES, lane, {.time_ns = self->now}, bytes, size};
    self->sink.feed(self->sink.context, self->link, &chunk);
}

static void exchange(bench *self, otsc_frame command) {
    uint8_t bytes[SIM_WRITE_MAX];
    size_t size = otsc_frame_write(&command, bytes);
    self->findings = 0;
    self->told = otsc_text_over(self->story, sizeof self->story);
    show(self, 0, bytes, size);
    sim_receive(self->line, bytes, size, self->now);
    size = sim_transmit(self->line, self->now, bytes);
    assert_true(size > 0 || command.monitor == OTSC_BROADCAST);
    if (size > 0) {
        show(self, 1, bytes, size);
    }
}

static otsc_dialect_set display_dialects(const bench *self) {
    return otsc_display_dialects(session_display(self->analysis, 0), &catalog);
}

static const otsc_command *random_row(const otsc_dialect *dialect, uint64_t *seed) {
    return &dialect->commands[random_below(seed, (uint32_t)dialect->command_count)];
}

static void converse_healthily(size_t dialect, uint64_t first_seed) {
    const otsc_dialect *table = catalog.dialects[dialect];
    uint64_t seed = first_seed;
    bench self;
    start(&self, dialect, first_seed % 2 == 1);
    const otsc_command *row = NULL;
    for (size_t i = 0; i < EXCHANGES; i++) {
        // Half of the Sets are read back, as a careful driver does.
        const bool reads_back = row != NULL && row->op == OTSC_SET && random_below(&seed, 2) == 0;
        row = reads_back ? otsc_dialect_find(table, OTSC_GET, row->name) : NULL;
        row = row != NULL ? row : random_row(table, &seed);
        const bool to_all = i > 0 && row->op == OTSC_SET && random_below(&seed, 16) == 0;
        exchange(&self, random_command(row, to_all ? OTSC_BROADCAST : MONITOR, &seed));
        const otsc_display *display = session_display(self.analysis, 0);
        const otsc_dialect_set allowed =
            display_dialects(&self) & otsc_controller_dialects(display, &catalog);
        if (self.findings != 0 || !otsc_set_has(allowed, dialect)) {
            fail_msg("%s, seed %u, exchange %zu, dialects %02X:\n%s", table->name,
                     (unsigned)first_seed, i, allowed, self.story);
        }
    }
    finish(&self);
}

TEST(a_healthy_conversation_keeps_its_dialect_and_gets_no_finding) {
    for (size_t dialect = 0; dialect < catalog.count; dialect++) {
        for (uint64_t seed = 1; seed <= SEEDS; seed++) {
            converse_healthily(dialect, seed);
        }
    }
}

static void let_the_display_show_itself(bench *self, size_t dialect) {
    const otsc_dialect *table = catalog.dialects[dialect];
    for (size_t i = 0; i < table->command_count; i++) {
        if (table->commands[i].op == OTSC_GET) {
            exchange(self, otsc_encode_command(&table->commands[i], MONITOR));
        }
    }
    assert_int_equal(display_dialects(self), otsc_set_of(dialect));
}

static void expect_mismatch(size_t display, bool plain_status, otsc_frame command) {
    bench self;
    start(&self, display, plain_status);
    let_the_display_show_itself(&self, display);
    exchange(&self, command);
    if (!otsc_has_finding(self.findings, OTSC_FINDING_DIALECT_MISMATCH) ||
        display_dialects(&self) != otsc_set_of(display)) {
        fail_msg("to a %s display:\n%s", catalog.dialects[display]->name, self.story);
    }
    finish(&self);
}

static size_t try_foreign_commands(size_t controller, size_t display) {
    const otsc_dialect *table = catalog.dialects[controller];
    uint64_t seed = controller * OTSC_DIALECTS_MAX + display;
    size_t tried = 0;
    for (size_t i = 0; i < table->command_count; i++) {
        const otsc_command *row = &table->commands[i];
        for (size_t k = 0; k < (row->request->field_count > 0 ? VALUES_PER_ROW : 2U); k++) {
            const otsc_frame command = random_command(row, MONITOR, &seed);
            if (!otsc_fits(otsc_decode(&catalog, display, &command, NULL).fit)) {
                expect_mismatch(display, k % 2 == 1, command);
                tried++;
            }
        }
    }
    return tried;
}

TEST(a_command_of_another_dialect_is_a_mismatch_once_the_display_is_known) {
    for (size_t controller = 0; controller < catalog.count; controller++) {
        for (size_t display = 0; display < catalog.count; display++) {
            const size_t tried = try_foreign_commands(controller, display);
            assert_int_equal(tried > 0, controller != display);
        }
    }
}

TEST(a_foreign_controller_never_excludes_the_dialect_of_the_display) {
    for (uint64_t first_seed = 0; first_seed < 4 * (uint64_t)SEEDS; first_seed++) {
        uint64_t seed = first_seed;
        const size_t display = first_seed % catalog.count;
        const otsc_dialect *spoken = catalog.dialects[first_seed / catalog.count % catalog.count];
        bench self;
        start(&self, display, random_below(&seed, 2) == 0);
        for (size_t i = 0; i < EXCHANGES; i++) {
            exchange(&self, random_command(random_row(spoken, &seed), MONITOR, &seed));
            if (!otsc_set_has(display_dialects(&self), display)) {
                fail_msg("%s to %s, seed %u, exchange %zu:\n%s", spoken->name,
                         catalog.dialects[display]->name, (unsigned)first_seed, i, self.story);
            }
        }
        finish(&self);
    }
}

int main(void) {
    otsc_load_dialects(&catalog);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_healthy_conversation_keeps_its_dialect_and_gets_no_finding),
        cmocka_unit_test(a_command_of_another_dialect_is_a_mismatch_once_the_display_is_known),
        cmocka_unit_test(a_foreign_controller_never_excludes_the_dialect_of_the_display),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

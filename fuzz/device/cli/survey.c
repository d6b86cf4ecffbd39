// otscope-fuzz survey: what a display answers, from Gets alone.
#include "device/cli/setup.h"
#include "device/run/baseline.h"

enum { USUAL_ROUNDS = 3 };

static const option REPEAT = {
    .name = "repeat",
    .value = "N",
    .kind = OPTION_IS_NUMBER,
    .min = 1,
    .max = 1000,
    .help = "Ask each Get this many times, for the latencies; 3 by default.",
};

// Once for all the dialects that have it, when it comes up in the first of them.
static void show_get(setup *self, size_t dialect, const otsc_command *row, const otsc_frame *get) {
    const otsc_catalog *catalog = self->settings.catalog;
    otsc_dialect_set having = 0;
    for (size_t other = 0; other < catalog->count; other++) {
        const otsc_reading reading = otsc_decode(catalog, other, get, NULL);
        having |= reading.op == OTSC_GET && otsc_fits(reading.fit) ? otsc_set_of(other) : 0;
    }
    if (otsc_set_first(having) == dialect) {
        self->report->planned_get(&self->out, catalog, having, row, get);
    }
}

static void show_gets(setup *self) {
    const otsc_catalog *catalog = self->settings.catalog;
    for (size_t dialect = 0; dialect < catalog->count; dialect++) {
        const otsc_dialect *table = catalog->dialects[dialect];
        for (const otsc_command *row = table->commands;
             row < table->commands + table->command_count; row++) {
            otsc_frame gets[GET_VARIANTS_MAX];
            const size_t count = get_variants(row, self->settings.monitor, gets);
            for (size_t i = 0; i < count; i++) {
                show_get(self, dialect, row, &gets[i]);
            }
        }
    }
}

static int survey(setup *self) {
    if (!setup_get_consent(self, NULL)) {
        return EXIT_TROUBLE;
    }
    if (option_given(self->given, &OPTION_DRY_RUN)) {
        show_gets(self);
        return EXIT_DONE;
    }
    const int status =
        setup_connect(self, (size_t)option_number(self->given, &REPEAT, USUAL_ROUNDS));
    if (self->display != NULL && self->display->waits.count > 0) {
        self->report->survey(&self->out, self->display, self->name);
    }
    return status;
}

static int run_survey(const arguments *given) {
    setup self;
    return setup_close(&self, setup_prepare(&self, given, 1) ? survey(&self) : EXIT_TROUBLE);
}

const subcommand SURVEY_SUBCOMMAND = {
    .name = "survey",
    .usage = "TARGET",
    .brief = "find a display's dialect, and which Gets it answers",
    .description =
        "Sends only well-formed Gets. It reports the dialect, which Gets work, are refused or are "
        "ignored, their latencies, and where the answers depart from the manual. A code that is a "
        "Get in one dialect and a Set in another is sent only once the display's own replies have "
        "ruled that other out.",
    .options = OPTIONS(TARGET_OPTIONS, &OPTION_SURVEY_FORMAT, &REPEAT),
    .examples = EXAMPLES(
        {"A display on the network", "192.0.2.7"},
        {"The third display on a serial line", "/dev/ttyUSB0 --baud 115200 --monitor 3"},
        {"Latencies from 50 rounds, for a script", "192.0.2.7 --yes --repeat 50 --format json"}),
    .min_operands = 1,
    .max_operands = 1,
    .run = run_survey,
};

// otscope doctor: finds a display, or says why it cannot be reached.
#include "cli/live.h"
#include "cli/subcommands.h"
#include "live/doctor/report.h"
#include "output/destination.h"
#include "platform/process.h"

#include <stdio.h>

enum { MINUTE_MS = 60000, PROBES_PER_NOTICE = 50 };

static const option MONITOR = {
    .name = "monitor",
    .value = "N",
    .kind = OPTION_IS_NUMBER,
    .min = 1,
    .max = UINT8_MAX,
    .repeats = true,
    .help = "Try only this monitor id, and not all 255.",
};

static const option PACE = {
    .name = "pace",
    .value = "MS",
    .kind = OPTION_IS_NUMBER,
    .min = 1,
    .max = MINUTE_MS,
    .help = "The least number of milliseconds between two commands; 120 by default. With 510 it "
            "keeps the manuals' rule to wait 500 ms for each reply.",
};

static const option PATIENCE = {
    .name = "timeout",
    .value = "MS",
    .kind = OPTION_IS_NUMBER,
    .min = 1,
    .max = MINUTE_MS,
    .help = "How many milliseconds the slowest display may take to answer, or to take the "
            "connection; 3000 by default.",
};

static const option RATE = {
    .name = "baud",
    .value = "N",
    .kind = OPTION_IS_NUMBER,
    .min = 50,
    .max = 4000000,
    .help = "Try only this speed of a serial port.",
};

static const option FORMAT = {
    .name = "format",
    .value = "FORMAT",
    .kind = OPTION_IS_CHOICE,
    .choices = CHOICES([FORMAT_TEXT] = "text", [FORMAT_JSON] = "json"),
    .help = "How to print; text by default.",
};

typedef struct {
    search *finder;
    presenter *analysis;
    examination seen;
    doctor_report report;
    const probe *last;
    size_t swept;
} visit;

static void hear_record(void *context, const otsc_record *record) {
    search_hear(((visit *)context)->finder, record, clock_steady());
}

static doctor_report *clear_for_report(void *context) {
    show_status(NULL);
    return &((visit *)context)->report;
}

static void show_answer(void *context, const found_display *display) {
    report_answer(clear_for_report(context), display);
}

static void show_display(void *context, const found_display *display) {
    report_display(clear_for_report(context), display);
}

static void show_clue(void *context, clue which) { report_clue(clear_for_report(context), which); }

static void show_progress(void *context, const probe *sent) {
    visit *self = context;
    const bool is_new =
        self->last == NULL || sent->stage != self->last->stage || sent->baud != self->last->baud;
    char rate[32] = "";
    if (sent->baud != 0) {
        snprintf(rate, sizeof rate, " at %u baud", (unsigned)sent->baud);
    }
    self->swept = is_new ? 1 : self->swept + 1;
    self->last = sent;
    if (is_new && sent->stage == STAGE_SWEEP) {
        complain("asking every monitor id%s, for about %u s; Ctrl-C ends with what is known", rate,
                 (unsigned)(UINT8_MAX * sent->wait_ns / OTSC_NS_PER_S) + 1);
    }
    char line[96];
    snprintf(line, sizeof line, "asking monitor %u%s%s", sent->monitor, rate,
             sent->stage == STAGE_CAREFUL ? " again, slowly" : "");
    if (is_terminal(FD_STDERR)) {
        show_status(line);
    } else if (sent->stage == STAGE_SWEEP ? self->swept % PROBES_PER_NOTICE == 0 : is_new) {
        complain("%s", line);
    }
}

static bool flush_recording(void *context, const loop *turn) {
    (void)turn;
    const visit *self = context;
    presenter_flush(self->analysis);
    return self->report.out.error == 0;
}

static search_limits chosen_limits(const arguments *given, const endpoint *where) {
    search_limits limits = {
        .serial = where->kind == ENDPOINT_SERIAL,
        .baud = (uint32_t)option_number(given, &RATE, 0),
        .has_named = option_given(given, &MONITOR),
        .pace_ns = (int64_t)option_number(given, &PACE, DOCTOR_PACE_MS) * OTSC_NS_PER_MS,
        .patience_ns =
            (int64_t)option_number(given, &PATIENCE, DOCTOR_PATIENCE_MS) * OTSC_NS_PER_MS,
    };
    for (size_t i = 0; i < option_count(given, &MONITOR); i++) {
        limits.named[option_at(given, &MONITOR, i)->number] = true;
    }
    return limits;
}

// The lines that we print must load the same dialects.
static void add_dialect_files(otsc_text *options, const arguments *given) {
    for (size_t i = 0; i < option_count(given, &OPTION_DIALECT_FILE); i++) {
        otsc_text_add(options, " --dialect-file ");
        shell_quote(options, option_at(given, &OPTION_DIALECT_FILE, i)->text);
    }
}

// The port comes first, so that a mistyped one does not cost an earlier recording.
static int examine(visit *self, doctor *prober, const presenter_settings *settings) {
    if (doctor_history(prober)->trouble == TROUBLE_NONE) {
        self->analysis = presenter_open(settings);
        if (self->analysis == NULL) {
            return EXIT_TROUBLE;
        }
        stop_catch(STOP_LIVE);
        const watcher watchers[] = {
            doctor_start(prober, presenter_sink(self->analysis),
                         (progress_hook){show_progress, self}),
            session_alarm(presenter_session(self->analysis)),
            {.step = flush_recording, .context = self},
        };
        loop_run(watchers, sizeof watchers / sizeof watchers[0]);
        doctor_stop(prober);
        search_finish(self->finder);
    }
    report_diagnosis(clear_for_report(self));
    if (self->analysis != NULL && presenter_close(self->analysis) != EXIT_DONE) {
        return EXIT_TROUBLE;
    }
    return self->seen.result->count > 0 ? EXIT_DONE : EXIT_FINDING;
}

static int run_doctor(const arguments *given) {
    endpoint where;
    presenter_settings settings;
    if (!read_display_target(given->operands[0], &where) ||
        !chosen_presentation(given, &settings)) {
        return EXIT_TROUBLE;
    }
    const search_limits limits = chosen_limits(given, &where);
    if (limits.baud != 0 && !limits.serial) {
        return usage_error(given,
                           "--baud is for serial ports; a serial server has its own setting");
    }
    if (settings.recording.path != NULL && is_standard_stream(settings.recording.path)) {
        return usage_error(given, "the diagnosis goes to standard output; give -w a file name");
    }
    char dialect_files[COMMAND_LINE_MAX];
    otsc_text options = otsc_text_over(dialect_files, sizeof dialect_files);
    add_dialect_files(&options, given);
    visit self = {0};
    settings.show = SHOW_NOTHING;
    settings.on_record = hear_record;
    settings.context = &self;
    self.finder = search_new(
        &limits, settings.catalog,
        otsc_set_prefer(settings.catalog->all | settings.catalog->sicp, settings.dialect),
        (search_hooks){show_answer, show_display, show_clue, &self});
    doctor *prober = doctor_open(&where, &limits, self.finder);
    self.seen = (examination){.catalog = settings.catalog,
                              .target = given->operands[0],
                              .where = &where,
                              .limits = &limits,
                              .named_dialect = settings.dialect,
                              .dialect_files = dialect_files,
                              .result = search_outcome(self.finder),
                              .history = doctor_history(prober)};
    self.report = (doctor_report){.out = writer_to(FD_STDOUT),
                                  .json = option_number(given, &FORMAT, 0) == FORMAT_JSON,
                                  .style = {settings.color, terminal_width(FD_STDOUT, NO_WRAPPING)},
                                  .seen = &self.seen};
    const int status = examine(&self, prober, &settings);
    doctor_free(prober);
    search_free(self.finder);
    return destination_close(&self.report.out, "-") ? status : EXIT_TROUBLE;
}

const subcommand DOCTOR_SUBCOMMAND = {
    .name = "doctor",
    .usage = "TARGET",
    .brief = "find a display, or say why it cannot be reached",
    .description =
        "The target is a serial device or HOST[:PORT] (port 5000 by default). The doctor tries "
        "every monitor id, and on a serial port finds the baud rate. It sends only Gets that are "
        "harmless in every known family of displays, and only to that target.\n"
        "It ends with what it found and a send line that works, or with what to try next, most "
        "likely first. A whole search takes about 40 seconds for each baud rate. Displays are "
        "shown as they answer, and Ctrl-C ends it with what is known by then.\n"
        "The exit status is 0 if a display answered, and else 1.",
    .options = OPTIONS(&MONITOR, &RATE, &OPTION_DIALECT, &PATIENCE, &PACE, &FORMAT, &OPTION_COLOR,
                       &OPTION_WRITE),
    .examples =
        EXAMPLES({"Find out why a display on the LAN does not answer", "192.0.2.7"},
                 {"Find the baud rate and the ids on a serial line", "/dev/ttyUSB0"},
                 {"Check one display quickly, for a script", "192.0.2.7 --monitor 1 --format json"},
                 {"Keep the traffic for the vendor", "/dev/ttyUSB0 -w site.pcapng"}),
    .min_operands = 1,
    .max_operands = 1,
    .run = run_doctor,
};

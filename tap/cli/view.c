// otscope view: browses files in the console, while they are still being read.

#include "cli/files.h"
#include "cli/screen.h"
#include "cli/subcommands.h"

enum {
    FIRST_LOOK_MS = 200, // a file that turns out in this time to hold nothing gets no console
    READING_SLICE_MS = 10,
};

typedef struct {
    presenter *shown;
    console *screen;
    watcher serving; // the console's
    input *reader;
    writer messages; // the reader's, to be printed once the console has closed
    int awaited;     // the pipe that has nothing to read just now
    bool may_read;
    bool goes_on; // the last loop ended for more reading, and not by a key or a signal
    bool stopped;
} viewer;

static void report(void *context, input_severity severity, const char *message) {
    viewer *self = context;
    (severity == INPUT_ERROR ? console_failure : console_notice)(self->screen, message);
    write_string(&self->messages, message);
    write_char(&self->messages, '\0');
}

static void prepare_reading(void *context, loop *turn) {
    const viewer *self = context;
    loop_watch(turn, self->awaited, WAIT_READ);
    loop_wake_at(turn, self->awaited < 0 ? 0 : OTSC_NEVER);
}

// It lets one whole turn pass before it ends the loop, since a stop signal acts at a turn's end.
static bool step_reading(void *context, const loop *turn) {
    viewer *self = context;
    self->goes_on = self->may_read;
    self->may_read = self->awaited < 0 || loop_ready(turn, self->awaited) != 0;
    return !self->goes_on;
}

// Serves the console until the descriptor is readable; given -1, for a moment. False to stop.
static bool serve_console(void *context, int fd) {
    viewer *self = context;
    if (!self->stopped) {
        presenter_flush(self->shown);
        console_progress(self->screen, input_progress(self->reader));
        self->awaited = fd;
        self->may_read = false;
        self->goes_on = false;
        const watcher watchers[] = {self->serving, {prepare_reading, step_reading, self}};
        loop_run(watchers, 2);
        self->stopped = !self->goes_on;
    }
    return !self->stopped;
}

// Returns false if a file could not be read to its end.
static bool read_into_console(viewer *self, const arguments *given) {
    input_options options = chosen_input(given);
    options.report = report;
    options.before_wait = serve_console;
    options.context = self;
    self->reader =
        input_open(given->operands, given->operand_count, &options, presenter_sink(self->shown));
    int64_t next_turn = clock_steady() + FIRST_LOOK_MS * OTSC_NS_PER_MS;
    while (!self->stopped && input_step(self->reader)) {
        if (clock_steady() >= next_turn) {
            serve_console(self, -1);
            next_turn = clock_steady() + READING_SLICE_MS * OTSC_NS_PER_MS;
        }
    }
    const double progress = input_progress(self->reader);
    if (self->stopped && progress >= 0) {
        phrase note;
        otsc_text text = phrase_text(&note);
        otsc_text_format(&text, "Reading was stopped at %u%%, so this covers only that part.",
                         (unsigned)(100 * progress));
        presenter_note(self->shown, note.chars);
    }
    input_stats stats;
    const bool whole = input_close(self->reader, &stats);
    present_input_stats(self->shown, &stats);
    return whole;
}

static int browse(viewer *self, const arguments *given) {
    self->serving = console_watcher(self->screen, self->shown);
    self->messages = writer_to(WRITER_TO_MEMORY);
    const bool whole = read_into_console(self, given);
    presenter_flush(self->shown);
    console_linger(self->screen);
    close_console(&self->screen);
    for (size_t at = 0; at < self->messages.length; at += strlen(self->messages.chars + at) + 1) {
        complain("%s", self->messages.chars + at);
    }
    writer_free(&self->messages);
    if (!whole) {
        presenter_skip_empty_summary(self->shown);
    }
    const int status = presenter_close(self->shown);
    return whole ? status : EXIT_TROUBLE;
}

static bool is_standard_input(const char *path) { return strcmp(path, "-") == 0; }

// What comes through a pipe may go on for ever, so the console follows it as it does a port.
static bool is_pipe(const char *path) {
    const file_kind kind = (is_standard_input(path) ? file_about(FD_STDIN) : path_about(path)).kind;
    return kind != FILE_MISSING && kind != FILE_REGULAR;
}

static int run_view(const arguments *given) {
    if (!wants_console(given)) {
        return READ_SUBCOMMAND.run(given);
    }
    presenter_settings settings;
    if (!chosen_presentation(given, &settings) || !protect_files(given, &settings.recording)) {
        return EXIT_TROUBLE;
    }
    size_t count = 0;
    const char *const *paths = chosen_files(given, &count);
    bool live = false;
    for (size_t i = 0; i < count; i++) {
        if (is_standard_input(paths[i]) && is_terminal(FD_STDIN)) {
            return usage_error(given, "view needs a FILE, or data through a pipe");
        }
        live |= is_pipe(paths[i]);
    }
    phrase source;
    otsc_text text = phrase_text(&source);
    otsc_text_add(&text, is_standard_input(paths[0]) ? "standard input" : paths[0]);
    if (count > 1) {
        otsc_text_format(&text, " and %u more", (unsigned)count - 1);
    }

    stop_catch(STOP_LIVE);
    viewer self = {0};
    open_console(given, source.chars, live, &settings, &self.screen);
    self.shown = self.screen != NULL ? presenter_open(&settings) : NULL;
    if (self.shown == NULL) {
        close_console(&self.screen);
        return EXIT_TROUBLE;
    }
    return browse(&self, given);
}

const subcommand VIEW_SUBCOMMAND = {
    .name = "view",
    .usage = "[FILE|-]...",
    .brief = "browse captures and logs in the console",
    .description =
        "Opens anything that 'otscope read' can read in the full-screen console: the conversation, "
        "each frame field by field, and the state of each display. A large file can be browsed "
        "while it is still being read, and a pipe is followed as it grows. Press ? for the keys.\n"
        "Piped, or with --format or --summary, it prints as 'otscope read' does.",
    .options = OPTIONS(FILTER_OPTIONS, &OPTION_SCROLLBACK, DECODING_OPTIONS, INPUT_OPTIONS,
                       PRINTING_OPTIONS, RECORDING_OPTIONS),
    .examples = EXAMPLES(
        {"Browse a capture", "site.pcapng"},
        {"Start with only what went wrong", "--problems lobby-*.pcapng"},
        {"Watch another machine's network", "$ ssh pi tcpdump -U -w - port 5000 | otscope view -"}),
    .max_operands = ANY_NUMBER,
    .run = run_view,
};

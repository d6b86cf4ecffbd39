// Opens the page's one conversation, from files or a live line, and goes through it in steps.
#include "base/json.h"
#include "base/memory.h"
#include "cli/check.h"
#include "cli/explain.h"
#include "cli/files.h"
#include "cli/typed_message.h"
#include "output/destination.h"
#include "platform/clock.h"
#include "web/module/line.h"
#include "web/module/rows.h"
#include "web/module/subcommands.h"

#include <stdlib.h>

// A step is short enough for the worker to hear a Stop and to read ahead between two.
enum { STEP_MS = 40, READS_BETWEEN_LOOKS = 8, HEARD_MAX = 16 * 1024 * 1024 };

static struct {
    presenter *show;
    input *files;
    live_line *line;
    const char **paths;
} current;

static void keep_record(void *context, const otsc_record *record) {
    rows_add(context, record, NULL);
}

static bool choose_settings(const arguments *given, presenter_settings *settings) {
    const bool chosen = chosen_presentation(given, settings);
    settings->format = FORMAT_JSON;
    settings->show = SHOW_SUMMARY;
    settings->on_record = keep_record;
    return chosen;
}

static bool open_presenter(const arguments *given) {
    presenter_settings settings;
    current.show = choose_settings(given, &settings) ? presenter_open(&settings) : NULL;
    return current.show != NULL;
}

int show_read(const arguments *given) {
    if (!open_presenter(given)) {
        return EXIT_TROUBLE;
    }
    current.paths = must_allocate(given->operand_count, sizeof *current.paths);
    memcpy(current.paths, given->operands, given->operand_count * sizeof *current.paths);
    input_options options = chosen_input(given);
    options.report = report_to_presenter;
    options.context = current.show;
    current.files =
        input_open(current.paths, given->operand_count, &options, presenter_sink(current.show));
    return EXIT_DONE;
}

int show_explain(const arguments *given) {
    presenter_settings settings;
    return choose_settings(given, &settings) ? explain_given(given, &settings) : EXIT_TROUBLE;
}

int show_check(const arguments *given) { return check_given(given, rows_add, NULL); }

static const option PORTS = {
    .name = "ports", .value = "N", .kind = OPTION_IS_NUMBER, .max = OTSC_LANES};

static int show_line(const arguments *given) {
    if (!open_presenter(given)) {
        return EXIT_TROUBLE;
    }
    current.line =
        line_open(shared_catalog(), given->operands[0], (size_t)option_number(given, &PORTS, 0),
                  (uint32_t)option_number(given, &OPTION_BAUD, OTSC_BAUD_USUAL),
                  presenter_sink(current.show));
    return current.line != NULL ? EXIT_DONE : EXIT_TROUBLE;
}

const subcommand SHOW_LINE_SUBCOMMAND = {
    .name = "show-line",
    .usage = "NAME",
    .options = OPTIONS(&PORTS, &OPTION_BAUD, DECODING_OPTIONS, &OPTION_WRITE),
    .min_operands = 1,
    .max_operands = 1,
    .run = show_line,
};

// False when all has been read.
static bool read_some(void) {
    const int64_t until = clock_steady() + STEP_MS * OTSC_NS_PER_MS;
    for (size_t i = 1; input_step(current.files); i++) {
        if (i % READS_BETWEEN_LOOKS == 0 && clock_steady() >= until) {
            return true;
        }
    }
    return false;
}

static int run_step(const arguments *given) {
    (void)given;
    if (current.line != NULL) {
        line_step(current.line);
    }
    const bool has_more = current.files != NULL ? read_some() : current.line != NULL;
    const double done = current.files != NULL ? input_progress(current.files) : 0;
    writer out = writer_to(FD_STDOUT);
    json_begin(&out, "records");
    write_number(&out, rows_count() + rows_left_out());
    json_signed(&out, "percent", done > 0 ? (int32_t)(100 * done) : 0);
    json_flag(&out, "more", has_more);
    write_string(&out, "}\n");
    return destination_close(&out, "-") ? EXIT_DONE : EXIT_TROUBLE;
}

const subcommand STEP_SUBCOMMAND = {.name = "step", .options = NO_OPTIONS, .run = run_step};

// Of a live line, so far. Its recording is brought up to date too.
static int run_summary(const arguments *given) {
    if (current.show == NULL) {
        return usage_error(given, "nothing is open");
    }
    presenter_flush(current.show);
    writer out = writer_to(FD_STDOUT);
    print_summary_json(&out, presenter_summary(current.show));
    return destination_close(&out, "-") ? EXIT_DONE : EXIT_TROUBLE;
}

const subcommand SUMMARY_SUBCOMMAND = {
    .name = "summary", .options = NO_OPTIONS, .run = run_summary};

// It may come before the end of the files. It prints the summary, and the rows stay.
static int run_finish(const arguments *given) {
    if (current.show == NULL) {
        return usage_error(given, "nothing is open");
    }
    bool is_whole = true;
    if (current.files != NULL) {
        input_stats stats;
        is_whole = input_close(current.files, &stats);
        present_input_stats(current.show, &stats);
    } else if (current.line != NULL) {
        line_close(current.line);
    }
    const int status = presenter_close(current.show);
    free(current.paths);
    memset(&current, 0, sizeof current);
    return is_whole ? status : EXIT_TROUBLE;
}

const subcommand FINISH_SUBCOMMAND = {.name = "finish", .options = NO_OPTIONS, .run = run_finish};

static const option PORT_INDEX = {
    .name = "port", .value = "INDEX", .kind = OPTION_IS_NUMBER, .max = OTSC_LANES - 1};
static const option NEWS = {
    .name = "news",
    .value = "WHAT",
    .kind = OPTION_IS_CHOICE,
    .choices = CHOICES("bytes", "break", "lost", "unplugged", "replugged"),
};

// The bytes are on standard input.
static int run_hear(const arguments *given) {
    static const otsc_chunk_kind kinds[] = {OTSC_CHUNK_BYTES, OTSC_CHUNK_BREAK, OTSC_CHUNK_GAP,
                                            OTSC_CHUNK_UNPLUGGED, OTSC_CHUNK_REPLUGGED};
    if (current.line == NULL) {
        return usage_error(given, "no line is open");
    }
    writer heard = writer_to(WRITER_TO_MEMORY);
    write_file_content(&heard, FD_STDIN, HEARD_MAX);
    line_hear(current.line, (size_t)option_number(given, &PORT_INDEX, 0),
              (otsc_chunk){.kind = kinds[option_number(given, &NEWS, 0)],
                           .bytes = heard.length > 0 ? (const uint8_t *)heard.chars : NULL,
                           .size = heard.length});
    writer_free(&heard);
    return EXIT_DONE;
}

const subcommand HEAR_SUBCOMMAND = {
    .name = "hear", .options = OPTIONS(&PORT_INDEX, &NEWS), .run = run_hear};

// As `send`. It prints the bytes for the page to write to its port, or what to ask first.
static int run_say(const arguments *given) {
    typed_message what = {0};
    uint8_t frame[OTSC_FRAME_MAX];
    bool done = current.line != NULL && read_typed_message(given, &what);
    writer out = writer_to(FD_STDOUT);
    if (done && what.danger != NULL && !option_given(given, &OPTION_YES)) {
        json_begin_string(&out, "danger", what.danger);
        write_string(&out, "}\n");
    } else if (done) {
        const uint8_t *bytes = what.raw.bytes != NULL ? what.raw.bytes : frame;
        const size_t size =
            bytes == frame ? otsc_frame_write(&what.command.frame, frame) : what.raw.size;
        done = line_say(current.line, bytes, size);
        json_begin(&out, "hex");
        write_char(&out, '"');
        write_hex(&out, bytes, done ? size : 0);
        write_string(&out, "\"}\n");
    }
    free(what.raw.bytes);
    return destination_close(&out, "-") && done ? EXIT_DONE : EXIT_TROUBLE;
}

const subcommand SAY_SUBCOMMAND = {
    .name = "say",
    .usage = "TARGET COMMAND...",
    .options = OPTIONS(&OPTION_DIALECT, &OPTION_ADDRESSEE, &OPTION_RAW, &OPTION_YES),
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .run = run_say,
};

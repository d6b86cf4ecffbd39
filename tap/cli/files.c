// What the subcommands that read files or pasted bytes share.
#include "cli/files.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

#include "input/read_ahead.h"
#include "output/destination.h"
#include "platform/signals.h"
#include "platform/wait.h"

enum { PROGRESS_AFTER_MS = 500, PROGRESS_EVERY_MS = 100 };

const option OPTION_INPUT = {
    .name = "input",
    .value = "FORMAT",
    .kind = OPTION_IS_CHOICE,
    .choice_at = input_format_name,
    .help = "The format of the files, if the one that is detected is wrong.",
};
const option OPTION_BASE = {
    .name = "base",
    .value = "BASE",
    .kind = OPTION_IS_CHOICE,
    .choices = CHOICES([NUMBER_BASE_AUTO] = "auto", [NUMBER_BASE_HEX] = "hex",
                       [NUMBER_BASE_DECIMAL] = "decimal"),
    .help = "How to read bare numbers such as 21 01; with auto, the default, the checksum decides.",
};

input_options chosen_input(const arguments *given) {
    static uint16_t ports[UINT16_MAX];
    input_options options = {
        .ports = ports,
        .catalog = shared_catalog(),
        .format = option_number(given, &OPTION_INPUT, 0) != 0
                      ? option_text(given, &OPTION_INPUT, NULL)
                      : NULL,
        .base = (number_base)option_number(given, &OPTION_BASE, NUMBER_BASE_AUTO),
    };
    for (size_t i = 0; i < given->value_count && options.port_count < UINT16_MAX; i++) {
        if (given->values[i].which == &OPTION_PORT) {
            ports[options.port_count++] = (uint16_t)given->values[i].number;
        }
    }
    return options;
}

const char *const *chosen_files(const arguments *given, size_t *count) {
    static const char *const STANDARD_INPUT[] = {"-"};
    *count = given->operand_count > 0 ? given->operand_count : 1;
    return given->operand_count > 0 ? given->operands : STANDARD_INPUT;
}

bool protect_files(const arguments *given, recorder_settings *recording) {
    recording->inputs = chosen_files(given, &recording->input_count);
    const char *path = recording->path;
    if (path == NULL || is_standard_stream(path) || path_about(path).kind == FILE_MISSING) {
        return true;
    }
    for (size_t i = 0; i < recording->input_count; i++) {
        const char *name = recording->inputs[i];
        if (!is_standard_stream(name) && !path_is_readable(name)) {
            complain("%s: cannot open: %s; %s is left as it was", name, strerror(errno), path);
            return false;
        }
    }
    return true;
}

void present_input_stats(presenter *show, const input_stats *stats) {
    if (stats->lines > 0) {
        presenter_count(show, "lines", NULL, stats->lines);
    }
    presenter_count(show, "packets", NULL, stats->packets);
    presenter_count(show, "links", NULL, stats->links);
    presenter_count(show, "foreign_connections", NULL, stats->foreign_connections);
    presenter_count(show, "foreign_bytes", NULL, stats->foreign_bytes);
    presenter_count(show, "evicted_connections", NULL, stats->evicted);
    presenter_count(show, "dropped_packets", NULL, stats->dropped);
    phrase words;
    for (input_skip cause = 0; cause < INPUT_SKIP_CAUSES; cause++) {
        otsc_text key = phrase_text(&words);
        otsc_text_format(&key, "skipped_%s", input_skip_id(cause));
        presenter_count(show, words.chars, NULL, stats->skipped[cause]);
    }
    otsc_text note = phrase_text(&words);
    otsc_text_add(&note, "Skipped: ");
    const size_t lead = note.length;
    input_describe_set_aside(stats, &note);
    if (note.length > lead) {
        otsc_text_char(&note, '.');
        presenter_note(show, words.chars);
    }
}

void report_to_presenter(void *context, input_severity severity, const char *message) {
    (void)severity;
    presenter_flush(context); // so that the message stands after the records before the damage
    complain("%s", message);
}

typedef struct {
    presenter *show;
    bool must_finish;
    bool shows_progress;
    int64_t start_ms;
    int64_t next_ms; // when to show progress
} file_reading;

static void report_in_turn(void *context, input_severity severity, const char *message) {
    report_to_presenter(((const file_reading *)context)->show, severity, message);
}

// Ctrl-C on `tcpdump ... | otscope read -` reaches both, and the user still wants the summary.
static bool wait_for_pipe(void *context, int fd) {
    static bool catching;
    if (!catching) {
        catching = true;
        stop_catch(STOP_READING);
    }
    if (!presenter_flush(((const file_reading *)context)->show)) {
        return false;
    }
    wait_entry awaited[] = {{.fd = fd, .wanted = WAIT_READ},
                            {.fd = stop_fd(), .wanted = WAIT_READ}};
    wait_for_any(awaited, 2, OTSC_NEVER);
    return !stop_requested();
}

static int64_t now_ms(void) { return clock_steady() / OTSC_NS_PER_MS; }

static void show_progress(const presenter *show, double done, int64_t elapsed_ms) {
    writer line = writer_to(WRITER_TO_MEMORY);
    write_string(&line, "Reading: ");
    write_count(&line, presenter_summary(show)->frames, "frame", "frames");
    if (done > 0) {
        write_format(&line, ", %d%%, about %.0f s left", (int)(100 * done),
                     (double)elapsed_ms / 1000 * (1 - done) / done);
    }
    show_status(writer_string(&line));
    writer_free(&line);
}

// Records that go to the terminal, or through a pipe to a pager on it, would run into the line.
static bool has_room_for_progress(bool prints_records) {
    return is_terminal(FD_STDERR) &&
           (!prints_records ||
            (!is_terminal(FD_STDOUT) && file_about(FD_STDOUT).kind != FILE_OTHER));
}

static bool goes_on(void *context, double progress) {
    file_reading *self = context;
    if (self->shows_progress && now_ms() >= self->next_ms) {
        show_progress(self->show, progress, now_ms() - self->start_ms);
        self->next_ms = now_ms() + PROGRESS_EVERY_MS;
    }
    return !stop_requested() && (self->must_finish || !presenter_stopped(self->show));
}

bool read_files(const arguments *given, presenter *show, bool prints_records) {
    file_reading self = {
        .show = show,
        // In `otscope read a.pcap -w b.pcapng | head` the recording must still be whole.
        .must_finish = !is_standard_stream(option_text(given, &OPTION_WRITE, "-")),
        .shows_progress = has_room_for_progress(prints_records),
        .start_ms = now_ms(),
        .next_ms = now_ms() + PROGRESS_AFTER_MS};
    input_options options = chosen_input(given);
    options.report = report_in_turn;
    options.before_wait = wait_for_pipe;
    options.context = &self;
    size_t count = 0;
    const char *const *paths = chosen_files(given, &count);
    input_stats stats;
    const bool whole = read_ahead(paths, count, &options, presenter_sink(show), goes_on, &stats);
    show_status(NULL);
    present_input_stats(show, &stats);
    return whole;
}

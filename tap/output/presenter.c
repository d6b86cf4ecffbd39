// Everything between a source of bytes and the user.
#include "output/presenter.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/message.h"
#include "output/destination.h"

// Well below the writer's own limit, so that the recording is always written out first.
enum { FLUSH_SIZE = 48 * 1024 };

struct presenter {
    presenter_settings settings;
    bool filters;
    bool prints;
    bool has_printed;
    bool stopped;
    bool has_failed; // to write to stdout, and has said so
    uint64_t filtered_out;
    session *session;
    chunk_sink sink;
    recorder *recorder;
    writer out;
    text_style style;
    printer printer;
    summary summary;
};

static void present(void *context, const otsc_record *record) {
    presenter *self = context;
    const presenter_settings *settings = &self->settings;
    otsc_record excused;
    if ((record->findings & settings->ignored) != 0) {
        excused = *record;
        excused.findings &= ~settings->ignored;
        record = &excused;
    }
    if (self->recorder != NULL) {
        recorder_record(self->recorder, record);
    }
    if (!self->filters || filter_selects(&settings->filter, record)) {
        summary_add(&self->summary, record);
        if (self->prints && !self->stopped &&
            (record->findings != 0 || !settings->filter.problems_only)) {
            print_record(&self->printer, record);
            self->has_printed = true;
            if (self->out.length >= FLUSH_SIZE) {
                presenter_flush(self);
            }
        }
    } else {
        summary_pass_over(&self->summary, record);
        self->filtered_out++;
    }
    if (settings->on_record != NULL) {
        settings->on_record(settings->context, record);
    }
}

// All that `present` would do for --summary alone.
static void only_count(void *context, const otsc_record *record) {
    summary_add(&((presenter *)context)->summary, record);
}

static bool records_to_stdout(const presenter_settings *settings) {
    return settings->recording.path != NULL && is_standard_stream(settings->recording.path);
}

presenter *presenter_open(const presenter_settings *settings) {
    recorder *recording = NULL;
    if (settings->recording.path != NULL) {
        recording = recorder_open(&settings->recording);
        if (recording == NULL) {
            return NULL;
        }
    }
    presenter *self = must_allocate(1, sizeof *self);
    self->settings = *settings;
    if (records_to_stdout(settings)) {
        self->settings.show = SHOW_NOTHING;
    }
    self->filters = filter_narrows(&settings->filter);
    self->prints = self->settings.show == SHOW_ALL || self->settings.show == SHOW_RECORDS;
    self->recorder = recording;
    const bool only_counts = !self->filters && !self->prints && recording == NULL &&
                             settings->ignored == 0 && settings->on_record == NULL;
    self->session = session_new(settings->catalog, settings->dialect, settings->timeout_ns,
                                only_counts ? only_count : present, self);
    self->sink = session_sink(self->session);
    if (recording != NULL) {
        self->sink = recorder_watch(recording, self->sink);
    }
    self->out = writer_to(FD_STDOUT);
    self->style = (text_style){settings->color, terminal_width(FD_STDOUT, NO_WRAPPING)};
    if (self->prints) {
        self->printer = printer_new(&self->out, settings->format, self->style, settings->detail);
    }
    summary_init(&self->summary, settings->catalog);
    self->summary.filter = &self->settings.filter;
    return self;
}

chunk_sink presenter_sink(presenter *self) { return self->sink; }

session *presenter_session(presenter *self) { return self->session; }

const summary *presenter_summary(const presenter *self) { return &self->summary; }

bool presenter_flush(presenter *self) {
    const bool recorded = self->recorder == NULL || recorder_flush(self->recorder);
    self->stopped = !writer_flush(&self->out) || (!recorded && records_to_stdout(&self->settings));
    self->has_failed = self->has_failed || destination_has_failed(&self->out, "-");
    return !self->stopped;
}

bool presenter_stopped(const presenter *self) { return self->stopped; }

void presenter_count(presenter *self, const char *key, const char *label, uint64_t count) {
    summary_add_extra(&self->summary, key, label, count);
}

void presenter_note(presenter *self, const char *sentence) {
    summary_add_extra(&self->summary, NULL, sentence, 0);
}

void presenter_skip_empty_summary(presenter *self) {
    if (self->summary.records == 0 && self->settings.format == FORMAT_TEXT) {
        self->settings.show = SHOW_NOTHING;
    }
}

static void note_filter(presenter *self) {
    writer note = writer_to(WRITER_TO_MEMORY);
    phrase options;
    otsc_text text = phrase_text(&options);
    filter_options_text(&text, &self->settings.filter);
    write_format(&note, "Left out by %s: ", options.chars);
    write_count(&note, self->filtered_out, "record.", "records.");
    presenter_note(self, writer_string(&note));
    writer_free(&note);
}

// Else a wrong date or time zone would look like an empty input.
static void explain_empty_period(const presenter *self) {
    int64_t first_ns = 0;
    int64_t last_ns = 0;
    summary_input_times(&self->summary, &first_ns, &last_ns);
    if (last_ns == OTSC_NO_TIME) {
        complain("the input has no times, so --since and --until keep nothing");
    } else if (!filter_selects_times(&self->settings.filter, first_ns, last_ns)) {
        writer times = writer_to(WRITER_TO_MEMORY);
        write_date_and_time(&times, first_ns);
        write_string(&times, " to ");
        write_date_and_time(&times, last_ns);
        complain("no record is in the chosen time; the input runs from %s, local time",
                 writer_string(&times));
        writer_free(&times);
    }
}

static void print_summary(presenter *self) {
    if (self->filtered_out > 0 && self->summary.records == 0 && self->settings.filter.by_time) {
        explain_empty_period(self);
    }
    if (self->filtered_out > 0) {
        note_filter(self);
    }
    const presentation show = self->settings.show;
    const output_format format = self->settings.format;
    if (format == FORMAT_TEXT && (show == SHOW_ALL || show == SHOW_SUMMARY)) {
        write_string(&self->out, self->has_printed ? "\n" : "");
        print_summary_text(&self->out, self->style, &self->summary);
    } else if (format == FORMAT_JSON && show == SHOW_SUMMARY) {
        print_summary_json(&self->out, &self->summary);
    } else if (format == FORMAT_CSV && show == SHOW_SUMMARY) {
        print_summary_csv(&self->out, &self->summary);
    }
}

int presenter_close(presenter *self) {
    session_finish(self->session);
    if (session_overflowed(self->session) || self->summary.overflowed) {
        complain("there are more than %d displays or addresses; the frames of further ones were "
                 "decoded, but they are not in the summary",
                 SESSION_DISPLAYS_MAX);
    }
    const bool recorded = self->recorder == NULL || recorder_close(self->recorder);
    print_summary(self);
    writer_flush(&self->out);
    const bool printed = !self->has_failed && !destination_has_failed(&self->out, "-");
    writer_free(&self->out);
    const otsc_severity gate = self->settings.fail_on;
    const bool met = gate != OTSC_NO_SEVERITY && otsc_worst_severity(self->summary.found) >= gate;
    if (self->prints) {
        printer_free(&self->printer);
    }
    summary_free(&self->summary);
    session_free(self->session);
    free(self);
    if (!recorded || !printed) {
        return EXIT_TROUBLE;
    }
    return met ? EXIT_FINDING : EXIT_DONE;
}

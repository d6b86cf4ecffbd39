// otscope check: judges the frames that are written in source and configuration files.
#include "cli/check.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/escape.h"
#include "cli/subcommands.h"
#include "input/code/stretch.h"
#include "input/code/walk.h"
#include "output/destination.h"
#include "output/print/diagnostics.h"
#include "output/wording.h"
#include "platform/file.h"

typedef enum { AS_TEXT, AS_JSON, AS_SARIF } check_format;

static const option FORMAT = {
    .name = "format",
    .value = "FORMAT",
    .kind = OPTION_IS_CHOICE,
    .choices = CHOICES([AS_TEXT] = "text", [AS_JSON] = "json", [AS_SARIF] = "sarif"),
    .help = "How to print; text by default.",
};

static const option FAIL_ON = {
    .name = "fail-on",
    .value = "LEVEL",
    .kind = OPTION_IS_CHOICE,
    .choices = CHOICES("note", "warning", "error", "never"),
    .help =
        "Exit with status 1 if there is a finding of this severity or worse; warning by default.",
};

typedef struct {
    check_format format;
    text_style style;
    input_context in;
    checker *checker;
    checked_fn *on_record; // or NULL
    void *context;
    writer out;
    writer text; // of the file at hand
    printer json;
    sarif_log sarif;
    file_verdict verdict;
    bool has_advised;
    uint64_t files;
    uint64_t frames;
    uint64_t findings[OTSC_ERROR + 1]; // by severity
} check_run;

static void take_record(void *context, const otsc_record *record, const source_place *place) {
    check_run *self = context;
    const finding_list findings = list_findings(record->findings);
    for (size_t i = 0; i < findings.count; i++) {
        self->findings[severity_at_place(place, findings.items[i])]++;
    }
    if (self->on_record != NULL) {
        self->on_record(self->context, record, place);
    } else if (self->format == AS_TEXT) {
        print_diagnostics(&self->out, self->style, record, place);
    } else if (self->format == AS_JSON) {
        print_json_at(&self->json, record, place);
    } else {
        sarif_add_results(&self->sarif, record, place);
    }
}

// Says what is no finding, and empties `words`. JSON has only records, so there it is a message.
static void remark(check_run *self, const char *file, uint64_t line, writer *words) {
    const char *text = writer_string(words);
    char at_line[24] = "";
    if (words->length == 0) {
        return;
    }
    if (line > 0) {
        snprintf(at_line, sizeof at_line, ":%" PRIu64, line);
    }
    if (self->format == AS_TEXT) {
        write_printable(&self->out, file);
        write_format(&self->out, "%s: ", at_line);
        write_printable(&self->out, text);
        write_char(&self->out, '\n');
    } else if (self->format == AS_JSON) {
        writer_flush(&self->out);
        complain("%s%s: %s", file, at_line, text);
    } else {
        sarif_add_note(&self->sarif, OTSC_NOTE, file, line, text);
    }
    words->length = 0;
}

static void check_text(void *context, const code_text *text) {
    check_run *self = context;
    checker_check(self->checker, text, &self->verdict);
}

static void check_file(void *context, const char *path, source *from) {
    check_run *self = context;
    const file_verdict *verdict = &self->verdict;
    self->verdict = (file_verdict){0};
    read_stretches(from, path, &self->text, check_text, self);
    self->files++;
    self->frames += verdict->frames;

    writer words = writer_to(WRITER_TO_MEMORY);
    write_verdict(&words, shared_catalog(), verdict);
    remark(self, path, 0, &words);
    if (verdict->building_line > 0 && self->has_advised) {
        write_string(&words, "This code builds frames too: try it against sim or through relay.");
    } else if (verdict->building_line > 0) {
        write_building_advice(&words, shared_catalog(), verdict);
        self->has_advised = true;
    }
    remark(self, path, verdict->building_line, &words);
    writer_free(&words);
    self->in.stopped = !writer_flush(&self->out);
}

static void report(void *context, input_severity severity, const char *message) {
    check_run *self = context;
    if (self->format == AS_SARIF) {
        sarif_add_note(&self->sarif, severity == INPUT_ERROR ? OTSC_ERROR : OTSC_WARNING, NULL, 0,
                       message);
    }
    complain("%s", message);
}

// A script gets no word on a tree without frames; a person should know that it was looked at.
static void print_totals(check_run *self) {
    writer *out = &self->out;
    if (self->files == 0 || (self->frames == 0 && !is_terminal(FD_STDOUT))) {
        return;
    }
    write_string(out, "Checked ");
    write_count(out, self->frames, "frame in ", "frames in ");
    write_count(out, self->files, "file", "files");
    const char *lead = ": ";
    for (otsc_severity severity = OTSC_ERROR; severity >= OTSC_NOTE; severity--) {
        const uint64_t count = self->findings[severity];
        if (count > 0) {
            write_format(out, "%s%" PRIu64 " %s%s", lead, count, otsc_severity_name(severity),
                         count == 1 ? "" : "s");
            lead = ", ";
        }
    }
    write_string(out, *lead == ':' ? ": no findings.\n" : ".\n");
}

static bool has_failed(const check_run *self, const arguments *given) {
    const uint64_t least = OTSC_NOTE + option_number(given, &FAIL_ON, OTSC_WARNING - OTSC_NOTE);
    uint64_t count = 0;
    for (uint64_t severity = least; severity <= OTSC_ERROR; severity++) {
        count += self->findings[severity];
    }
    return count > 0;
}

int check_given(const arguments *given, checked_fn *on_record, void *context) {
    check_run self = {
        .format = (check_format)option_number(given, &FORMAT, AS_TEXT),
        .style = {.color = chosen_color(given), .width = NO_WRAPPING},
        .in.options = {.report = report, .context = &self},
        .checker = checker_new(shared_catalog(), chosen_dialect(given), take_record, &self),
        .on_record = on_record,
        .context = context,
        .out = writer_to(FD_STDOUT),
        .text = writer_to(WRITER_TO_MEMORY),
    };
    if (self.format == AS_JSON) {
        self.json = printer_new(&self.out, FORMAT_JSON, self.style, DETAIL_USUAL);
    } else if (self.format == AS_SARIF) {
        self.sarif = sarif_begin(&self.out);
    }
    for (size_t i = 0; i < given->operand_count && !self.in.stopped; i++) {
        walk_text_files(&self.in, given->operands[i], check_file, &self);
    }
    // One file that was named and skipped must not pass for a clean one.
    const bool read_all =
        !self.in.failed && (self.files > 0 || self.in.messages[INPUT_NOTICE] == 0);
    if (self.format == AS_TEXT) {
        print_totals(&self);
    } else if (self.format == AS_JSON) {
        printer_free(&self.json);
    } else {
        sarif_end(&self.sarif, OTSCOPE_VERSION, read_all);
    }
    checker_free(self.checker);
    writer_free(&self.text);
    if (!destination_close(&self.out, "-") || !read_all) {
        return EXIT_TROUBLE;
    }
    return has_failed(&self, given) ? EXIT_FINDING : EXIT_DONE;
}

static int run_check(const arguments *given) { return check_given(given, NULL, NULL); }

const subcommand CHECK_SUBCOMMAND = {
    .name = "check",
    .usage = "FILE|DIR...",
    .brief = "judge the frames written in source and configuration files",
    .description =
        "Finds the frames in drivers, scripts, configuration files and notes, in any language, and "
        "judges each alone. A fault is printed as a compiler would, with the corrected bytes in "
        "the file's own notation. It also says which dialect each file is written for.\n"
        "A frame with a variable in it, or one whose checksum the code appends, is not a fault. A "
        "frame in a comment gets at most a note, and a line with the word otscope-ignore gets "
        "nothing. Folders are walked, without binaries, .git and node_modules. With - it reads "
        "standard input.",
    .options = OPTIONS(&OPTION_DIALECT, &FORMAT, &OPTION_COLOR, &FAIL_ON),
    .examples = EXAMPLES({"Check a driver", "driver.py"},
                         {"See whether a project would work with a qx display", "--dialect qx src"},
                         {"Hand the findings to a code scanning service",
                          "$ otscope check --format sarif . > otscope.sarif"}),
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .run = run_check,
};

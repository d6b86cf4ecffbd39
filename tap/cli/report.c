// otscope report: one HTML page on a capture, to send to a vendor.

#include "output/report/report.h"
#include "base/string_tools.h"
#include "cli/files.h"
#include "cli/subcommands.h"
#include "output/destination.h"

enum { TITLE_FILES_MAX = 3 };

static const option OUTPUT = {
    .name = "output",
    .letter = 'o',
    .value = "FILE",
    .kind = OPTION_IS_FILE,
    .help = "Where to write the page; standard output by default, unless that is a terminal.",
};

typedef struct {
    report *page;
    const summary *totals;
} reporting;

static void add_record(void *context, const otsc_record *record) {
    const reporting *self = context;
    if (filter_selects(self->totals->filter, record)) {
        report_add(self->page, self->totals, record);
    }
}

// Without their folders, which are no business of whoever gets the page.
static void write_title(writer *out, const arguments *given) {
    size_t count = 0;
    const char *const *paths = chosen_files(given, &count);
    for (size_t i = 0; i < count && i < TITLE_FILES_MAX; i++) {
        write_string(out, i > 0 ? ", " : "");
        write_string(out, is_standard_stream(paths[i]) ? "standard input" : path_name(paths[i]));
    }
    if (count > TITLE_FILES_MAX) {
        write_format(out, " and %zu more", count - TITLE_FILES_MAX);
    }
}

static bool is_selecting(const option *which) {
    const option *const *each = OPTIONS(SELECTING_OPTIONS);
    while (*each != NULL && *each != which) {
        each++;
    }
    return *each != NULL;
}

static void write_filter(writer *out, const arguments *given) {
    for (size_t i = 0; i < given->value_count; i++) {
        const option_value *value = &given->values[i];
        if (is_selecting(value->which)) {
            write_format(out, "%s--%s %s", out->length > 0 ? " " : "", value->which->name,
                         value->text);
        }
    }
}

static bool write_page(const arguments *given, report *page, const summary *totals, bool whole) {
    const char *path = option_text(given, &OUTPUT, "-");
    const int fd = destination_open(path);
    if (fd < 0) {
        return false;
    }
    writer title = writer_to(WRITER_TO_MEMORY);
    writer filter = writer_to(WRITER_TO_MEMORY);
    writer out = writer_to(fd);
    write_title(&title, given);
    write_filter(&filter, given);
    report_write(page, &out, totals,
                 &(report_facts){.title = writer_string(&title),
                                 .generator = "otscope " OTSCOPE_VERSION,
                                 .filter = writer_string(&filter),
                                 .incomplete = !whole,
                                 .timeout_ns = chosen_timeout_ns(given)});
    writer_free(&title);
    writer_free(&filter);
    return destination_close(&out, path);
}

// `otscope report -o *.pcap` would write over the first of them.
static bool is_named_as_capture(const char *path) {
    const char *extension = strrchr(path, '.');
    return extension != NULL &&
           (same_any_case(extension, ".pcap") || same_any_case(extension, ".pcapng"));
}

static int run_report(const arguments *given) {
    presenter_settings settings;
    if (!chosen_presentation(given, &settings)) {
        return EXIT_TROUBLE;
    }
    if (!option_given(given, &OUTPUT) && is_terminal(FD_STDOUT)) {
        return usage_error(given, "report needs -o OUT.html");
    }
    const char *path = option_text(given, &OUTPUT, "-");
    if (destination_is_input(path, given->operands, given->operand_count)) {
        return EXIT_TROUBLE;
    }
    if (is_named_as_capture(path)) {
        return usage_error(given, "-o names the page to write, and %s is a capture's name", path);
    }
    reporting work = {.page = report_new()};
    settings.show = SHOW_NOTHING;
    settings.on_record = add_record;
    settings.context = &work;
    presenter *show = presenter_open(&settings);
    const summary *totals = work.totals = presenter_summary(show);
    const bool whole = read_files(given, show, false);
    // A mistyped input must not replace a good report with an empty one.
    const bool written =
        (whole || totals->records > 0) && write_page(given, work.page, totals, whole);
    const int status = presenter_close(show);
    report_free(work.page);
    return whole && written ? status : EXIT_TROUBLE;
}

const subcommand REPORT_SUBCOMMAND = {
    .name = "report",
    .usage = "FILE... -o OUT.html",
    .brief = "write one HTML page on a capture, to send to a vendor",
    .description =
        "Writes a page that needs no other file and no network: what needs attention, a timeline "
        "for each "
        "display, the commands that it accepted, refused or ignored, a latency plot, the findings "
        "with their bytes, and the conversation. It takes whatever otscope read takes.\n"
        "The page stays small for any capture, and says what it left out. It holds the addresses "
        "and serial numbers that were on the wire.",
    .options =
        OPTIONS(&OUTPUT, SELECTING_OPTIONS, &OPTION_FAIL_ON, DECODING_OPTIONS, INPUT_OPTIONS),
    .examples = EXAMPLES(
        {"Report on a capture", "site.pcapng -o site.html"},
        {"Report on one display of a daisy chain", "--monitor 3 lobby.pcapng -o lobby.html"}),
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .run = run_report,
};

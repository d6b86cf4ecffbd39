// otscope dialects: lists the dialects, or prints the file of one.
#include "base/escape.h"
#include "base/json.h"
#include "cli/subcommands.h"
#include "core/base/printable.h"
#include "core/dialect_file/dialect_file.h"
#include "output/destination.h"

enum { WIDTH = 80, INDENT = 13, PATH_SIZE = 4096 };

static const option EXPORT = {
    .name = "export",
    .value = "NAME",
    .kind = OPTION_IS_CHOICE,
    .choice_at = dialect_name_at,
    .help = "Print this dialect as a file that stands alone, to start your own from.",
};

typedef enum { ALWAYS, ON_EVIDENCE, WHEN_NAMED } use;

static const char *const USES[] = {
    [ALWAYS] = "always", [ON_EVIDENCE] = "on-evidence", [WHEN_NAMED] = "when-named"};

static use use_of(const otsc_catalog *catalog, size_t index) {
    if (otsc_set_has(catalog->usual, index)) {
        return ALWAYS;
    }
    return catalog->dialects[index]->is_draft ? WHEN_NAMED : ON_EVIDENCE;
}

static size_t code_count(const otsc_dialect *dialect, bool doubtful_only) {
    size_t count = 0;
    for (size_t i = 0; i < dialect->command_count; i++) {
        const otsc_command *row = &dialect->commands[i];
        count += (i == 0 || row[-1].code != row->code) && (row->doubtful || !doubtful_only);
    }
    return count;
}

static void text_line(writer *out, const char *name, const char *value) {
    char buffer[4 * PATH_SIZE];
    otsc_text text = otsc_text_over(buffer, sizeof buffer);
    otsc_text_printable(&text, value, strlen(value));
    write_format(out, "  %-*s", INDENT - 2, name);
    write_wrapped(out, buffer, INDENT, INDENT, WIDTH);
    write_char(out, '\n');
}

static void text_dialect(writer *out, const otsc_catalog *catalog, size_t index) {
    static const char *const uses[] = {
        [ALWAYS] = "always a candidate",
        [ON_EVIDENCE] = "when the traffic speaks for it, or when named",
        [WHEN_NAMED] = "only when named with --dialect",
    };
    const otsc_dialect *dialect = catalog->dialects[index];
    write_format(out, "%s%s%s%s\n", dialect->name, dialect->is_draft ? " (unconfirmed draft)" : "",
                 dialect->displays[0] != '\0' ? ": " : "", dialect->displays);
    text_line(out, "file", dialect->path != NULL ? dialect->path : "built in");
    write_format(out, "  %-*s%zu", INDENT - 2, "codes", code_count(dialect, false));
    if (code_count(dialect, true) > 0) {
        write_format(out, ", of which %zu are doubtful", code_count(dialect, true));
    }
    write_format(out, "%s%s\n", dialect->parent != NULL ? "; extends " : "",
                 dialect->parent != NULL ? dialect->parent->name : "");
    text_line(out, "used", uses[use_of(catalog, index)]);
    text_line(out, "source", dialect->source != NULL ? dialect->source : "not stated");
    text_line(out, "confirmed", dialect->confirmed != NULL ? dialect->confirmed : "not stated");
    write_char(out, '\n');
}

static void json_dialect(writer *out, const otsc_catalog *catalog, size_t index) {
    const otsc_dialect *dialect = catalog->dialects[index];
    json_begin_string(out, "dialect", dialect->name);
    json_string(out, "displays", dialect->displays);
    json_string(out, "file", dialect->path);
    json_string(out, "extends", dialect->parent != NULL ? dialect->parent->name : NULL);
    json_signed(out, "codes", (int32_t)code_count(dialect, false));
    json_signed(out, "doubtful_codes", (int32_t)code_count(dialect, true));
    json_string(out, "used", USES[use_of(catalog, index)]);
    write_format(out, ",\"draft\":%s", dialect->is_draft ? "true" : "false");
    json_string(out, "source", dialect->source);
    json_string(out, "confirmed", dialect->confirmed);
    write_string(out, "}\n");
}

static void csv_dialect(writer *out, const otsc_catalog *catalog, size_t index) {
    const otsc_dialect *dialect = catalog->dialects[index];
    const char *const cells[] = {dialect->displays,
                                 dialect->path,
                                 dialect->parent != NULL ? dialect->parent->name : NULL,
                                 USES[use_of(catalog, index)],
                                 dialect->is_draft ? "true" : "false",
                                 dialect->source,
                                 dialect->confirmed};
    if (index == 0) {
        write_string(out, "dialect,codes,displays,file,extends,used,draft,source,confirmed\n");
    }
    write_format(out, "%s,%zu", dialect->name, code_count(dialect, false));
    for (size_t i = 0; i < sizeof cells / sizeof cells[0]; i++) {
        write_char(out, ',');
        write_csv_cell(out, cells[i] != NULL ? cells[i] : "");
    }
    write_char(out, '\n');
}

static void write_list(writer *out, const otsc_catalog *catalog, output_format format) {
    static void (*const writers[])(writer *, const otsc_catalog *, size_t) = {
        [FORMAT_TEXT] = text_dialect, [FORMAT_JSON] = json_dialect, [FORMAT_CSV] = csv_dialect};
    for (size_t i = 0; i < catalog->count; i++) {
        writers[format](out, catalog, i);
    }
    char buffer[PATH_SIZE];
    otsc_text folder = otsc_text_over(buffer, sizeof buffer);
    if (format == FORMAT_TEXT && user_dialect_folder(&folder)) {
        write_string(out, "Your own dialects are loaded from each NAME.dialect in this folder:\n");
        text_line(out, "folder", buffer);
    }
}

static void put_chars(void *out, const char *chars, size_t size) { write_chars(out, chars, size); }

static int run_dialects(const arguments *given) {
    const otsc_catalog *catalog = shared_catalog();
    const output_format format = (output_format)option_number(given, &OPTION_FORMAT, FORMAT_TEXT);
    if (option_given(given, &EXPORT) && format != FORMAT_TEXT) {
        return usage_error(given, "--export prints a dialect file; for its tables as JSON or CSV, "
                                  "use 'otscope commands'");
    }
    writer out = writer_to(FD_STDOUT);
    if (option_given(given, &EXPORT)) {
        otsc_dialect_export(catalog->dialects[option_number(given, &EXPORT, 0)], put_chars, &out);
    } else {
        write_list(&out, catalog, format);
    }
    return destination_close(&out, "-") ? EXIT_DONE : EXIT_TROUBLE;
}

const subcommand DIALECTS_SUBCOMMAND = {
    .name = "dialects",
    .usage = "",
    .brief = "list the dialects, or print the file of one",
    .description =
        "Lists each family of displays, with where its facts come from and how far they are "
        "confirmed. A draft rests on no driver or display, and is used only when you name it.\n"
        "A dialect is a text file. To add a display, export the nearest dialect, give it a name of "
        "its own in the line 'dialect', and change what your manual says differently. A mistake "
        "in the file is shown as FILE:LINE: cause.",
    .options = OPTIONS(&EXPORT, &OPTION_DIALECT_FILE, &OPTION_FORMAT),
    .examples = EXAMPLES({"Start a file of your own", "--export iiyama > my-panel.dialect"},
                         {"Check that file", "--dialect-file my-panel.dialect"}),
    .run = run_dialects,
};

// What the page asks of the kept rows: the verdict, a selection by its filters, and rows to draw.
#include "base/json.h"
#include "base/memory.h"
#include "console/search.h"
#include "output/destination.h"
#include "output/print/diagnostics.h"
#include "web/module/rows.h"
#include "web/module/subcommands.h"

#include <stdio.h>

static printer json_printer(writer *out) {
    return printer_new(out, FORMAT_JSON, (text_style){.width = NO_WRAPPING}, DETAIL_PARTS);
}

static void print_row(printer *json, const row *which) {
    print_json_kept(json, &which->record, which->link, which->place);
}

static int close_output(writer *out) {
    return destination_close(out, "-") ? EXIT_DONE : EXIT_TROUBLE;
}

static void write_group(printer *json, otsc_finding finding, otsc_severity severity) {
    const finding_group *group = rows_group(finding, severity);
    writer *out = json->out;
    json_begin_string(out, "id", otsc_finding_about(finding)->id);
    json_string(out, "title", otsc_finding_about(finding)->title);
    json_word(out, "severity", otsc_severity_name(severity));
    json_number(out, "count", group->count);
    write_string(out, ",\"examples\":[");
    for (size_t i = 0, count = 0; i < group->example_count; i++) {
        json_next(out, &count);
        json_begin(out, "count");
        write_number(out, group->examples[i].count);
        json_key(out, "record");
        print_row(json, group->examples[i].first);
        write_char(out, '}');
    }
    write_string(out, "]}");
}

static int run_verdict(const arguments *given) {
    (void)given;
    writer out = writer_to(FD_STDOUT);
    printer json = json_printer(&out);
    json_begin(&out, "rows");
    write_number(&out, rows_count());
    json_number(&out, "left_out", rows_left_out());
    json_number(&out, "problems_left_out", rows_problems_left_out());
    if (rows_count() > 0 && rows_left_out() == 0) {
        json_key(&out, "last");
        print_row(&json, rows_at(rows_count() - 1));
    }
    write_string(&out, ",\"groups\":[");
    size_t count = 0;
    for (otsc_severity severity = OTSC_ERROR; severity >= OTSC_NOTE; severity--) {
        for (otsc_finding finding = 0; finding < OTSC_FINDING_COUNT; finding++) {
            if (rows_group(finding, severity)->count > 0) {
                json_next(&out, &count);
                write_group(&json, finding, severity);
            }
        }
    }
    write_string(&out, "]}\n");
    printer_free(&json);
    return close_output(&out);
}

const subcommand VERDICT_SUBCOMMAND = {
    .name = "verdict", .options = NO_OPTIONS, .run = run_verdict};

static const option SEARCH = {.name = "search", .value = "TEXT", .kind = OPTION_IS_TEXT};
static const option LOCATE = {
    .name = "locate", .value = "N", .kind = OPTION_IS_NUMBER, .max = UINT64_MAX};
static const option NEW_ROWS = {.name = "new-rows"}; // the filter is that of the last time

static struct {
    const row **rows;
    size_t count;
    size_t looked_at;
} selection;

static bool matches_search(const row_search *search, const row *which) {
    history_entry entry = {.record = which->record};
    memcpy(entry.bytes, which->record.piece.bytes, which->record.piece.size);
    snprintf(entry.link, sizeof entry.link, "%s", which->link->name);
    snprintf(entry.address, sizeof entry.address, "%s", which->link->address);
    return search_matches(search, &entry);
}

static int run_select(const arguments *given) {
    presenter_settings settings;
    if (!chosen_presentation(given, &settings)) {
        return EXIT_TROUBLE;
    }
    row_search search;
    search_set_text(&search, option_text(given, &SEARCH, ""));
    if (!option_given(given, &NEW_ROWS)) {
        selection.count = selection.looked_at = 0;
    }
    selection.rows = must_resize(selection.rows, rows_count(), sizeof(row *));
    for (; selection.looked_at < rows_count(); selection.looked_at++) {
        const row *each = rows_at(selection.looked_at);
        if ((each->record.findings != 0 || !settings.filter.problems_only) &&
            filter_selects_at(&settings.filter, &each->record, each->link->address) &&
            (search.text[0] == '\0' || matches_search(&search, each))) {
            selection.rows[selection.count++] = each;
        }
    }
    writer out = writer_to(FD_STDOUT);
    json_begin(&out, "count");
    write_number(&out, selection.count);
    const uint64_t wanted = option_number(given, &LOCATE, 0);
    for (size_t i = 0; i < selection.count && wanted != 0; i++) {
        if (selection.rows[i]->record.n == wanted) {
            json_number(&out, "index", i);
            break;
        }
    }
    write_string(&out, "}\n");
    return close_output(&out);
}

const subcommand SELECT_SUBCOMMAND = {
    .name = "select",
    .options = OPTIONS(FILTER_OPTIONS, &SEARCH, &LOCATE, &NEW_ROWS),
    .run = run_select,
};

// All the bytes as one string of hex, for a link.
static int run_bytes(const arguments *given) {
    (void)given;
    writer out = writer_to(FD_STDOUT);
    write_char(&out, '"');
    for (size_t i = 0; i < rows_count(); i++) {
        write_hex(&out, rows_at(i)->record.piece.bytes, rows_at(i)->record.piece.size);
    }
    write_string(&out, "\"\n");
    return close_output(&out);
}

const subcommand BYTES_SUBCOMMAND = {.name = "bytes", .options = NO_OPTIONS, .run = run_bytes};

static const option FIRST = {
    .name = "first", .value = "INDEX", .kind = OPTION_IS_NUMBER, .max = UINT32_MAX};
static const option COUNT = {
    .name = "count", .value = "N", .kind = OPTION_IS_NUMBER, .max = UINT32_MAX};

static int run_rows(const arguments *given) {
    writer out = writer_to(FD_STDOUT);
    printer json = json_printer(&out);
    const uint64_t first = option_number(given, &FIRST, 0);
    const uint64_t end = first + option_number(given, &COUNT, 1);
    for (uint64_t i = first; i < end && i < selection.count; i++) {
        print_row(&json, selection.rows[i]);
    }
    printer_free(&json);
    return close_output(&out);
}

const subcommand ROWS_SUBCOMMAND = {
    .name = "rows", .options = OPTIONS(&FIRST, &COUNT), .run = run_rows};

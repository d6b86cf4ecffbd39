// Any traffic, under any name, through every escaper and printer, the summaries and the report.
//
// The input is a link's name, a newline, and the traffic. A byte's value sets the pause after it.
#include <stdlib.h>

#include "harness.h"
#include "output/print/printer.h"
#include "output/report/report.h"
#include "session/session.h"
#include "support/escapers.h"
#include "support/mutator.h"
#include "support/readers.h"
#include "support/samples.h"

USE_MUTATOR(mutate_frames)

enum { RECORD_CELLS = 23, SUMMARY_CELLS = 17, PAUSING_BYTE = 0xF8 };
// The first turns are the printers': each format, and then text and JSON with every part.
enum { FORMATS = 3, PRINTERS = 5, SUMMARIES = PRINTERS, REPORT, TURNS };

typedef struct {
    size_t turn;
    writer out;
    writer fresh;
    writer recalled;
    printer records;
    summary totals;
    report *page;
} outputs;

// The memo must give what would have been written without it.
static void check_meaning(outputs *self, const otsc_record *record) {
    static record_part_fn *const MEANINGS[] = {[FORMAT_TEXT] = write_text_meaning,
                                               [FORMAT_JSON] = write_json_meaning,
                                               [FORMAT_CSV] = write_csv_meaning};
    self->fresh.length = self->recalled.length = 0;
    MEANINGS[self->records.format](&self->fresh, record);
    memo_write_meaning(self->records.meanings, &self->recalled, record);
    REQUIRE(strcmp(writer_string(&self->fresh), writer_string(&self->recalled)) == 0);
}

static void take_record(void *context, const otsc_record *record) {
    outputs *self = context;
    if (self->turn < PRINTERS) {
        print_record(&self->records, record);
        check_meaning(self, record);
        return;
    }
    summary_add(&self->totals, record);
    if (self->turn == REPORT) {
        report_add(self->page, &self->totals, record);
    }
}

// Empties the writer.
static void check_output(writer *out, output_format format, size_t cells) {
    const char *text = writer_string(out);
    REQUIRE(strlen(text) == out->length);
    check_harmless(text, "\n");
    if (format == FORMAT_CSV) {
        check_csv(text, cells);
    }
    if (format == FORMAT_JSON) {
        check_json_lines(text);
    }
    out->length = 0;
}

// The page's own markup has no '<z' and no '"z"', so either would have come from outside.
static void check_page(outputs *self, const char *name) {
    writer *out = &self->out;
    const report_facts facts = {
        .title = name, .generator = name, .filter = name, .timeout_ns = OTSC_NS_PER_S};
    report_write(self->page, out, &self->totals, &facts);
    REQUIRE(strstr(writer_string(out), "<z") == NULL && strstr(out->chars, "\"z\"") == NULL);
    check_output(out, FORMAT_TEXT, 0);
}

static void feed(session *run, const char *name, const uint8_t *bytes, size_t size) {
    const chunk_sink sink = session_sink(run);
    void *link = sink.open(sink.context, &(link_info){.name = name, .address = name});
    otsc_chunk chunk = {.kind = OTSC_CHUNK_BYTES, .size = 1};
    chunk.stamp.time_ns = size % 4 == 0 ? OTSC_NO_TIME : -OTSC_NS_PER_S;
    for (size_t i = 0; i < size; i++) {
        chunk.bytes = &bytes[i];
        chunk.stamp.packet++;
        sink.feed(sink.context, link, &chunk);
        if (chunk.stamp.time_ns != OTSC_NO_TIME) {
            chunk.stamp.time_ns += bytes[i] >= PAUSING_BYTE
                                       ? OTSC_NS_PER_S << 2 * (bytes[i] - PAUSING_BYTE)
                                       : bytes[i] * INT64_C(1000);
        }
    }
    session_finish(run);
}

static void check_summaries(outputs *self, text_style style) {
    print_summary_text(&self->out, style, &self->totals);
    check_output(&self->out, FORMAT_TEXT, 0);
    print_summary_json(&self->out, &self->totals);
    check_output(&self->out, FORMAT_JSON, 0);
    print_summary_csv(&self->out, &self->totals);
    check_output(&self->out, FORMAT_CSV, SUMMARY_CELLS);
}

static void take_turn(size_t turn, const char *name, fuzz_input traffic, text_style style) {
    outputs self = {.turn = turn,
                    .out = writer_to(WRITER_TO_MEMORY),
                    .fresh = writer_to(WRITER_TO_MEMORY),
                    .recalled = writer_to(WRITER_TO_MEMORY),
                    .page = report_new()};
    self.records = printer_new(&self.out, (output_format)(turn % FORMATS), style,
                               turn < FORMATS ? DETAIL_USUAL : DETAIL_PARTS);
    summary_init(&self.totals, sample_catalog());
    session *run = session_new(sample_catalog(), 0, 0, take_record, &self);
    feed(run, name, traffic.data, traffic.size);
    check_output(&self.out, self.records.format, RECORD_CELLS);
    summary_add_extra(&self.totals, NULL, name, 0);
    if (turn == SUMMARIES) {
        check_summaries(&self, style);
    } else if (turn == REPORT) {
        check_page(&self, name);
    }
    printer_free(&self.records);
    writer_free(&self.out);
    writer_free(&self.fresh);
    writer_free(&self.recalled);
    report_free(self.page);
    summary_free(&self.totals);
    session_free(run);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (has_turn(size, SUMMARIES, TURNS)) {
        check_escapers(data, size);
    }
    fuzz_input traffic = {data, size};
    const uint8_t *newline = size > 0 ? memchr(data, '\n', size) : NULL;
    const size_t skipped =
        take_bytes(&traffic, newline != NULL ? (size_t)(newline - data) + 1 : 0).size;
    char *name = skipped > 0 ? strndup((const char *)data, skipped - 1) : strdup("<z \"z\">");
    for (size_t turn = 0; turn < TURNS; turn++) {
        if (has_turn(size, turn, TURNS)) {
            take_turn(turn, name, traffic, (text_style){.width = size % 100});
        }
    }
    free(name);
    return 0;
}

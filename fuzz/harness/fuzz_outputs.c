// Any traffic, under any name, through every escaper and printer, the summaries and the report.
//
// The input is a link's name, a newline, and the traffic. A byte's value sets the pause after it.
#include <jansson.h>
#include <stdlib.h>

#include "harness.h"
#include "output/print/printer.h"
#include "output/report/report.h"
#include "session/session.h"
#include "support/escapers.h"
#include "support/mutator.h"
#include "support/readers.h"
#include "support/samples.h"

USE_FRAME_MUTATOR

enum { PRINTERS = 5, RECORD_CELLS = 23, SUMMARY_CELLS = 17, PAUSING_BYTE = 0xF8 };

typedef struct {
    writer outs[PRINTERS];
    printer printers[PRINTERS];
    summary totals;
    report *page;
} outputs;

// The memo must give what would have been written without it.
static void check_meaning(const printer *remembering, const otsc_record *record) {
    static record_part_fn *const MEANINGS[] = {[FORMAT_TEXT] = write_text_meaning,
                                               [FORMAT_JSON] = write_json_meaning,
                                               [FORMAT_CSV] = write_csv_meaning};
    writer fresh = writer_to(WRITER_TO_MEMORY);
    writer recalled = writer_to(WRITER_TO_MEMORY);
    MEANINGS[remembering->format](&fresh, record);
    memo_write_meaning(remembering->meanings, &recalled, record);
    REQUIRE(strcmp(writer_string(&fresh), writer_string(&recalled)) == 0);
    writer_free(&fresh);
    writer_free(&recalled);
}

static void take_record(void *context, const otsc_record *record) {
    outputs *self = context;
    for (size_t i = 0; i < PRINTERS; i++) {
        print_record(&self->printers[i], record);
    }
    check_meaning(&self->printers[record->n % PRINTERS], record);
    summary_add(&self->totals, record);
    report_add(self->page, &self->totals, record);
}

// Empties the writer.
static void check_output(writer *out, output_format format, size_t cells) {
    const char *text = writer_string(out);
    REQUIRE(strlen(text) == out->length);
    check_harmless(text, "\n");
    if (format == FORMAT_CSV) {
        check_csv(text, cells);
    }
    for (; format == FORMAT_JSON && *text != '\0'; text += strcspn(text, "\n") + 1) {
        json_t *value = json_loadb(text, strcspn(text, "\n"), JSON_REJECT_DUPLICATES, NULL);
        REQUIRE(json_is_object(value) && strchr(text, '\n') != NULL);
        json_decref(value);
    }
    out->length = 0;
}

// The page's own markup has no '<z' and no '"z"', so either would have come from outside.
static void check_page(outputs *self, const char *name) {
    writer *out = &self->outs[0];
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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    check_escapers(data, size);
    const uint8_t *newline = size > 0 ? memchr(data, '\n', size) : NULL;
    const size_t skipped = newline != NULL ? (size_t)(newline - data) + 1 : 0;
    char *name = skipped > 0 ? strndup((const char *)data, skipped - 1) : strdup("<z \"z\">");
    const text_style style = {.width = size % 100};
    outputs self = {.page = report_new()};
    summary_init(&self.totals, sample_catalog());
    for (size_t i = 0; i < PRINTERS; i++) {
        self.outs[i] = writer_to(WRITER_TO_MEMORY);
        self.printers[i] = printer_new(&self.outs[i], (output_format)(i % 3), style,
                                       i < 3 ? DETAIL_USUAL : DETAIL_PARTS);
    }
    session *run = session_new(sample_catalog(), 0, 0, take_record, &self);
    feed(run, name, skipped > 0 ? data + skipped : data, size - skipped);
    for (size_t i = 0; i < PRINTERS; i++) {
        check_output(&self.outs[i], self.printers[i].format, RECORD_CELLS);
    }

    summary_add_extra(&self.totals, NULL, name, 0);
    print_summary_text(self.outs, style, &self.totals);
    check_output(self.outs, FORMAT_TEXT, 0);
    print_summary_json(self.outs, &self.totals);
    check_output(self.outs, FORMAT_JSON, 0);
    print_summary_csv(self.outs, &self.totals);
    check_output(self.outs, FORMAT_CSV, SUMMARY_CELLS);
    check_page(&self, name);

    for (size_t i = 0; i < PRINTERS; i++) {
        printer_free(&self.printers[i]);
        writer_free(&self.outs[i]);
    }
    report_free(self.page);
    summary_free(&self.totals);
    session_free(run);
    free(name);
    return 0;
}

// A record taken apart for `otscope explain`: each part beside its bytes.
#include "core/describe/spans.h"
#include "output/print/printer.h"
#include "output/wording.h"

enum { INDENT = 2, BYTES_IN_A_ROW = 8, BYTES_IN_A_HEADING = 24 };

typedef struct {
    writer *out;
    text_style style;
    const otsc_record *record;
    otsc_readings readings;
    size_t views; // one for each reading, and one where there is none
    size_t bytes_width;
    size_t label_width;
} explanation;

// The reading of a view, or NULL.
static const otsc_reading *dissect_view(const explanation *self, size_t view, otsc_spans *spans) {
    const otsc_reading *reading = self->readings.count > 0 ? &self->readings.items[view] : NULL;
    otsc_dissect(self->record, reading, spans);
    return reading;
}

static void measure_columns(explanation *self) {
    for (size_t view = 0; view < self->views; view++) {
        otsc_spans spans;
        dissect_view(self, view, &spans);
        for (size_t i = 0; i < spans.count; i++) {
            const size_t size = spans.items[i].size;
            const size_t bytes = 3 * (size < BYTES_IN_A_ROW ? size : BYTES_IN_A_ROW) + 1;
            phrase label;
            const size_t width = strlen(say_span_label(&label, &spans.items[i])) + 2;
            self->bytes_width = bytes > self->bytes_width ? bytes : self->bytes_width;
            self->label_width = width > self->label_width ? width : self->label_width;
        }
    }
}

static void write_byte_rows(const explanation *self, const uint8_t *bytes, size_t size,
                            size_t indent, size_t row) {
    for (size_t at = 0; at < size; at += row) {
        write_spaces(self->out, indent);
        write_spaced_hex(self->out, bytes + at, size - at < row ? size - at : row);
        write_char(self->out, '\n');
    }
}

static void write_span(const explanation *self, const otsc_reading *reading,
                       const otsc_spans *spans, size_t index) {
    writer *out = self->out;
    const otsc_span *span = &spans->items[index];
    const uint8_t *bytes = spans->bytes + span->offset;
    const bool shares_bytes = index > 0 && span[-1].offset == span->offset && span[-1].size > 0;
    const size_t size = shares_bytes ? 0 : span->size;
    const size_t first_row = size < BYTES_IN_A_ROW ? size : BYTES_IN_A_ROW;
    const size_t column = INDENT + self->bytes_width + self->label_width;
    phrase text;
    use_ink(out, self->style, span->wrong ? INK_ERROR : INK_COMMAND);
    write_string(out, span->wrong ? "! " : "  ");
    write_spaced_hex(out, bytes, first_row);
    write_spaces(out, self->bytes_width - (first_row > 0 ? 3 * first_row - 1 : 0));
    use_ink(out, self->style, INK_FAINT);
    write_format(out, "%-*s", (int)self->label_width, say_span_label(&text, span));
    use_ink(out, self->style, span->wrong ? INK_ERROR : INK_PLAIN);
    write_wrapped(out, say_span(&text, self->record, reading, spans, span), column, column,
                  self->style.width);
    use_ink(out, self->style, INK_PLAIN);
    write_char(out, '\n');
    write_byte_rows(self, bytes + first_row, size - first_row, INDENT, BYTES_IN_A_ROW);
}

typedef enum { BEFORE_CODE, CODE_AND_DATA, AFTER_DATA } section;

static section section_of(const otsc_span *span) {
    if (span->kind == OTSC_SPAN_CHECKSUM) {
        return AFTER_DATA;
    }
    return span->kind == OTSC_SPAN_PART && otsc_part_precedes_code(span->part) ? BEFORE_CODE
                                                                               : CODE_AND_DATA;
}

static void write_section(const explanation *self, size_t view, section which) {
    otsc_spans spans;
    const otsc_reading *reading = dissect_view(self, view, &spans);
    for (size_t i = 0; i < spans.count; i++) {
        if (section_of(&spans.items[i]) == which) {
            write_span(self, reading, &spans, i);
        }
    }
}

static void write_reading_title(const explanation *self, const otsc_reading *reading) {
    phrase title;
    phrase meaning;
    otsc_text text = phrase_text(&title);
    otsc_text_add(&text, "In ");
    otsc_text_dialects(&text, self->record->catalog, reading->dialects, "and");
    otsc_text_format(&text, ": %s", say_reading(&meaning, reading, &self->record->piece.frame));
    write_string(self->out, "\n  ");
    use_ink(self->out, self->style, INK_BOLD);
    write_wrapped(self->out, title.chars, INDENT, INDENT, self->style.width);
    use_ink(self->out, self->style, INK_PLAIN);
    write_char(self->out, '\n');
}

static void write_spans(explanation *self) {
    const bool several = self->views > 1;
    measure_columns(self);
    write_char(self->out, '\n');
    if (!otsc_shape_is_in_place(self->record->piece.shape)) {
        write_string(self->out, "  What was meant:\n");
    }
    write_section(self, 0, BEFORE_CODE);
    for (size_t view = 0; view < self->views; view++) {
        if (several) {
            write_reading_title(self, &self->readings.items[view]);
        }
        write_section(self, view, CODE_AND_DATA);
    }
    write_string(self->out, several ? "\n" : "");
    write_section(self, 0, AFTER_DATA);
}

static void write_verdict(const explanation *self) {
    const otsc_record *record = self->record;
    writer *out = self->out;
    const finding_list findings = list_findings(record->findings);
    phrase text;
    for (size_t i = 0; i < findings.count; i++) {
        write_string(out, "\n  ");
        write_finding_line(out, self->style, findings.items[i],
                           say_finding(&text, record, findings.items[i]), INDENT);
    }
    uint8_t mend[OTSC_FRAME_MAX];
    const size_t size = fix_bytes(record, mend);
    if (size > 0) {
        write_inked(out, self->style, INK_GOOD, "\n  Corrected frame: ");
        write_spaced_hex(out, mend, size);
        write_char(out, '\n');
    }
    otsc_dialect_set valid = 0;
    for (size_t i = 0; i < self->readings.count; i++) {
        valid |= otsc_fits(self->readings.items[i].fit) ? self->readings.items[i].dialects : 0;
    }
    if (findings.count == 0 && valid != 0) {
        otsc_text words = phrase_text(&text);
        otsc_text_dialects(&words, record->catalog, valid, "and");
        write_inked(out, self->style, INK_GOOD, "\n  A good frame");
        write_format(out, " in %s.\n", text.chars);
    }
}

void print_explained(printer *self, const otsc_record *record) {
    explanation parts = {.out = self->out, .style = self->style, .record = record};
    otsc_record_readings(record, &parts.readings);
    parts.views = parts.readings.count > 0 ? parts.readings.count : 1;
    phrase summary;
    write_string(self->out, self->has_titles ? "\n\n" : "");
    self->has_titles = true;
    use_ink(self->out, self->style, INK_BOLD);
    write_wrapped(self->out, say_summary(&summary, record), 0, 0, self->style.width);
    use_ink(self->out, self->style, INK_PLAIN);
    write_char(self->out, '\n');
    write_byte_rows(&parts, record->piece.bytes, record->piece.size, 0, BYTES_IN_A_HEADING);
    if (record->type == OTSC_RECORD_FRAME) {
        write_spans(&parts);
    }
    write_verdict(&parts);
}

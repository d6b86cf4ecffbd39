// The summary for people.
#include <stdlib.h>

#include "base/escape.h"
#include "output/summary/attention.h"

enum { LABEL_WIDTH = 13, FINDING_INDENT = 4, ATTENTION_INDENT = 15 };

const char *say_display(phrase *room, const otsc_display *display) {
    otsc_text text = phrase_text(room);
    otsc_text_add(&text, display->address->name);
    if (has_monitor_id(display)) {
        otsc_text_format(&text, ", monitor %u", display->monitor);
    }
    return room->chars;
}

void write_totals(writer *out, const summary *self) {
    write_count(out, self->frames, "frame", "frames");
    if (self->frames > 0) {
        write_string(out, " (");
        write_count(out, self->traffic.commands, "command", "commands");
        write_string(out, ", ");
        write_count(out, self->traffic.replies, "reply", "replies");
        write_char(out, ')');
    }
    if (self->junk_bytes > 0) {
        write_string(out, " and ");
        write_count(out, self->junk_bytes, "other byte", "other bytes");
    }
    int64_t span_ns = 0;
    if (!__builtin_sub_overflow(self->last_ns, self->first_ns, &span_ns) && span_ns > 0) {
        write_string(out, " in ");
        write_duration(out, span_ns, 0);
    }
}

static void write_unless_zero(writer *out, uint64_t count, const char *label) {
    if (count > 0) {
        write_string(out, ", ");
        write_count(out, count, label, label);
    }
}

void write_outcomes(writer *out, const traffic_tally *traffic) {
    write_count(out, traffic->commands, "command", "commands");
    write_string(out, ", ");
    write_count(out, traffic->exchanges, "answered", "answered");
    if (traffic->findings[OTSC_FINDING_LATE_REPLY] > 0) {
        write_string(out, " (");
        write_grouped(out, traffic->findings[OTSC_FINDING_LATE_REPLY]);
        write_string(out, " late)");
    }
    write_unless_zero(out, traffic->findings[OTSC_FINDING_REFUSED], "refused");
    write_unless_zero(out, traffic->findings[OTSC_FINDING_NO_REPLY], "timed out");
}

void write_latencies(writer *out, const latencies *waits) {
    const latency_figures figures = latencies_figures(waits);
    write_string(out, "median ");
    write_duration(out, figures.median_ns, 0);
    write_string(out, ", 99th percentile ");
    write_duration(out, figures.p99_ns, 0);
    write_string(out, ", worst ");
    write_duration(out, figures.worst_ns, 0);
}

void write_state(writer *out, const summary *self, const otsc_display *display, otsc_topic first,
                 otsc_topic last) {
    const char *separator = "";
    for (otsc_topic topic = first; topic <= last; topic++) {
        phrase value;
        if (say_state(&value, display, self->catalog, topic) != NULL) {
            write_format(out, "%s%s %s", separator, otsc_topic_name(topic), value.chars);
            separator = ", ";
        }
    }
}

typedef struct {
    writer *out;
    text_style style;
    writer row; // the text of the row that is being made
} page;

// Writes the row under its label, unless it is empty, and starts the next.
static void end_row(page *sheet, const char *label) {
    if (sheet->row.length > 0) {
        use_ink(sheet->out, sheet->style, INK_FAINT);
        write_format(sheet->out, "  %-*s", LABEL_WIDTH - 2, label);
        use_ink(sheet->out, sheet->style, INK_PLAIN);
        write_wrapped(sheet->out, writer_string(&sheet->row), LABEL_WIDTH, LABEL_WIDTH,
                      sheet->style.width);
        write_char(sheet->out, '\n');
        sheet->row.length = 0;
    }
}

static void write_display(page *sheet, const summary *self, const display_tally *tally) {
    const otsc_display *display = tally->display;
    writer *row = &sheet->row;
    phrase text;
    write_char(sheet->out, '\n');
    use_ink(sheet->out, sheet->style, INK_BOLD);
    write_string(sheet->out, say_display(&text, display));
    if (say_state(&text, display, self->catalog, OTSC_TOPIC_MODEL) != NULL) {
        write_format(sheet->out, ": %s", text.chars);
    }
    use_ink(sheet->out, sheet->style, INK_PLAIN);
    write_char(sheet->out, '\n');

    incident incidents[INCIDENTS_MAX];
    write_incident_kinds(row, incidents, attention_of_display(self, tally, incidents), ", ");
    end_row(sheet, "attention");
    write_string(row, say_dialect_fit(&text, display, self->catalog));
    end_row(sheet, "dialect");
    write_state(row, self, display, OTSC_TOPIC_POWER, OTSC_TOPIC_MUTE);
    end_row(sheet, "state");
    write_state(row, self, display, OTSC_TOPIC_FIRMWARE, OTSC_TOPIC_SERIAL);
    end_row(sheet, "identity");
    write_outcomes(row, &tally->traffic);
    end_row(sheet, "exchanges");
    if (tally->traffic.waits.count > 0) {
        write_latencies(row, &tally->traffic.waits);
    }
    end_row(sheet, "reply time");
    const finding_list findings = ranked_findings(&tally->traffic);
    for (size_t i = 0; (self->display_count > 1 || !has_monitor_id(display)) && i < findings.count;
         i++) {
        const char *id = otsc_finding_about(findings.items[i])->id;
        write_string(row, i > 0 ? ", " : "");
        write_count(row, tally->traffic.findings[findings.items[i]], id, id);
    }
    end_row(sheet, "findings");
}

static void write_finding_group(page *sheet, const summary *self, otsc_finding finding) {
    writer *out = sheet->out;
    const otsc_finding_info *about = otsc_finding_about(finding);
    const first_finding *first = &self->firsts[finding];
    const uint64_t count = self->traffic.findings[finding];
    use_ink(out, sheet->style, severity_ink(about->severity));
    write_format(out, "  %s %s", otsc_severity_name(about->severity), about->id);
    use_ink(out, sheet->style, INK_PLAIN);
    write_string(&sheet->row, ": ");
    write_times(&sheet->row, count);
    write_string(&sheet->row, count == 1 ? ", at #" : ", first at #");
    write_number(&sheet->row, first->n);
    write_string(&sheet->row, " (");
    if (first->stamp.time_ns != OTSC_NO_TIME) {
        write_time(&sheet->row, first->stamp.time_ns, summary_spans_days(self));
        write_string(&sheet->row, ", ");
    }
    write_format(&sheet->row, "%s)", first->whom);
    const size_t column = 3 + strlen(otsc_severity_name(about->severity)) + strlen(about->id);
    write_wrapped(out, writer_string(&sheet->row), column, FINDING_INDENT, sheet->style.width);
    sheet->row.length = 0;
    write_char(out, '\n');
    write_spaces(out, FINDING_INDENT);
    write_wrapped(out, first->text, FINDING_INDENT, FINDING_INDENT, sheet->style.width);
    write_char(out, '\n');
}

static void write_attention_item(page *sheet, const summary *self, const attention_item *item) {
    writer *out = sheet->out;
    const char *kind = incident_kind_name(item->what.kind);
    phrase text;
    write_spaces(out, 2);
    write_inked(out, sheet->style, severity_ink(incident_severity(item->what.kind)), kind);
    write_format(out, "%*s", ATTENTION_INDENT - 2 - (int)strlen(kind), "");
    write_format(&sheet->row, "%s, ", say_display(&text, item->tally->display));
    write_incident_time(&sheet->row, &item->what);
    write_wrapped(out, writer_string(&sheet->row), ATTENTION_INDENT, ATTENTION_INDENT,
                  sheet->style.width);
    sheet->row.length = 0;
    write_char(out, '\n');
    write_spaces(out, ATTENTION_INDENT);
    write_wrapped(out, say_incident(&text, self, item->tally, &item->what), ATTENTION_INDENT,
                  ATTENTION_INDENT, sheet->style.width);
    write_char(out, '\n');
}

static void write_attention(page *sheet, const summary *self) {
    attention_list list = attention_of(self);
    if (list.count > 0) {
        write_char(&sheet->row, '\n');
        write_attention_title(&sheet->row, self, &list);
        write_char(&sheet->row, '\n');
        write_inked(sheet->out, sheet->style, INK_BOLD, writer_string(&sheet->row));
        sheet->row.length = 0;
    } else if (is_fleet(self)) {
        write_inked(sheet->out, sheet->style, INK_BOLD, "\n" NO_LASTING_PROBLEM "\n");
    }
    for (size_t i = 0; i < list.count; i++) {
        write_attention_item(sheet, self, &list.items[i]);
    }
    if (list.total > list.count) {
        write_string(sheet->out, "  and ");
        write_count(sheet->out, list.total - list.count, "more\n", "more\n");
    }
    attention_free(&list);
}

static void write_extras(page *sheet, const summary *self) {
    for (size_t i = 0; i < self->extra_count; i++) {
        const summary_extra *extra = &self->extras[i];
        if (extra->label == NULL || (extra->key != NULL && extra->count == 0)) {
            continue;
        }
        if (extra->key != NULL) {
            write_grouped(&sheet->row, extra->count);
            write_char(&sheet->row, ' ');
        }
        write_printable(&sheet->row, extra->label);
        write_spaces(sheet->out, 2);
        write_wrapped(sheet->out, writer_string(&sheet->row), 2, 2, sheet->style.width);
        write_char(sheet->out, '\n');
        sheet->row.length = 0;
    }
}

void print_summary_text(writer *out, text_style style, const summary *self) {
    page sheet = {.out = out, .style = style, .row = writer_to(WRITER_TO_MEMORY)};
    write_inked(out, style, INK_BOLD, "Summary: ");
    write_totals(out, self);
    write_char(out, '\n');
    write_extras(&sheet, self);
    write_attention(&sheet, self);
    const display_tally **displays = sorted_displays(self);
    for (size_t i = 0; i < self->display_count; i++) {
        write_display(&sheet, self, displays[i]);
    }
    free(displays);
    const finding_list findings = ranked_findings(&self->traffic);
    if (findings.count > 0) {
        write_inked(out, style, INK_BOLD, "\nFindings\n");
    } else if (self->records > 0) {
        write_inked(out, style, INK_GOOD, "\nNo findings.\n");
    }
    for (size_t i = 0; i < findings.count; i++) {
        write_finding_group(&sheet, self, findings.items[i]);
    }
    writer_free(&sheet.row);
}

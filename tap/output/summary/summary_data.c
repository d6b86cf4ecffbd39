// The summary for programs: one JSON object, or a CSV row for each display.
#include "base/json.h"
#include "output/csv.h"
#include "output/summary/attention.h"

// One id is a note in some places and a warning in others.
static traffic_tally counted_by_id(const traffic_tally *traffic) {
    traffic_tally by_id = *traffic;
    for (otsc_finding each = (otsc_finding)OTSC_FINDING_ID_COUNT; each < OTSC_FINDING_COUNT;
         each++) {
        by_id.findings[otsc_finding_of_id(each)] += by_id.findings[each];
        by_id.findings[each] = 0;
    }
    return by_id;
}

static void json_traffic(writer *out, const traffic_tally *traffic) {
    json_number(out, "commands", traffic->commands);
    json_number(out, "replies", traffic->replies);
    json_number(out, "exchanges", traffic->exchanges);
    const traffic_tally by_id = counted_by_id(traffic);
    const finding_list findings = ranked_findings(&by_id);
    write_string(out, ",\"findings\":{");
    for (size_t i = 0, count = 0; i < findings.count; i++) {
        json_member(out, &count, otsc_finding_about(findings.items[i])->id);
        write_number(out, by_id.findings[findings.items[i]]);
    }
    write_char(out, '}');
}

static void json_state(writer *out, const summary *self, const otsc_display *display) {
    size_t count = 0;
    write_string(out, ",\"state\":{");
    for (otsc_topic topic = OTSC_NO_TOPIC + 1; topic < OTSC_TOPIC_COUNT; topic++) {
        phrase value;
        if (say_state(&value, display, self->catalog, topic) != NULL) {
            json_member(out, &count, otsc_topic_name(topic));
            write_json_string(out, value.chars);
        }
    }
    write_char(out, '}');
}

static void json_display(writer *out, const summary *self, const display_tally *tally) {
    const otsc_display *display = tally->display;
    const otsc_catalog *catalog = self->catalog;
    phrase text;
    json_begin_string(out, "address", display->address->name);
    json_number(out, "monitor", display->monitor);
    json_string(out, "model", say_state(&text, display, catalog, OTSC_TOPIC_MODEL));
    json_key(out, "dialects");
    json_dialects(out, catalog, otsc_display_dialects(display, catalog));
    json_key(out, "controller_dialects");
    json_dialects(out, catalog, otsc_controller_dialects(display, catalog));
    json_key(out, "drafts_to_try");
    json_dialects(out, catalog, otsc_display_drafts(display));
    json_string(out, "verdict", say_dialect_fit(&text, display, catalog));
    json_state(out, self, display);
    json_traffic(out, &tally->traffic);
    if (tally->traffic.waits.count > 0) {
        const latency_figures figures = latencies_figures(&tally->traffic.waits);
        write_string(out, ",\"latency_ms\":{\"median\":");
        write_decimal(out, figures.median_ns, 6);
        json_milliseconds(out, "p99", figures.p99_ns);
        json_milliseconds(out, "worst", figures.worst_ns);
        write_char(out, '}');
    }
    write_char(out, '}');
}

static void json_first_findings(writer *out, const summary *self) {
    const finding_list findings = ranked_findings(&self->traffic);
    write_string(out, ",\"first_findings\":[");
    for (size_t i = 0; i < findings.count; i++) {
        const otsc_finding_info *about = otsc_finding_about(findings.items[i]);
        const first_finding *first = &self->firsts[findings.items[i]];
        write_format(out, "%s{\"id\":\"%s\"", i > 0 ? "," : "", about->id);
        json_string(out, "severity", otsc_severity_name(about->severity));
        json_number(out, "n", first->n);
        json_stamp(out, first->stamp);
        json_string(out, "link", first->link);
        json_string(out, "text", first->text);
        write_char(out, '}');
    }
    write_char(out, ']');
}

static void json_extras(writer *out, const summary *self) {
    size_t notes = 0;
    for (size_t i = 0; i < self->extra_count; i++) {
        if (self->extras[i].key != NULL) {
            json_number(out, self->extras[i].key, self->extras[i].count);
        }
    }
    write_string(out, ",\"notes\":[");
    for (size_t i = 0; i < self->extra_count; i++) {
        if (self->extras[i].key == NULL) {
            json_next(out, &notes);
            write_json_string(out, self->extras[i].label);
        }
    }
    write_char(out, ']');
}

static void json_time_or_null(writer *out, const char *key, int64_t time_ns) {
    json_seconds(out, key, time_ns);
    if (time_ns == OTSC_NO_TIME) {
        json_key(out, key);
        write_string(out, "null");
    }
}

static void json_attention_item(writer *out, const summary *self, const attention_item *item) {
    const otsc_display *display = item->tally->display;
    phrase text;
    json_begin_string(out, "address", display->address->name);
    if (has_monitor_id(display)) {
        json_number(out, "monitor", display->monitor);
    } else {
        write_string(out, ",\"monitor\":null");
    }
    json_word(out, "kind", incident_kind_name(item->what.kind));
    json_time_or_null(out, "start", item->what.when.start.time_ns);
    json_time_or_null(out, "end", item->what.when.end.time_ns);
    json_flag(out, "ongoing", item->what.ongoing);
    json_number(out, "n", item->what.when.start.n);
    json_string(out, "text", say_incident(&text, self, item->tally, &item->what));
    write_char(out, '}');
}

static void json_attention(writer *out, const summary *self) {
    attention_list list = attention_of(self);
    write_char(out, '[');
    for (size_t i = 0, count = 0; i < list.count; i++) {
        json_next(out, &count);
        json_attention_item(out, self, &list.items[i]);
    }
    write_char(out, ']');
    if (list.total > list.count) {
        json_number(out, "attention_left_out", list.total - list.count);
    }
    attention_free(&list);
}

void print_summary_json(writer *out, const summary *self) {
    json_begin(out, "attention");
    json_attention(out, self);
    json_number(out, "frames", self->frames);
    json_number(out, "records", self->records);
    json_number(out, "junk_bytes", self->junk_bytes);
    json_seconds(out, "first_time", self->first_ns);
    json_seconds(out, "last_time", self->last_ns);
    json_traffic(out, &self->traffic);
    json_first_findings(out, self);
    write_string(out, ",\"displays\":[");
    size_t count = 0;
    for (const display_tally *tally = self->displays; tally != NULL; tally = tally->next) {
        if (has_monitor_id(tally->display)) { // programs count on a number there
            json_next(out, &count);
            json_display(out, self, tally);
        }
    }
    write_char(out, ']');
    json_extras(out, self);
    write_string(out, "}\n");
}

static void csv_dialects(writer *out, writer *cell, const otsc_catalog *catalog,
                         otsc_dialect_set set) {
    for (size_t i = 0; i < catalog->count; i++) {
        if (otsc_set_has(set, i)) {
            write_spaces(cell, cell->length > 0);
            write_string(cell, catalog->dialects[i]->name);
        }
    }
    csv_collected(out, cell);
}

static void csv_traffic(writer *out, writer *cell, const traffic_tally *traffic) {
    const latency_figures figures = latencies_figures(&traffic->waits);
    const traffic_tally by_id = counted_by_id(traffic);
    const finding_list findings = ranked_findings(&by_id);
    csv_number(out, true, traffic->commands);
    csv_number(out, true, traffic->replies);
    csv_number(out, true, traffic->exchanges);
    csv_time(out, figures.median_ns, 6);
    csv_time(out, figures.p99_ns, 6);
    csv_time(out, figures.worst_ns, 6);
    for (size_t i = 0; i < findings.count; i++) {
        write_format(cell, "%s%s=", i > 0 ? " " : "", otsc_finding_about(findings.items[i])->id);
        write_number(cell, by_id.findings[findings.items[i]]);
    }
    csv_collected(out, cell);
}

// All the kinds, and the times and text of the worst.
static void csv_attention(writer *out, writer *cell, const summary *self,
                          const display_tally *tally) {
    incident list[INCIDENTS_MAX];
    const size_t count = attention_of_display(self, tally, list);
    phrase text;
    write_incident_kinds(cell, list, count, " ");
    csv_collected(out, cell);
    csv_time(out, count > 0 ? list[0].when.start.time_ns : OTSC_NO_TIME, 9);
    csv_time(out, count > 0 ? list[0].when.end.time_ns : OTSC_NO_TIME, 9);
    csv_string(out, count > 0 ? say_incident(&text, self, tally, list) : NULL);
    write_char(out, '\n');
}

void print_summary_csv(writer *out, const summary *self) {
    const otsc_catalog *catalog = self->catalog;
    writer cell = writer_to(WRITER_TO_MEMORY);
    write_string(out, "address,monitor,model,dialects,controller_dialects,state,commands,replies,"
                      "exchanges,median_ms,p99_ms,worst_ms,findings,"
                      "attention,attention_start,attention_end,attention_text\n");
    for (const display_tally *tally = self->displays; tally != NULL; tally = tally->next) {
        const otsc_display *display = tally->display;
        phrase model;
        write_csv_cell(out, display->address->name);
        csv_number(out, has_monitor_id(display), display->monitor);
        csv_string(out, say_state(&model, display, catalog, OTSC_TOPIC_MODEL));
        csv_dialects(out, &cell, catalog, otsc_display_dialects(display, catalog));
        csv_dialects(out, &cell, catalog, otsc_controller_dialects(display, catalog));
        write_state(&cell, self, display, OTSC_TOPIC_POWER, OTSC_TOPIC_MUTE);
        csv_collected(out, &cell);
        csv_traffic(out, &cell, &tally->traffic);
        csv_attention(out, &cell, self, tally);
    }
    write_string(out, "total,,,,,");
    csv_traffic(out, &cell, &self->traffic);
    write_string(out, ",,,,\n");
    writer_free(&cell);
}

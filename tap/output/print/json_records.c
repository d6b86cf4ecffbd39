// A record as one JSON object on a line.
#include "base/json.h"
#include "output/print/diagnostics.h"
#include "output/wording.h"
#include "session/session.h"

static void write_fields(writer *out, const otsc_reading *reading, const otsc_frame *frame) {
    const otsc_layout *layout = reading != NULL ? reading->layout : NULL;
    size_t count = 0;
    for (size_t i = 0; layout != NULL && i < layout->field_count; i++) {
        const otsc_field *field = &layout->fields[i];
        if (!field_is_shown(field, frame)) {
            continue;
        }
        phrase text;
        say_field(&text, field, frame);
        write_string(out, count++ == 0 ? ",\"fields\":{" : ",");
        write_json_string(out, field->key);
        write_string(out, ":{\"value\":");
        if (field->kind == OTSC_FIELD_TEXT) {
            write_json_string(out, text.chars);
        } else {
            write_number(out, otsc_field_get(field, frame));
        }
        json_string(out, "text", text.chars);
        write_char(out, '}');
    }
    write_string(out, count > 0 ? "}" : "");
}

static void write_readings(writer *out, const otsc_record *record, const otsc_readings *readings) {
    json_key(out, "readings");
    for (size_t i = 0; i < readings->count; i++) {
        const otsc_reading *reading = &readings->items[i];
        phrase summary;
        write_string(out, i == 0 ? "[{\"dialects\":" : ",{\"dialects\":");
        json_dialects(out, record->catalog, reading->dialects);
        json_string(out, "op", otsc_op_name(reading->op));
        json_string(out, "name", reading->command != NULL ? reading->command->name : NULL);
        json_string(out, "summary", say_reading(&summary, reading, &record->piece.frame));
        write_fields(out, reading, &record->piece.frame);
        write_char(out, '}');
    }
    write_char(out, ']');
}

void write_json_meaning(writer *out, const otsc_record *record) {
    otsc_readings readings;
    otsc_record_readings(record, &readings);
    const otsc_dialect *dialect = otsc_record_dialect(record);
    phrase summary;
    if (record->piece.has_code) {
        json_number(out, "code", record->piece.frame.code);
    }
    if (otsc_is_sicp(&record->piece.frame)) {
        json_string(out, "framing", otsc_framing_name(record->piece.frame.framing));
    }
    if (record->piece.has_code && record->piece.frame.framing == OTSC_FRAMING_SICP) {
        json_number(out, "group", record->piece.frame.group);
    }
    json_string(out, "op", otsc_op_name(record->op));
    json_string(out, "name", otsc_readings_name(&readings));
    json_string(out, "dialect", dialect != NULL ? dialect->name : NULL);
    json_string(out, "summary", say_summary(&summary, record));
    write_fields(out, agreed_reading(&readings, &record->piece.frame), &record->piece.frame);
    if (readings.count > 1) {
        write_readings(out, record, &readings);
    }
}

static inline void write_bytes(writer *out, const char *key, const uint8_t *bytes, size_t size) {
    if (size > 0) {
        json_hex(out, key, bytes, size);
    }
}

static void write_findings(writer *out, const otsc_record *record, const source_place *place) {
    const finding_list findings = list_findings(record->findings);
    json_key(out, "findings");
    for (size_t i = 0; i < findings.count; i++) {
        const otsc_finding_info *about = otsc_finding_about(findings.items[i]);
        phrase text;
        write_string(out, i == 0 ? "[{\"id\":" : ",{\"id\":");
        write_json_string(out, about->id);
        json_string(out, "severity",
                    otsc_severity_name(severity_at_place(place, findings.items[i])));
        const char *cause = place != NULL ? place->cause : NULL;
        json_string(out, "text",
                    cause != NULL ? cause : say_finding(&text, record, findings.items[i]));
        write_char(out, '}');
    }
    write_char(out, ']');
    uint8_t mend[OTSC_FRAME_MAX];
    if (place == NULL || place->fix != NULL) {
        write_bytes(out, "mend", mend, fix_bytes(record, mend));
    }
}

static void write_parts(writer *out, const otsc_record *record) {
    otsc_readings readings;
    otsc_record_readings(record, &readings);
    const otsc_reading *reading = agreed_reading(&readings, &record->piece.frame);
    otsc_spans spans;
    otsc_dissect(record, reading, &spans);
    write_string(out, ",\"parts\":[");
    for (size_t i = 0; i < spans.count; i++) {
        const otsc_span *span = &spans.items[i];
        phrase text;
        write_format(out, "%s{\"offset\":%u", i > 0 ? "," : "", span->offset);
        write_bytes(out, "hex", spans.bytes + span->offset, span->size);
        json_string(out, "label", say_span_label(&text, span));
        json_string(out, "text", say_span(&text, record, reading, &spans, span));
        write_string(out, span->wrong ? ",\"wrong\":true}" : "}");
    }
    write_char(out, ']');
}

static void write_link_names(writer *out, const link_info *link) {
    json_string(out, "link", link->name);
    json_string(out, "address", link->address);
}

void write_json_link(writer *out, const otsc_record *record) {
    write_link_names(out, session_link_info(record->link));
}

static void write_place(writer *out, const source_place *place) {
    json_string(out, "file", place->file);
    json_number(out, "column", place->start.column);
    if (place->in_comment) {
        json_flag(out, "in_comment", true);
    }
    if (place->lacks_checksum) {
        json_flag(out, "checksum_added", true);
    }
    json_string(out, "fix", place->fix);
}

void print_json(printer *self, const otsc_record *record) {
    print_json_kept(self, record, NULL, NULL);
}

void print_json_at(printer *self, const otsc_record *record, const source_place *place) {
    print_json_kept(self, record, NULL, place);
}

void print_json_kept(printer *self, const otsc_record *record, const link_info *link,
                     const source_place *place) {
    writer *out = self->out;
    write_string(out, "{\"type\":\"");
    write_string(out, otsc_record_type_name(record->type));
    write_char(out, '"');
    json_number(out, "n", record->n);
    json_stamp(out, record->piece.stamp);
    if (place != NULL) {
        write_place(out, place);
    }
    if (link != NULL) {
        write_link_names(out, link);
    } else {
        memo_write_link(self->links, out, record);
    }
    json_word(out, "direction", otsc_direction_name(record->direction));
    json_word(out, "event", otsc_event_name(record->event));
    write_bytes(out, "hex", record->piece.bytes, record->piece.size);
    if (record->piece.has_monitor) {
        json_number(out, "monitor", record->piece.frame.monitor);
    }
    memo_write_meaning(self->meanings, out, record);
    if (record->is_answer) {
        json_number(out, "reply_to", record->request.n);
        json_milliseconds(out, "latency_ms", record->latency_ns);
    } else if (record->request.n != 0) {
        json_number(out, "refers_to", record->request.n);
    }
    if (record->findings != 0) {
        write_findings(out, record, place);
    }
    if (self->detail == DETAIL_PARTS && record->type == OTSC_RECORD_FRAME) {
        write_parts(out, record);
    }
    write_string(out, "}\n");
}

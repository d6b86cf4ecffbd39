// The core's texts for a record, in the forms that every format needs.
#include "output/wording.h"

#include <string.h>

const char *say_summary(phrase *room, const otsc_record *record) {
    otsc_readings readings;
    otsc_record_readings(record, &readings);
    otsc_text text = phrase_text(room);
    otsc_summary_text(&text, record, &readings);
    return room->chars;
}

const char *say_finding(phrase *room, const otsc_record *record, otsc_finding finding) {
    otsc_text text = phrase_text(room);
    otsc_finding_text(&text, record, finding);
    return room->chars;
}

const char *say_addressee(phrase *room, const otsc_record *record, const char *address) {
    otsc_text text = phrase_text(room);
    otsc_text_add(&text, address);
    if (record->piece.has_monitor) {
        otsc_text_format(&text, ", monitor %u", record->piece.frame.monitor);
    }
    return room->chars;
}

const char *say_field(phrase *room, const otsc_field *field, const otsc_frame *frame) {
    otsc_text text = phrase_text(room);
    otsc_field_text(&text, field, frame);
    return room->chars;
}

const char *say_dialects(phrase *room, const otsc_catalog *catalog, otsc_dialect_set set) {
    otsc_text text = phrase_text(room);
    otsc_text_dialects(&text, catalog, set, "or");
    return room->chars;
}

const char *say_reading(phrase *room, const otsc_reading *reading, const otsc_frame *frame) {
    otsc_text text = phrase_text(room);
    otsc_reading_text(&text, reading, frame);
    return room->chars;
}

const char *say_span_label(phrase *room, const otsc_span *span) {
    otsc_text text = phrase_text(room);
    otsc_span_label(&text, span);
    return room->chars;
}

const char *say_span(phrase *room, const otsc_record *record, const otsc_reading *reading,
                     const otsc_spans *spans, const otsc_span *span) {
    otsc_text text = phrase_text(room);
    otsc_span_text(&text, record, reading, spans, span);
    return room->chars;
}

const char *say_dialect_fit(phrase *room, const otsc_display *display,
                            const otsc_catalog *catalog) {
    otsc_text text = phrase_text(room);
    otsc_display_verdict_text(&text, display, catalog);
    return room->chars;
}

const char *say_state(phrase *room, const otsc_display *display, const otsc_catalog *catalog,
                      otsc_topic topic) {
    otsc_text text = phrase_text(room);
    return otsc_display_state_text(&text, display, catalog, topic) ? room->chars : NULL;
}

finding_list list_findings(otsc_finding_set set) {
    finding_list list = {0};
    for (otsc_severity severity = OTSC_ERROR; set != 0 && severity >= OTSC_NOTE; severity--) {
        for (otsc_finding finding = 0; finding < OTSC_FINDING_COUNT; finding++) {
            if (otsc_has_finding(set, finding) &&
                otsc_finding_about(finding)->severity == severity) {
                list.items[list.count++] = finding;
            }
        }
    }
    return list;
}

bool field_is_shown(const otsc_field *field, const otsc_frame *frame) {
    return !otsc_field_is_reserved(field) && otsc_field_size(field, frame) > 0;
}

static bool has_values_of(const otsc_layout *layout, const otsc_layout *other,
                          const otsc_frame *frame) {
    for (size_t i = 0; i < other->field_count; i++) {
        const otsc_field *wanted = &other->fields[i];
        if (!field_is_shown(wanted, frame)) {
            continue;
        }
        const otsc_field *field = otsc_layout_find(layout, wanted->key);
        phrase ours;
        phrase theirs;
        if (field == NULL || otsc_field_get(field, frame) != otsc_field_get(wanted, frame) ||
            strcmp(say_field(&ours, field, frame), say_field(&theirs, wanted, frame)) != 0) {
            return false;
        }
    }
    return true;
}

const otsc_reading *agreed_reading(const otsc_readings *readings, const otsc_frame *frame) {
    const otsc_reading *first = &readings->items[0];
    if (readings->count == 0 || first->layout == NULL) {
        return NULL;
    }
    for (size_t i = 1; i < readings->count; i++) {
        const otsc_layout *other = readings->items[i].layout;
        if (other == NULL || !has_values_of(first->layout, other, frame) ||
            !has_values_of(other, first->layout, frame)) {
            return NULL;
        }
    }
    return first;
}

size_t fix_bytes(const otsc_record *record, uint8_t bytes[OTSC_FRAME_MAX]) {
    otsc_frame mend;
    return record->findings != 0 && otsc_record_mend(record, &mend) ? otsc_frame_write(&mend, bytes)
                                                                    : 0;
}

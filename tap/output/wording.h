// The core's texts for a record, in the forms that every format needs.
#ifndef OTSCOPE_OUTPUT_WORDING_H
#define OTSCOPE_OUTPUT_WORDING_H

#include "core/describe/describe.h"
#include "core/describe/spans.h"

// Each function that takes one overwrites it, and returns its text.
typedef struct {
    char chars[OTSC_TEXT_MAX];
} phrase;

static inline otsc_text phrase_text(phrase *room) {
    return otsc_text_over(room->chars, sizeof room->chars);
}

const char *say_summary(phrase *room, const otsc_record *record);
const char *say_finding(phrase *room, const otsc_record *record, otsc_finding finding);
// "192.0.2.7, monitor 1"
const char *say_addressee(phrase *room, const otsc_record *record, const char *address);
const char *say_field(phrase *room, const otsc_field *field, const otsc_frame *frame);
const char *say_dialects(phrase *room, const otsc_catalog *catalog, otsc_dialect_set set);
const char *say_reading(phrase *room, const otsc_reading *reading, const otsc_frame *frame);
const char *say_span_label(phrase *room, const otsc_span *span);
const char *say_span(phrase *room, const otsc_record *record, const otsc_reading *reading,
                     const otsc_spans *spans, const otsc_span *span);
const char *say_dialect_fit(phrase *room, const otsc_display *display, const otsc_catalog *catalog);
// NULL while the value is not known.
const char *say_state(phrase *room, const otsc_display *display, const otsc_catalog *catalog,
                      otsc_topic topic);

// The findings of a set, worst first.
typedef struct {
    size_t count;
    otsc_finding items[OTSC_FINDING_COUNT];
} finding_list;

finding_list list_findings(otsc_finding_set set);

// Whether the frame holds a value for the field that is worth showing.
bool field_is_shown(const otsc_field *field, const otsc_frame *frame);
// The reading whose fields stand for the frame; NULL if there is none, or the readings differ.
const otsc_reading *agreed_reading(const otsc_readings *readings, const otsc_frame *frame);

// The bytes of the frame that should have been sent. Returns their number; 0 if there is no fix.
size_t fix_bytes(const otsc_record *record, uint8_t bytes[OTSC_FRAME_MAX]);

#endif

// One-line summaries of readings and records.
#include "core/describe/describe.h"

#include "core/frame/other_protocols.h"

#include <string.h>

enum { KEY_MAX = 32, JUNK_SHOWN = 32 };

void otsc_name_text(otsc_text *text, const char *name) {
    for (const char *at = name; *at != '\0'; at++) {
        otsc_text_char(text, (char)(*at == '-' ? ' ' : *at));
    }
}

static void phrase_text(otsc_text *text, const otsc_layout *layout, const otsc_frame *frame) {
    for (const char *at = layout->phrase; *at != '\0'; at++) {
        if (*at != '{') {
            otsc_text_char(text, *at);
            continue;
        }
        char key[KEY_MAX];
        otsc_text key_text = otsc_text_over(key, sizeof key);
        otsc_text_append(&key_text, at + 1, strcspn(at + 1, "}"));
        otsc_field_text(text, otsc_layout_find(layout, key), frame);
        at += key_text.length + 1;
    }
}

static bool is_worth_showing(const otsc_layout *layout, const otsc_field *field,
                             const otsc_frame *frame) {
    if (layout->rule.kind == OTSC_RULE_OPTION && otsc_field_is_tag(layout, field) &&
        !otsc_field_counts(layout, field, frame)) {
        return false;
    }
    // In SICP a byte that may be left off says something by being there.
    const bool is_added = otsc_is_sicp(frame) && field->offset >= layout->size;
    return !otsc_field_is_reserved(field) && otsc_field_size(field, frame) > 0 &&
           (field->omission != OTSC_USUAL_IF_OMITTED || is_added ||
            otsc_field_get(field, frame) != field->usual);
}

// Adds `lead` first, if there is a value to show.
static void values_text(otsc_text *text, const char *lead, const otsc_layout *layout,
                        const otsc_frame *frame) {
    if (layout->phrase != NULL && frame->size >= layout->size) {
        otsc_text_add(text, lead);
        phrase_text(text, layout, frame);
        return;
    }
    size_t required = 0;
    for (size_t i = 0; i < layout->field_count; i++) {
        required += !otsc_field_is_reserved(&layout->fields[i]) &&
                    layout->fields[i].omission == OTSC_REQUIRED;
    }
    for (size_t i = 0; i < layout->field_count; i++) {
        const otsc_field *field = &layout->fields[i];
        if (is_worth_showing(layout, field, frame)) {
            otsc_text_add(text, lead);
            if (required > 1 || i > 0) {
                otsc_text_format(text, "%s ", field->label);
            }
            otsc_field_text(text, field, frame);
            lead = ", ";
        }
    }
}

static void unknown_text(otsc_text *text, const otsc_reading *reading, const otsc_frame *frame) {
    if (reading->op == OTSC_NO_OP) {
        otsc_text_add(text, frame->kind == OTSC_REPLY ? "Unknown reply" : "Unknown command");
    } else {
        otsc_text_capitalised(text, otsc_op_name(reading->op));
    }
    otsc_text_format(text, " 0x%X", frame->code);
    if (reading->layout != NULL) {
        values_text(text, ": ", reading->layout, frame);
    } else if (frame->size > 0) {
        otsc_text_add(text, ", data ");
        otsc_text_bytes(text, frame->data, frame->size);
    }
}

static void status_text(otsc_text *text, const otsc_frame *frame) {
    if (frame->size == 0) {
        otsc_text_add(text, "Status");
    } else {
        otsc_frame first = *frame;
        first.size = 1;
        otsc_text_add(text, otsc_is_refusal(&first) ? "Refused: " : "");
        otsc_field_text(text, otsc_status_layout_of(frame)->fields, frame);
    }
}

// "Get schedule page 3", for a Get or its report.
static void page_text(otsc_text *text, const otsc_command *get, const otsc_frame *request) {
    if (request != NULL && get->request->field_count > 0 && request->code == get->code &&
        is_worth_showing(get->request, get->request->fields, request)) {
        otsc_text_format(text, " %s ", get->request->fields[0].label);
        otsc_field_text(text, get->request->fields, request);
    }
}

static void reading_text(otsc_text *text, const otsc_reading *reading, const otsc_frame *frame,
                         const otsc_frame *request) {
    const size_t start = text->length;
    if (reading->op == OTSC_STATUS) {
        status_text(text, frame);
        if (reading->command != NULL) {
            otsc_text_add(text, reading->command->op == OTSC_GET ? " (Get " : " (Set ");
            otsc_name_text(text, reading->command->name);
            otsc_text_char(text, ')');
        }
        return;
    }
    if (reading->command == NULL) {
        unknown_text(text, reading, frame);
        return;
    }
    if (reading->op != OTSC_REPORT) {
        otsc_text_format(text, "%s ", otsc_op_name(reading->op));
    }
    otsc_name_text(text, reading->command->name);
    otsc_text_capitalise_at(text, start);
    if (reading->op != OTSC_SET) {
        page_text(text, reading->command, reading->op == OTSC_GET ? frame : request);
    }
    if (reading->op != OTSC_GET) {
        values_text(text, ": ", reading->layout, frame);
    }
    if (reading->op == OTSC_SET && otsc_not_applicable(reading->layout, frame) != NULL) {
        otsc_text_add(text, " (not applicable)");
    }
}

void otsc_reading_text(otsc_text *text, const otsc_reading *reading, const otsc_frame *frame) {
    reading_text(text, reading, frame, NULL);
}

static void readings_text(otsc_text *text, const otsc_catalog *catalog,
                          const otsc_readings *readings, const otsc_frame *frame,
                          const otsc_frame *request) {
    bool dialects_differ = false;
    for (size_t i = 1; i < readings->count; i++) {
        dialects_differ |= readings->items[i].dialects != readings->items[0].dialects;
    }
    for (size_t i = 0; i < readings->count; i++) {
        otsc_text_add(text, i > 0 ? " | " : "");
        reading_text(text, &readings->items[i], frame, request);
        if (dialects_differ) {
            otsc_text_add(text, " [");
            otsc_text_dialects(text, catalog, readings->items[i].dialects, "or");
            otsc_text_char(text, ']');
        }
    }
}

void otsc_readings_text(otsc_text *text, const otsc_catalog *catalog, const otsc_readings *readings,
                        const otsc_frame *frame) {
    readings_text(text, catalog, readings, frame, NULL);
}

void otsc_request_text(otsc_text *text, const otsc_record *record) {
    otsc_readings readings;
    otsc_request_readings(record, &readings);
    otsc_readings_text(text, record->catalog, &readings, &record->request.frame);
    otsc_text_add(text, readings.count == 0 ? "unreadable bytes" : "");
}

static void frame_summary(otsc_text *text, const otsc_record *record,
                          const otsc_readings *readings) {
    const otsc_frame *frame = &record->piece.frame;
    if (!record->piece.has_code) {
        otsc_text_format(text, "%s %s",
                         record->piece.shape == OTSC_SHAPE_REPLACED ? "Garbled" : "Start of a",
                         otsc_direction_name(frame->kind));
        return;
    }
    otsc_text_add(text, otsc_has_finding(record->findings, OTSC_FINDING_ECHO) ? "Echo of " : "");
    if (record->op == OTSC_STATUS && record->is_answer) {
        status_text(text, frame);
        otsc_text_add(text, " (");
        otsc_request_text(text, record);
        otsc_text_char(text, ')');
        return;
    }
    readings_text(text, record->catalog, readings, frame, otsc_record_question(record));
    if (record->op == OTSC_REPORT && readings->count == 1 &&
        (record->dialects & record->circumstances.display_dialects) == 0) {
        otsc_text_add(text, " [as ");
        otsc_text_dialects(text, record->catalog, record->dialects, "or");
        otsc_text_add(text, " would mean it]");
    }
}

static void group_text(otsc_text *text, const otsc_piece *piece) {
    if (piece->frame.kind == OTSC_COMMAND && piece->frame.group != 0) {
        otsc_text_format(text, " [to group %u]", piece->frame.group);
    }
    if (piece->form_is_guess) {
        otsc_text_add(text, " [a guess: it also fits without a group byte]");
    }
}

static void junk_summary(otsc_text *text, const otsc_record *record) {
    const otsc_piece *piece = &record->piece;
    if (piece->shape == OTSC_SHAPE_LINE_ENDING) {
        otsc_text_add(text, "Line ending:");
        for (size_t i = 0; i < piece->size; i++) {
            otsc_text_add(text, piece->bytes[i] == '\r' ? " CR" : " LF");
        }
        return;
    }
    if (piece->shape == OTSC_SHAPE_OTHER_PROTOCOL) {
        otsc_text_format(text, "Message in %s",
                         otsc_other_protocol_name(piece->bytes, piece->size));
        return;
    }
    if (piece->shape == OTSC_SHAPE_TELNET) {
        otsc_text_add(text, "Telnet negotiation");
        return;
    }
    otsc_text_add(text, record->findings != 0 ? "Junk, " : "Unframed, ");
    otsc_text_count(text, piece->size, "byte");
    if (otsc_looks_like_text(piece->bytes, piece->size)) {
        otsc_text_add(text, ": \"");
        otsc_text_escaped(text, piece->bytes, piece->size < JUNK_SHOWN ? piece->size : JUNK_SHOWN);
        otsc_text_add(text, piece->size > JUNK_SHOWN ? "\"..." : "\"");
    }
}

static void event_summary(otsc_text *text, const otsc_record *record) {
    static const char *const summaries[] = {
        [OTSC_EVENT_TIMEOUT] = "No reply to ",
        [OTSC_EVENT_CLOSED_UNANSWERED] = "Connection closed with no reply to ",
        [OTSC_EVENT_GAP] = "Gap in the capture",
        [OTSC_EVENT_BREAK] = "Break on the line",
        [OTSC_EVENT_REFUSED] = "Connection refused",
        [OTSC_EVENT_RESET] = "Connection reset",
        [OTSC_EVENT_UNPLUGGED] = "Adapter unplugged",
        [OTSC_EVENT_REPLUGGED] = "Adapter plugged in again",
    };
    otsc_text_add(text, record->circumstances.unanswered ? "Connection attempt not answered"
                                                         : summaries[record->event]);
    if (otsc_has_finding(record->findings, OTSC_FINDING_NO_REPLY)) {
        otsc_request_text(text, record);
    } else if (record->event == OTSC_EVENT_RESET && record->direction != OTSC_NO_DIRECTION) {
        otsc_text_format(text, " by the %s", otsc_sender_name(record->direction));
    }
}

void otsc_summary_text(otsc_text *text, const otsc_record *record, const otsc_readings *readings) {
    if (record->type == OTSC_RECORD_FRAME) {
        frame_summary(text, record, readings);
        group_text(text, &record->piece);
    } else if (record->type == OTSC_RECORD_JUNK) {
        junk_summary(text, record);
    } else {
        event_summary(text, record);
    }
}

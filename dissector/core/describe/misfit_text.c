// Why a frame's code, size or value is not one that a dialect has.
#include "core/describe/finding_text.h"

void otsc_subject_text(otsc_text *text, const otsc_reading *reading, const otsc_frame *frame) {
    if (reading->op == OTSC_STATUS) {
        otsc_text_add(text, "a status");
    } else if (reading->command == NULL) {
        otsc_text_format(text, "code %X", frame->code);
    } else if (reading->op == OTSC_REPORT) {
        otsc_text_add(text, "the report of ");
        otsc_name_text(text, reading->command->name);
    } else {
        otsc_text_add(text, reading->op == OTSC_GET ? "Get " : "Set ");
        otsc_name_text(text, reading->command->name);
    }
}

static void size_text(otsc_text *text, const otsc_catalog *catalog, const otsc_reading *reading,
                      const otsc_frame *frame) {
    const otsc_layout *layout = reading->layout;
    if (layout == NULL) {
        layout = otsc_catalog_row(catalog, otsc_set_first(reading->dialects), frame->code)->request;
    }
    otsc_subject_text(text, reading, frame);
    otsc_text_add(text, " has ");
    if (layout->max_size > 0) {
        const bool two_sizes =
            layout->size + (layout->size_step > 0 ? layout->size_step : 1) == layout->max_size;
        otsc_text_format(text, "%u %s ", layout->size, two_sizes ? "or" : "to");
    }
    otsc_text_count(text, layout->max_size > 0 ? layout->max_size : layout->size, "data byte");
    otsc_text_format(text, ", not %u", frame->size);
    if (otsc_is_sicp(frame) && reading->op == OTSC_GET && reading->command != NULL &&
        layout->size == 0 && otsc_layout_allows_size(reading->command->report, frame->size)) {
        otsc_text_add(text, ": that data belongs to its report");
    }
}

static void items_text(otsc_text *text, const otsc_catalog *catalog, const otsc_reading *reading,
                       const otsc_frame *frame) {
    const size_t dialect = otsc_set_first(reading->dialects);
    otsc_text_format(text, "code %X has no item %X; ", frame->code, frame->data[0]);
    const char *separator = " has ";
    otsc_text_add(text, catalog->dialects[dialect]->name);
    for (const otsc_command *row = otsc_catalog_row(catalog, dialect, frame->code); row != NULL;
         row = otsc_next_row(catalog->dialects[dialect], row)) {
        otsc_text_format(text, "%s%X (%s)", separator, row->item, row->name);
        separator = ", ";
    }
}

static void value_text(otsc_text *text, const otsc_reading *reading, const otsc_frame *frame) {
    const otsc_field *field = reading->culprit;
    const uint16_t value = otsc_field_get(field, frame);
    if (field->kind == OTSC_FIELD_FIXED) {
        otsc_text_format(text, "data byte %u is reserved and should be %X, not %X",
                         field->offset + 1U, field->usual, value);
        return;
    }
    if (field->kind == OTSC_FIELD_CHOICE) {
        otsc_text_format(text, "%X is not a valid %s", value, field->label);
    } else {
        otsc_text_format(text, "%s ", field->label);
        otsc_value_text(text, field, value);
        otsc_text_add(text, " is out of range");
    }
    otsc_text_add(text, " (valid: ");
    otsc_field_usage(text, field);
    otsc_text_char(text, ')');
}

// Why the frame is not valid in the reading's dialects, as a sentence.
static void misfit_text(otsc_text *text, const otsc_catalog *catalog, const otsc_reading *reading,
                        const otsc_frame *frame) {
    const size_t start = text->length;
    const bool in_all = otsc_set_is_open(catalog, reading->dialects);
    if (!in_all) {
        otsc_text_add(text, "in ");
        otsc_text_dialects(text, catalog, reading->dialects, "or");
        otsc_text_add(text, ", ");
    }
    if (reading->fit == OTSC_FIT_UNKNOWN_CODE && reading->op == OTSC_STATUS) {
        otsc_text_format(text, "a status has the code %X, not that of its Set", OTSC_STATUS_CODE);
    } else if (reading->fit == OTSC_FIT_UNKNOWN_CODE) {
        otsc_text_format(text, "%s code %X", in_all ? "no dialect has the" : "there is no",
                         frame->code);
    } else if (reading->fit == OTSC_FIT_WRONG_SIZE) {
        size_text(text, catalog, reading, frame);
    } else if (otsc_fits(reading->fit)) {
        otsc_text_add(text, "these bytes mean \"");
        otsc_reading_text(text, reading, frame);
        otsc_text_char(text, '"');
    } else if (reading->layout == NULL) {
        items_text(text, catalog, reading, frame);
    } else if (reading->culprit == NULL) {
        otsc_rule_text(text, reading->layout, frame);
    } else {
        value_text(text, reading, frame);
    }
    otsc_text_capitalise_at(text, start);
    otsc_text_char(text, '.');
}

void otsc_misfits_text(otsc_text *text, const otsc_catalog *catalog, otsc_dialect_set dialects,
                       const otsc_frame *frame, const otsc_frame *request) {
    otsc_readings readings;
    otsc_decode_all(catalog, dialects, frame, request, &readings);
    for (size_t i = 0; i < readings.count; i++) {
        otsc_text_add(text, i > 0 ? " " : "");
        misfit_text(text, catalog, &readings.items[i], frame);
    }
}

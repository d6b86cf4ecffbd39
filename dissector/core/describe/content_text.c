// The cause and the mend of codes, sizes and values that a dialect does not have.
#include "core/describe/finding_text.h"

static void dialects_text(otsc_text *text, const otsc_record *record, otsc_dialect_set set) {
    otsc_text_dialects(text, record->catalog, set, "or");
}

// "In qx, " unless it holds in every dialect.
static void begin_sentence(otsc_text *text, const otsc_record *record,
                           const otsc_reading *reading) {
    if (reading->dialects != record->catalog->all) {
        otsc_text_add(text, "in ");
        dialects_text(text, record, reading->dialects);
        otsc_text_add(text, ", ");
    }
}

static void subject_text(otsc_text *text, const otsc_reading *reading, const otsc_frame *frame) {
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

static void size_text(otsc_text *text, const otsc_record *record, const otsc_reading *reading) {
    const otsc_frame *frame = &record->piece.frame;
    const otsc_layout *layout = reading->layout;
    if (layout == NULL) {
        layout = otsc_catalog_row(record->catalog, otsc_set_first(reading->dialects), frame->code)
                     ->request;
    }
    subject_text(text, reading, frame);
    otsc_text_add(text, " has ");
    if (layout->max_size > 0) {
        const bool two_sizes =
            layout->size + (layout->size_step > 0 ? layout->size_step : 1) == layout->max_size;
        otsc_text_format(text, "%u %s ", layout->size, two_sizes ? "or" : "to");
    }
    otsc_text_count(text, layout->max_size > 0 ? layout->max_size : layout->size, "data byte");
    otsc_text_format(text, ", not %u", frame->size);
}

static void items_text(otsc_text *text, const otsc_record *record, const otsc_reading *reading) {
    const otsc_frame *frame = &record->piece.frame;
    const size_t dialect = otsc_set_first(reading->dialects);
    otsc_text_format(text, "code %X has no item %X; ", frame->code, frame->data[0]);
    const char *separator = " has ";
    otsc_text_add(text, record->catalog->dialects[dialect]->name);
    for (const otsc_command *row = otsc_catalog_row(record->catalog, dialect, frame->code);
         row != NULL; row = otsc_next_row(record->catalog->dialects[dialect], row)) {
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
        otsc_text_format(text, "%X is no %s", value, field->label);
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
static void misfit_text(otsc_text *text, const otsc_record *record, const otsc_reading *reading) {
    const otsc_frame *frame = &record->piece.frame;
    const size_t start = text->length;
    begin_sentence(text, record, reading);
    if (reading->fit == OTSC_FIT_UNKNOWN_CODE && reading->op == OTSC_STATUS) {
        otsc_text_format(text, "a status has the code %X, not that of its Set", OTSC_STATUS_CODE);
    } else if (reading->fit == OTSC_FIT_UNKNOWN_CODE) {
        otsc_text_format(text, "%s code %X",
                         reading->dialects == record->catalog->all ? "no dialect has the"
                                                                   : "there is no",
                         frame->code);
    } else if (reading->fit == OTSC_FIT_WRONG_SIZE) {
        size_text(text, record, reading);
    } else if (otsc_fits(reading->fit)) {
        otsc_text_add(text, "these bytes mean \"");
        otsc_reading_text(text, reading, frame);
        otsc_text_char(text, '"');
    } else if (reading->layout == NULL) {
        items_text(text, record, reading);
    } else if (reading->culprit == NULL) {
        otsc_rule_text(text, reading->layout, frame);
    } else {
        value_text(text, reading, frame);
    }
    otsc_text_capitalise_at(text, start);
    otsc_text_char(text, '.');
}

static void misfits_text(otsc_text *text, const otsc_record *record, otsc_dialect_set dialects) {
    otsc_readings readings;
    otsc_decode_all(record->catalog, dialects, &record->piece.frame, otsc_record_question(record),
                    &readings);
    for (size_t i = 0; i < readings.count; i++) {
        otsc_text_add(text, i > 0 ? " " : "");
        misfit_text(text, record, &readings.items[i]);
    }
}

// Where there is no one frame to give: what the display has in its place.
static void nearest_text(otsc_text *text, const otsc_record *record, const otsc_reading *meant) {
    const size_t index = otsc_set_first(record->circumstances.display_dialects);
    const otsc_dialect *dialect = record->catalog->dialects[index];
    const char *name = meant->command->name;
    if (otsc_dialect_find(dialect, meant->op, name) != NULL) {
        otsc_text_format(text,
                         " It has no equal of this value; see: otscope commands --dialect %s.",
                         dialect->name);
        return;
    }
    for (size_t i = 0; i < dialect->command_count; i++) {
        const otsc_command *row = &dialect->commands[i];
        const otsc_layout *layout = row->op == OTSC_GET ? row->report : row->request;
        // One dialect packs into one command what another has as several.
        if (row->op == meant->op && (otsc_layout_find(layout, name) != NULL ||
                                     otsc_layout_find(meant->layout, row->name) != NULL)) {
            otsc_text_format(text, " The nearest is: otscope build --dialect %s %s %s.",
                             dialect->name, otsc_op_name(row->op), row->name);
            return;
        }
    }
    otsc_text_format(text, " It has no command to %s the ", otsc_op_name(meant->op));
    otsc_name_text(text, name);
    otsc_text_char(text, '.');
}

static void mismatch_text(otsc_text *text, const otsc_record *record) {
    const otsc_dialect_set shown = record->circumstances.display_dialects;
    otsc_text_add(text, "This command is for ");
    dialects_text(text, record, record->dialects);
    otsc_text_add(text, ", but the display speaks ");
    dialects_text(text, record, shown);
    otsc_text_char(text, '.');

    otsc_readings taken;
    otsc_decode_all(record->catalog, shown, &record->piece.frame, NULL, &taken);
    if (otsc_fits(taken.items[0].fit)) {
        otsc_text_char(text, ' ');
        misfit_text(text, record, &taken.items[0]);
    }
    otsc_frame mend;
    otsc_readings readings;
    if (otsc_record_mend(record, &mend)) {
        otsc_decode_all(record->catalog, shown, &mend, NULL, &readings);
        size_t valid = 0;
        while (!otsc_fits(readings.items[valid].fit)) {
            valid++;
        }
        otsc_text_add(text, " For \"");
        otsc_reading_text(text, &readings.items[valid], &mend);
        otsc_mend_text(text, "\" it wants ", record);
    } else {
        otsc_record_readings(record, &readings);
        nearest_text(text, record, &readings.items[0]);
    }
}

static void valid_elsewhere_text(otsc_text *text, const otsc_record *record) {
    otsc_dialect_set valid = 0;
    for (size_t d = 0; d < record->catalog->count; d++) {
        const otsc_reading reading =
            otsc_decode(record->catalog, d, &record->piece.frame, otsc_record_question(record));
        valid |= otsc_fits(reading.fit) ? otsc_set_of(d) : 0;
    }
    if (valid != 0) {
        otsc_text_add(text, " The frame is valid in ");
        otsc_text_dialects(text, record->catalog, valid, "and");
        otsc_text_char(text, '.');
        otsc_mend_text(text, " This dialect wants ", record);
    }
}

// A driver that puts its arguments in the wrong order sends the code as the monitor id.
static void swapped_id_text(otsc_text *text, const otsc_record *record) {
    const otsc_frame *frame = &record->piece.frame;
    for (size_t d = 0; d < record->catalog->count; d++) {
        if (frame->monitor > INT8_MAX &&
            otsc_catalog_row(record->catalog, d, frame->monitor) != NULL) {
            otsc_text_format(
                text, " The monitor id, %X, is a command code: it may be in the wrong place.",
                frame->monitor);
            return;
        }
    }
}

void otsc_content_finding_text(otsc_text *text, const otsc_record *record, otsc_finding finding) {
    if (finding == OTSC_FINDING_DIALECT_MISMATCH) {
        mismatch_text(text, record);
        return;
    }
    misfits_text(text, record, record->dialects);
    if (record->circumstances.forced) {
        valid_elsewhere_text(text, record);
    } else if (record->piece.frame.kind == OTSC_REPLY) {
        otsc_text_add(text, " The display may be of another family, or have newer firmware.");
    } else if (finding == OTSC_FINDING_UNKNOWN_COMMAND) {
        swapped_id_text(text, record);
    }
}

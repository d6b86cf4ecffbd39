// What the manuals say against a command that is valid as it stands.
#include "core/describe/finding_text.h"
#include "core/track/readback.h"

static bool not_applicable_text(otsc_text *text, const otsc_layout *layout,
                                const otsc_frame *command) {
    const otsc_choice *choice = otsc_not_applicable(layout, command);
    if (choice != NULL) {
        otsc_text_format(text, " The manual marks %s as not applicable.", choice->label);
    }
    return choice != NULL;
}

static bool input_text(otsc_text *text, const otsc_command *row, const otsc_choice *input) {
    if (row->needs_input == NULL ||
        (input != NULL && otsc_same_name(otsc_choice_family(input), row->needs_input))) {
        return false;
    }
    otsc_text_add(text, " It works only on the ");
    for (const char *at = row->needs_input; *at != '\0'; at++) {
        const size_t start = text->length;
        otsc_text_char(text, *at);
        otsc_text_capitalise_at(text, start);
    }
    otsc_text_add(text, " input");
    if (input != NULL) {
        otsc_text_format(text, ", and the display is on %s", input->label);
    }
    otsc_text_char(text, '.');
    return input != NULL;
}

static bool limit_text(otsc_text *text, const otsc_record *record, const otsc_reading *reading,
                       const otsc_frame *command) {
    const otsc_frame set = otsc_readback_frame(&record->circumstances.limits, command->monitor);
    const otsc_reading limits =
        otsc_decode(record->catalog, otsc_set_first(reading->dialects), &set, NULL);
    if (record->circumstances.limits.n == 0 || !otsc_fits(limits.fit) ||
        limits.command->limits == NULL || limits.layout->field_count < 2 ||
        reading->op != OTSC_SET || reading->layout->field_count == 0 ||
        !otsc_same_name(limits.command->limits, reading->command->name)) {
        return false;
    }
    const uint16_t value = otsc_field_get(reading->layout->fields, command);
    const bool is_below = value < otsc_field_get(&limits.layout->fields[0], &set);
    if (!is_below && value <= otsc_field_get(&limits.layout->fields[1], &set)) {
        return false;
    }
    otsc_text_format(text, " Its %s limit was set to ", is_below ? "lower" : "upper");
    otsc_field_text(text, &limits.layout->fields[is_below ? 0 : 1], &set);
    otsc_text_add(text, " earlier.");
    return true;
}

bool otsc_objections_text(otsc_text *text, const otsc_record *record, const otsc_reading *reading,
                          const otsc_frame *command) {
    if (!otsc_fits(reading->fit)) {
        return false;
    }
    const bool is_settled = not_applicable_text(text, reading->layout, command) ||
                            limit_text(text, record, reading, command) ||
                            input_text(text, reading->command, record->circumstances.input);
    if (!is_settled && reading->command->doubtful) {
        otsc_text_format(text,
                         " That is no surprise: nothing shows that a display of the dialect %s "
                         "accepts this command.",
                         reading->command->defined_in->name);
    }
    if (!is_settled && reading->command->note != NULL) {
        otsc_text_format(text, " %s", reading->command->note);
    }
    return is_settled || reading->command->doubtful;
}

void otsc_caution_text(otsc_text *text, const otsc_catalog *catalog,
                       const otsc_composition *command, otsc_dialect_set possible) {
    const otsc_frame *frame = &command->frame;
    const otsc_layout *layout = command->command->request;
    char buffer[OTSC_TEXT_MAX];
    otsc_text all = otsc_text_over(buffer, sizeof buffer);
    otsc_readings others;
    otsc_decode_all(catalog, possible | command->dialects, frame, NULL, &others);
    for (size_t i = 0; i < others.count; i++) {
        const otsc_reading *other = &others.items[i];
        if (!otsc_fits(other->fit) || (other->dialects & command->dialects) != 0) {
            continue;
        }
        if (all.length == 0) {
            otsc_text_add(&all, " These bytes are for ");
            otsc_text_dialects(&all, catalog, command->dialects, "or");
            otsc_text_char(&all, '.');
        }
        otsc_text_char(&all, ' ');
        otsc_misfits_text(&all, catalog, other->dialects, frame, NULL);
    }
    otsc_text_add(&all, all.length > 0 ? " Name the display's dialect with --dialect." : "");
    (void)not_applicable_text(&all, layout, frame);
    if (!otsc_fits(otsc_layout_fit(layout, frame, NULL))) {
        otsc_text_char(&all, ' ');
        otsc_misfits_text(&all, catalog, command->dialects, frame, NULL);
    }
    if (command->command->doubtful) {
        otsc_text_add(&all, " Nothing shows that these displays accept this command.");
    }
    otsc_draft_caveat_text(&all, catalog, command->dialects);
    otsc_text_add(text, buffer + (all.length > 0));
}

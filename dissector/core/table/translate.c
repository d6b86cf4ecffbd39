// Carries values from one dialect's layout to another's.
#include "core/table/translate.h"

#include "core/table/encoder.h"

// The same label, or else the one member of the same family: HDMI 2 is a lone HDMI, but never HDMI
// 1 where there are several.
static bool carry_choice(const otsc_choice *wanted, const otsc_field *to, uint16_t *value) {
    const otsc_choice *relative = NULL;
    size_t relatives = 0;
    for (const otsc_choice *choice = to->choices; choice != NULL && choice->label != NULL;
         choice++) {
        if (otsc_same_name(choice->label, wanted->label)) {
            *value = choice->value;
            return true;
        }
        if (otsc_same_name(otsc_choice_family(choice), otsc_choice_family(wanted))) {
            relative = relatives++ == 0 ? choice : relative;
        }
    }
    // A plain "HDMI" is the first of several.
    const bool is_plain = otsc_same_name(wanted->label, otsc_choice_family(wanted));
    *value = relative != NULL ? relative->value : 0;
    return relative != NULL && (is_plain || relatives == 1);
}

static bool carry_value(const otsc_field *from, uint16_t old, const otsc_field *to,
                        uint16_t *value) {
    const otsc_choice *choice = otsc_field_choice(from, old);
    if (choice != NULL) {
        return carry_choice(choice, to, value);
    }
    // Gains run to 255 in one dialect and to 100 in another.
    const bool rescales = from->kind == OTSC_FIELD_NUMBER && from->max != to->max && from->max > 0;
    *value = rescales ? (uint16_t)((old * (uint32_t)to->max + from->max / 2U) / from->max) : old;
    return from->kind == to->kind && from->min == to->min && from->bias == to->bias &&
           from->scale == to->scale;
}

static const char *name_alone(const otsc_field *field) {
    return field->alone != NULL ? field->alone : field->key;
}

// The values that a command sets, or asks for.
static const otsc_layout *values_of(const otsc_command *row) {
    return row->op == OTSC_GET ? row->report : row->request;
}

const otsc_command *otsc_packing_row(const otsc_dialect *to, const otsc_command *command,
                                     const otsc_field **field) {
    for (const otsc_command *row = to->commands; row < to->commands + to->command_count; row++) {
        for (size_t i = 0; row->op == command->op && i < values_of(row)->field_count; i++) {
            *field = &values_of(row)->fields[i];
            if (otsc_same_name(name_alone(*field), command->name)) {
                return row;
            }
        }
    }
    return NULL;
}

// The field of the same key, if the frame is long enough to have it.
static const otsc_field *counterpart(const otsc_layout *layout, const otsc_frame *frame,
                                     const otsc_field *field) {
    const otsc_field *twin = otsc_layout_find(layout, field->key);
    return twin != NULL && otsc_field_size(twin, frame) > 0 ? twin : NULL;
}

// What only SICP can say: a group, a playlist, "do not switch", and a part to reset.
static bool would_be_lost(const otsc_reading *reading, const otsc_frame *command,
                          const otsc_command *row) {
    const otsc_layout *layout = reading->layout;
    bool is_lost = command->group != 0 ||
                   (reading->command->risk == OTSC_RISK_RESET && command->size > 0) ||
                   otsc_value_in_role(layout, command, OTSC_CHOICE_NO_EFFECT) != NULL;
    for (size_t i = 0; i < layout->field_count; i++) {
        const otsc_field *field = &layout->fields[i];
        is_lost |= otsc_field_is_tag(layout, field) && otsc_field_counts(layout, field, command) &&
                   otsc_field_get(field, command) != 0 &&
                   otsc_layout_find(row->request, field->key) == NULL;
    }
    return is_lost;
}

// Fills the row's fields from those of the same key, or else its first from `only`.
static bool fill_row(const otsc_reading *reading, const otsc_frame *command, const otsc_field *only,
                     const otsc_command *row, otsc_frame *out) {
    *out = otsc_encode_command(row, command->monitor);
    if (otsc_is_sicp(command) && would_be_lost(reading, command, row)) {
        return false;
    }
    uint16_t value = 0;
    bool given[OTSC_FIELDS_MAX] = {false};
    for (size_t i = 0; i < row->request->field_count; i++) {
        const otsc_field *field = &row->request->fields[i];
        const otsc_field *twin = i == 0 ? only : NULL;
        twin = only != NULL ? twin : counterpart(reading->layout, command, field);
        if (otsc_field_is_reserved(field) ||
            (twin == NULL && field->omission == OTSC_USUAL_IF_OMITTED)) {
            continue;
        }
        if (twin == NULL && field->omission == OTSC_PREVIOUS_IF_OMITTED && i > 0) {
            value = otsc_value_like(field - 1, value, field);
        } else if (twin == NULL || field->kind == OTSC_FIELD_TEXT ||
                   !carry_value(twin, otsc_field_get(twin, command), field, &value)) {
            return false;
        }
        otsc_field_put(field, out, value);
        given[i] = value != field->usual;
    }
    otsc_trim_optional(row->request, given, out);
    return !row->undocumented && !row->doubtful &&
           otsc_fits(otsc_layout_fit(row->request, out, NULL));
}

static void add(otsc_translations *out, const otsc_frame *frame, size_t dialect) {
    size_t i = 0;
    while (i < out->count && !otsc_frame_equal(&out->items[i].frame, frame)) {
        i++;
    }
    if (i == out->count && i < OTSC_TRANSLATIONS_MAX) {
        out->items[out->count].frame = *frame;
        out->items[out->count++].dialects = 0;
    }
    if (i < out->count) {
        out->items[i].dialects |= otsc_set_of(dialect);
    }
}

// Returns whether the row of the same name does the whole job.
static bool translate_reading(const otsc_catalog *catalog, const otsc_reading *reading,
                              const otsc_frame *command, size_t dialect, otsc_translations *out) {
    const otsc_dialect *to = catalog->dialects[dialect];
    const otsc_command *same = otsc_dialect_find(to, reading->op, reading->command->name);
    const bool is_get = reading->op == OTSC_GET;
    const otsc_field *field = NULL;
    const otsc_command *row =
        same == NULL && is_get ? otsc_packing_row(to, reading->command, &field) : same;
    otsc_frame frame;
    bool is_whole = row != NULL && fill_row(reading, command, NULL, row, &frame);
    if (is_whole) {
        add(out, &frame, dialect);
    }
    // One dialect packs into one command what another has as several.
    const otsc_layout *values = values_of(reading->command);
    for (size_t i = 0; i < values->field_count && !(is_get && is_whole); i++) {
        field = &values->fields[i];
        row = otsc_dialect_find(to, reading->op, name_alone(field));
        const bool is_implied = field->omission == OTSC_USUAL_IF_OMITTED &&
                                otsc_field_get(field, command) == field->usual;
        if (row == NULL || row == same || (same != NULL && is_implied) ||
            (same != NULL && otsc_layout_find(values_of(same), field->key) != NULL)) {
            continue;
        }
        is_whole = false;
        if (fill_row(reading, command, is_get ? NULL : field, row, &frame)) {
            add(out, &frame, dialect);
        }
    }
    return is_whole && same != NULL;
}

void otsc_translate(const otsc_catalog *catalog, const otsc_frame *command, otsc_dialect_set from,
                    otsc_dialect_set to, otsc_translations *out) {
    otsc_readings readings;
    otsc_decode_all(catalog, from, command, NULL, &readings);
    out->count = 0;
    out->is_exact = true;
    for (size_t i = 0; i < readings.count; i++) {
        for (size_t d = 0; d < catalog->count && otsc_fits(readings.items[i].fit); d++) {
            if (otsc_set_has(to, d)) {
                out->is_exact &= translate_reading(catalog, &readings.items[i], command, d, out);
            }
        }
    }
    out->is_exact &= out->count == 1;
}

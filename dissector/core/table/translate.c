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
    return from->kind == to->kind;
}

static bool translate_reading(const otsc_reading *reading, const otsc_frame *command,
                              const otsc_dialect *to, otsc_frame *out) {
    const otsc_command *row = otsc_dialect_find(to, reading->op, reading->command->name);
    if (row == NULL) {
        return false;
    }
    *out = otsc_encode_command(row, command->monitor);
    uint16_t value = 0;
    for (size_t i = 0; i < row->request->field_count; i++) {
        const otsc_field *field = &row->request->fields[i];
        const otsc_field *twin = otsc_layout_find(reading->layout, field->key);
        if (otsc_field_is_reserved(field) ||
            (twin == NULL && field->omission == OTSC_USUAL_IF_OMITTED)) {
            continue;
        }
        if (twin != NULL ? !carry_value(twin, otsc_field_get(twin, command), field, &value)
                         : field->omission != OTSC_PREVIOUS_IF_OMITTED) {
            return false;
        }
        otsc_field_put(field, out, value);
    }
    return otsc_fits(otsc_layout_fit(row->request, out, NULL));
}

bool otsc_translate(const otsc_catalog *catalog, const otsc_frame *command, otsc_dialect_set from,
                    otsc_dialect_set to, otsc_frame *out) {
    otsc_readings readings;
    otsc_decode_all(catalog, from, command, NULL, &readings);
    bool found = false;
    for (size_t i = 0; i < readings.count; i++) {
        for (size_t d = 0; d < catalog->count && otsc_fits(readings.items[i].fit); d++) {
            otsc_frame frame;
            if (!otsc_set_has(to, d) ||
                !translate_reading(&readings.items[i], command, catalog->dialects[d], &frame)) {
                continue;
            }
            if (found && !otsc_frame_equal(out, &frame)) {
                return false;
            }
            *out = frame;
            found = true;
        }
    }
    return found;
}

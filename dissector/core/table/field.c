// Reading, writing and judging the value of one field.
#include "core/table/field.h"

static unsigned lowest_bit(uint8_t mask) { return mask & (0U - mask); }

size_t otsc_field_size(const otsc_field *field, const otsc_frame *frame) {
    if (field->kind == OTSC_FIELD_TEXT) {
        return frame->size > field->offset ? (size_t)(frame->size - field->offset) : 0;
    }
    const size_t width = field->width > 0 ? field->width : 1;
    return field->offset + width <= frame->size ? width : 0;
}

// Counting from 1 makes a full row, 15 columns, come out right; the pd manual's formula does not.
static uint16_t wall_columns(const otsc_field *field, unsigned byte) {
    return (uint16_t)(byte == 0 ? 0 : (byte - 1) % field->radix + 1);
}

static uint16_t wall_rows(const otsc_field *field, unsigned byte) {
    return (uint16_t)(byte == 0 ? 0 : (byte - 1) / field->radix + 1);
}

uint16_t otsc_field_get(const otsc_field *field, const otsc_frame *frame) {
    if (field->kind == OTSC_FIELD_TEXT || otsc_field_size(field, frame) == 0) {
        return 0;
    }
    const uint8_t *at = frame->data + field->offset;
    if (field->kind == OTSC_FIELD_COLUMNS) {
        return wall_columns(field, *at);
    }
    if (field->kind == OTSC_FIELD_ROWS) {
        return wall_rows(field, *at);
    }
    if (field->mask != 0) {
        return (uint16_t)((*at & field->mask) / lowest_bit(field->mask));
    }
    return field->width == 2 ? (uint16_t)(at[field->low_first] << 8 | at[!field->low_first]) : *at;
}

static uint8_t wall_byte(const otsc_field *field, uint8_t old, uint16_t value) {
    const unsigned start = old > 0 ? old : 1;
    const unsigned columns = field->kind == OTSC_FIELD_COLUMNS ? value : wall_columns(field, start);
    const unsigned rows = field->kind == OTSC_FIELD_ROWS ? value : wall_rows(field, start);
    return (uint8_t)(value == 0 ? 0 : (rows - 1) * field->radix + columns);
}

void otsc_field_put(const otsc_field *field, otsc_frame *frame, uint16_t value) {
    uint8_t *at = frame->data + field->offset;
    if (field->kind == OTSC_FIELD_TEXT) {
        return;
    }
    if (field->kind == OTSC_FIELD_COLUMNS || field->kind == OTSC_FIELD_ROWS) {
        *at = wall_byte(field, *at, value);
    } else if (field->mask != 0) {
        const unsigned bits = value * lowest_bit(field->mask) & field->mask;
        *at = (uint8_t)((*at & ~(unsigned)field->mask) | bits);
    } else if (field->width == 2) {
        at[field->low_first] = (uint8_t)(value >> 8);
        at[!field->low_first] = (uint8_t)value;
    } else {
        *at = (uint8_t)value;
    }
}

uint16_t otsc_field_capacity(const otsc_field *field) {
    if (field->kind == OTSC_FIELD_COLUMNS) {
        return field->radix;
    }
    if (field->kind == OTSC_FIELD_ROWS) {
        return (uint16_t)(UINT8_MAX / field->radix);
    }
    if (field->mask != 0) {
        return (uint16_t)(field->mask / lowest_bit(field->mask));
    }
    return field->width == 2 ? UINT16_MAX : UINT8_MAX;
}

const otsc_choice *otsc_field_choice(const otsc_field *field, uint16_t value) {
    for (const otsc_choice *choice = field->choices; choice != NULL && choice->label != NULL;
         choice++) {
        if (choice->value == value) {
            return choice;
        }
        if (field->takes_above && choice[1].label == NULL && value > field->max) {
            return choice;
        }
    }
    return NULL;
}

static bool is_negative(const otsc_field *field, uint16_t value) {
    return value <= UINT8_MAX && value + field->negatives > UINT8_MAX;
}

static otsc_range check_number(const otsc_field *field, uint16_t value) {
    if (value > field->max) {
        return is_negative(field, value) ? OTSC_VALUE_OK : OTSC_VALUE_ABOVE;
    }
    if (value < field->min) {
        return OTSC_VALUE_BELOW;
    }
    const bool on_step = field->step == 0 || (value - field->min) % field->step == 0;
    return on_step ? OTSC_VALUE_OK : OTSC_VALUE_UNLISTED;
}

static otsc_range check_flags(const otsc_field *field, uint16_t value) {
    unsigned unnamed = value;
    for (const otsc_choice *flag = field->choices; flag->label != NULL; flag++) {
        unnamed &= ~(unsigned)flag->value;
    }
    return unnamed == 0 ? OTSC_VALUE_OK : OTSC_VALUE_UNLISTED;
}

otsc_range otsc_field_check(const otsc_field *field, uint16_t value) {
    const otsc_choice *choice = otsc_field_choice(field, value);
    if (choice != NULL) {
        return choice->role == OTSC_CHOICE_RESERVED ? OTSC_VALUE_UNLISTED : OTSC_VALUE_OK;
    }
    switch (field->kind) {
    case OTSC_FIELD_CHOICE:
        return OTSC_VALUE_UNLISTED;
    case OTSC_FIELD_FLAGS:
        return check_flags(field, value);
    case OTSC_FIELD_FIXED:
        return value == field->usual ? OTSC_VALUE_OK : OTSC_VALUE_UNLISTED;
    case OTSC_FIELD_TEXT:
    case OTSC_FIELD_UNUSED:
        return OTSC_VALUE_OK;
    default:
        return check_number(field, value);
    }
}

bool otsc_field_says_nothing(const otsc_field *field, uint16_t value) {
    const otsc_choice *choice = otsc_field_choice(field, value);
    return choice != NULL && choice->role == OTSC_CHOICE_NO_VALUE;
}

int32_t otsc_field_shown(const otsc_field *field, uint16_t value) {
    if (is_negative(field, value)) {
        return value - (UINT8_MAX + 1);
    }
    return (int32_t)value * (field->scale > 0 ? field->scale : 1) + field->bias;
}

const char *otsc_choice_family(const otsc_choice *choice) {
    return choice->family != NULL ? choice->family : choice->label;
}

uint16_t otsc_value_like(const otsc_field *from, uint16_t value, const otsc_field *to) {
    const otsc_choice *wanted =
        from->choices != to->choices ? otsc_field_choice(from, value) : NULL;
    const otsc_choice *relative = NULL;
    for (const otsc_choice *choice = to->choices;
         wanted != NULL && choice != NULL && choice->label != NULL; choice++) {
        if (otsc_same_name(choice->label, wanted->label)) {
            return choice->value;
        }
        if (relative == NULL &&
            otsc_same_name(otsc_choice_family(choice), otsc_choice_family(wanted))) {
            relative = choice;
        }
    }
    return relative != NULL ? relative->value : value;
}

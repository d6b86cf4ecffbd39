// The values of a field as text.
#include "core/table/field.h"

static void unit_text(otsc_text *text, const otsc_field *field) {
    if (field->unit != NULL) {
        otsc_text_format(text, "%s%s", field->unit[0] == '%' ? "" : " ", field->unit);
    }
}

static void number_text(otsc_text *text, const otsc_field *field, uint16_t value) {
    const int32_t shown = otsc_field_shown(field, value);
    if (otsc_field_shown(field, field->min) < 0 && shown > 0) {
        otsc_text_char(text, '+');
    }
    int32_t bound = 10;
    for (size_t digits = 1; digits < field->digits; digits++, bound *= 10) {
        if (shown < bound) {
            otsc_text_char(text, '0');
        }
    }
    otsc_text_number(text, shown);
}

static void flags_text(otsc_text *text, const otsc_field *field, uint16_t value) {
    const char *separator = "";
    for (const otsc_choice *flag = field->choices; flag->label != NULL; flag++) {
        if ((value & flag->value) != 0) {
            otsc_text_format(text, "%s%s", separator, flag->label);
            separator = "+";
        }
    }
    if (value == 0) {
        otsc_text_add(text, "none");
    }
}

static void wall_text(otsc_text *text, unsigned value, unsigned radix) {
    otsc_text_format(text, "%u x %u", (value - 1) % radix + 1, (value - 1) / radix + 1);
}

// Columns x rows. The frame does not say which kind of display it is for.
static void wall_size_text(otsc_text *text, uint16_t value) {
    const bool is_open = value > OTSC_WALL_SMALL && value <= OTSC_WALL_SMALL * OTSC_WALL_SMALL;
    if (is_open) {
        wall_text(text, value, OTSC_WALL_SMALL);
        otsc_text_add(text, " (or ");
    }
    wall_text(text, value, OTSC_WALL_LARGE);
    otsc_text_add(text, is_open ? " on zero-bezel models)" : "");
}

void otsc_value_text(otsc_text *text, const otsc_field *field, uint16_t value) {
    const otsc_choice *choice = otsc_field_choice(field, value);
    if (choice != NULL) {
        otsc_text_add(text, choice->label);
        if (field->disputed) {
            otsc_text_format(text, " (0x%X)", value);
        }
    } else if (field->kind == OTSC_FIELD_CHOICE) {
        otsc_text_format(text, "unknown (0x%X)", value);
    } else if (field->kind == OTSC_FIELD_FLAGS) {
        flags_text(text, field, value);
    } else if (field->is_wall_size && value > 0) {
        wall_size_text(text, value);
    } else if (otsc_field_is_reserved(field)) {
        otsc_text_format(text, "0x%X", value);
    } else {
        number_text(text, field, value);
        unit_text(text, field);
    }
}

static void address_text(otsc_text *text, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        if (size == OTSC_IP_SIZE) {
            otsc_text_format(text, "%s%u", i > 0 ? "." : "", bytes[i]);
        } else {
            otsc_text_format(text, "%s%X", i > 0 ? ":" : "", bytes[i]);
        }
    }
}

// What is not an IP address, such as a MAC address, is shown as it stands.
static void dotless_text(otsc_text *text, const uint8_t *bytes, size_t size) {
    const size_t lead = size > OTSC_DOTLESS_SIZE ? size - OTSC_DOTLESS_SIZE : 0;
    uint8_t address[OTSC_IP_SIZE] = {0};
    bool is_address = size >= OTSC_DOTLESS_SIZE;
    for (size_t i = 0; is_address && i < OTSC_DOTLESS_SIZE; i++) {
        const unsigned digit = bytes[lead + i] - (unsigned)'0';
        is_address = digit <= 9 && address[i / 3] * 10U + digit <= UINT8_MAX;
        address[i / 3] = (uint8_t)(address[i / 3] * 10U + digit);
    }
    if (is_address) {
        address_text(text, address, sizeof address);
    } else {
        otsc_text_escaped(text, bytes + lead, size - lead);
    }
}

void otsc_field_text(otsc_text *text, const otsc_field *field, const otsc_frame *frame) {
    if (field->kind != OTSC_FIELD_TEXT) {
        otsc_value_text(text, field, otsc_field_get(field, frame));
        return;
    }
    const uint8_t *bytes = frame->data + field->offset;
    size_t size = otsc_field_size(field, frame);
    if (field->notation == OTSC_AS_DATA) {
        otsc_text_bytes(text, bytes, size);
    } else if (field->notation == OTSC_AS_ADDRESS) {
        address_text(text, bytes, size);
    } else if (field->notation == OTSC_AS_DOTLESS) {
        dotless_text(text, bytes, size);
    } else if (field->notation == OTSC_AS_SECRET) {
        otsc_text_format(text, "****** (the %s is sent in the clear)", field->label);
    } else {
        while (size > 1 && bytes[size - 1] == '\0') { // the padding of a fixed-size buffer
            size--;
        }
        otsc_text_escaped(text, bytes, size);
    }
}

void otsc_text_typed(otsc_text *text, const char *label) {
    for (const char *at = label; *at != '\0'; at++) {
        otsc_text_char(text, (char)(*at == ' ' ? '-' : otsc_lower(*at)));
    }
}

static void range_usage(otsc_text *text, const otsc_field *field) {
    otsc_text_number(text, field->negatives > 0 ? -field->negatives
                                                : otsc_field_shown(field, field->min));
    otsc_text_add(text, " to ");
    otsc_text_number(text, otsc_field_shown(field, field->max));
    unit_text(text, field);
    const int32_t step =
        otsc_field_shown(field, field->step > 0 ? field->step : 1) - otsc_field_shown(field, 0);
    if (step > 1) {
        otsc_text_format(text, " in steps of %u", (unsigned)step);
    }
}

void otsc_field_usage(otsc_text *text, const otsc_field *field) {
    if (field->kind == OTSC_FIELD_TEXT || field->kind == OTSC_FIELD_UNUSED) {
        static const char *const usages[] = {
            [OTSC_AS_TEXT] = "text",
            [OTSC_AS_DATA] = "bytes in hex, such as 01FF",
            [OTSC_AS_ADDRESS] = "an address, such as 192.0.2.7",
            [OTSC_AS_DOTLESS] = "an IP address, such as 192.0.2.7",
            [OTSC_AS_SECRET] = "digits",
        };
        otsc_text_add(text, field->kind == OTSC_FIELD_TEXT ? usages[field->notation] : "anything");
        return;
    }
    if (field->kind == OTSC_FIELD_FIXED) {
        otsc_value_text(text, field, field->usual);
        return;
    }
    const char *separator = "";
    if (field->kind == OTSC_FIELD_FLAGS) {
        otsc_text_add(text, "none, or any of these joined by +: ");
    } else if (field->is_wall_size) {
        otsc_text_add(
            text, "COLUMNSxROWS/5 up to 5x5, or on zero-bezel models COLUMNSxROWS/15 up to 15x10");
        separator = ", ";
    } else if (field->kind != OTSC_FIELD_CHOICE) {
        range_usage(text, field);
        separator = ", ";
    }
    for (const otsc_choice *choice = field->choices; choice != NULL && choice->label != NULL;
         choice++) {
        if (choice->role != OTSC_CHOICE_RESERVED) {
            otsc_text_add(text, separator);
            // A label of dashes would be taken for an option.
            otsc_text_typed(text,
                            choice->label[0] == '-' ? otsc_choice_family(choice) : choice->label);
            separator = ", ";
        }
    }
}

void otsc_rule_text(otsc_text *text, const otsc_layout *layout, const otsc_frame *frame) {
    const otsc_field *a = &layout->fields[layout->rule.fields[0]];
    const otsc_field *b = &layout->fields[layout->rule.fields[1]];
    const otsc_field *c = &layout->fields[layout->rule.fields[2]];
    if (layout->rule.kind == OTSC_RULE_ORDER) {
        otsc_text_format(text, "the rule is %s <= %s <= %s", a->label, b->label, c->label);
    } else if (layout->rule.kind == OTSC_RULE_DATE) {
        otsc_text_format(text, "that month has no day %u", otsc_field_get(c, frame));
    } else if (layout->rule.kind == OTSC_RULE_WALL) {
        otsc_text_format(text, "%s %u is outside a wall of %u by %u", a->label,
                         otsc_field_get(a, frame), otsc_field_get(b, frame),
                         otsc_field_get(c, frame));
    } else {
        otsc_text_format(text, "the %s ", a->label);
        otsc_field_text(text, a, frame);
        otsc_text_format(text, " needs a %s from %u to %u", b->label, b->min, b->max);
    }
}

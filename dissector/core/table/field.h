// One field of a frame's data: reading, writing, judging and showing its value.
#ifndef OTSC_CORE_TABLE_FIELD_H
#define OTSC_CORE_TABLE_FIELD_H

#include "core/base/text.h"
#include "core/table/dialect.h"

enum { OTSC_IP_SIZE = 4, OTSC_DOTLESS_SIZE = 3 * OTSC_IP_SIZE };
// The most columns and rows of a wall of ordinary displays, and the most columns of zero-bezel
// ones.
enum { OTSC_WALL_SMALL = 5, OTSC_WALL_LARGE = 15 };

typedef enum { OTSC_VALUE_OK, OTSC_VALUE_ABOVE, OTSC_VALUE_BELOW, OTSC_VALUE_UNLISTED } otsc_range;

static inline bool otsc_field_is_reserved(const otsc_field *field) {
    return field->kind == OTSC_FIELD_FIXED || field->kind == OTSC_FIELD_UNUSED;
}

// The number of data bytes that the field takes in this frame; 0 if the data ends before it.
size_t otsc_field_size(const otsc_field *field, const otsc_frame *frame);

// The value as on the wire, with a bit field shifted down. 0 for text or a missing field.
uint16_t otsc_field_get(const otsc_field *field, const otsc_frame *frame);
// Leaves the frame's size, and the other bits of a shared byte, as they are.
void otsc_field_put(const otsc_field *field, otsc_frame *frame, uint16_t value);
// The largest value that the field's bits can hold, valid or not.
uint16_t otsc_field_capacity(const otsc_field *field);

otsc_range otsc_field_check(const otsc_field *field, uint16_t value);
// The value's entry in the field's list, or NULL.
const otsc_choice *otsc_field_choice(const otsc_field *field, uint16_t value);
// Whether the value means "keep as it is" or the like, and so says nothing of the setting.
bool otsc_field_says_nothing(const otsc_field *field, uint16_t value);
// A number as the display's menu shows it.
int32_t otsc_field_shown(const otsc_field *field, uint16_t value);
// The choice's family, or its label if it has none.
const char *otsc_choice_family(const otsc_choice *choice);

// What `to` has for a value of `from`: the value of the same name, else the first of the same
// family, else the same number.
uint16_t otsc_value_like(const otsc_field *from, uint16_t value, const otsc_field *to);

// "HDMI 2", "77%", "-5", "unknown (0x42)"
void otsc_value_text(otsc_text *text, const otsc_field *field, uint16_t value);
// The same for the value in a frame, which may be text.
void otsc_field_text(otsc_text *text, const otsc_field *field, const otsc_frame *frame);
// What may be typed for the field: "off, on" or "10 to 900 s in steps of 10, off, auto".
void otsc_field_usage(otsc_text *text, const otsc_field *field);
// Why the frame's values break the layout's rule: "switch-on must lie between min and max".
void otsc_rule_text(otsc_text *text, const otsc_layout *layout, const otsc_frame *frame);
// A label as it is typed: "hdmi-2".
void otsc_text_typed(otsc_text *text, const char *label);

#endif

// The shorthand in which dialect tables are written.
//
// Each macro's last argument may be followed by further members, such as `.usual = 2`.
#ifndef OTSC_DIALECTS_TABLE_H
#define OTSC_DIALECTS_TABLE_H

#include "core/table/dialect.h"

// clang-format off
#define VALUE(number, ...) {.value = (number), .label = __VA_ARGS__}
#define NOT_APPLICABLE(number, label) VALUE(number, label, .role = OTSC_CHOICE_NOT_APPLICABLE)
#define END_OF_LIST {.label = NULL}

// Fields: the offset in the data, the key, the label, then what the kind needs.
#define FIELD(kind_, at, key_, label_, ...) \
    {.kind = OTSC_FIELD_##kind_, .offset = (at), .key = (key_), .label = (label_), __VA_ARGS__}
#define LIST(at, key, label, ...) FIELD(CHOICE, at, key, label, .choices = __VA_ARGS__)
#define NUMBER(at, key, label, low, ...) FIELD(NUMBER, at, key, label, .min = (low), .max = __VA_ARGS__)
#define PERCENT(at, key, label) NUMBER(at, key, label, 0, 100, .unit = "%", .usual = 50)
#define FIXED(at, value) FIELD(FIXED, at, "reserved", "reserved", .usual = (value))
#define UNUSED(at) FIELD(UNUSED, at, "unused", "unused", .usual = 0)
#define UNUSED_BITS(at, bits) FIELD(UNUSED, at, "unused", "unused bits", .mask = (bits))
#define OPTIONAL .omission = OTSC_USUAL_IF_OMITTED

// The members of a layout: its size in bytes, and its fields in the order in which they are typed.
#define DATA(bytes, ...) .size = (bytes), .fields = (const otsc_field[]){__VA_ARGS__}, \
    .field_count = sizeof((const otsc_field[]){__VA_ARGS__}) / sizeof(otsc_field)

// Rows: the code, the item if the first data byte selects one, the name, and the layout.
#define GET(code_, name_, ...) \
    {.op = OTSC_GET, .code = (code_), .name = (name_), .request = &otsc_no_data, .report = __VA_ARGS__}
#define GET_ITEM(code_, item_, name_, ...) \
    {.op = OTSC_GET, .code = (code_), .has_item = true, .item = (item_), .name = (name_), \
     .request = &otsc_item_only, .report = __VA_ARGS__}
#define GET_WITH(code_, name_, request_, ...) \
    {.op = OTSC_GET, .code = (code_), .name = (name_), .request = (request_), .report = __VA_ARGS__}
#define SET(code_, name_, ...) RISKY_SET(SETTING, code_, name_, __VA_ARGS__)
#define RISKY_SET(risk_, code_, name_, ...) \
    {.op = OTSC_SET, .risk = OTSC_RISK_##risk_, .code = (code_), .name = (name_), .request = __VA_ARGS__}
#define ACTION_ITEM(code_, item_, name_, input) \
    RISKY_SET(ACTION, code_, name_, &otsc_item_and_zero, .has_item = true, .item = (item_), SWEEPING, \
              .needs_input = (input))
#define TOPIC(name) .topic = OTSC_TOPIC_##name
#define SWEEPING .sweeping = true

#define ROWS(table) .commands = (table), .command_count = sizeof(table) / sizeof(otsc_command)
// clang-format on

#endif

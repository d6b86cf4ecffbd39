// A dialect's table as JSON lines: one object a command, with all that its row holds.
#include "base/json.h"
#include "cli/reference.h"

static void put_if_set(writer *out, const char *key, int32_t number) {
    if (number != 0) {
        json_signed(out, key, number);
    }
}

static void put_choices(writer *out, const otsc_choice *choices) {
    size_t count = 0;
    write_string(out, ",\"choices\":[");
    for (const otsc_choice *choice = choices; choice->label != NULL; choice++) {
        reference_buffer buffer;
        otsc_text typed = otsc_text_over(buffer, sizeof buffer);
        otsc_text_typed(&typed, choice->label);
        json_next(out, &count);
        json_begin(out, "value");
        write_number(out, choice->value);
        json_string(out, "label", choice->label);
        json_string(out, "typed", buffer);
        json_string(out, "family", choice->family);
        json_string(out, "role", otsc_choice_role_name(choice->role));
        write_char(out, '}');
    }
    write_char(out, ']');
}

static void put_range(writer *out, const otsc_field *field) {
    json_signed(out, "min", field->min);
    json_signed(out, "max", field->max);
    put_if_set(out, "step", field->step);
    put_if_set(out, "scale", field->scale);
    put_if_set(out, "bias", field->bias);
    put_if_set(out, "radix", field->radix);
    json_signed(out, "shown_min", otsc_field_shown(field, field->min));
    json_signed(out, "shown_max", otsc_field_shown(field, field->max));
}

static void write_field(writer *out, const otsc_field *field) {
    static const char *const omissions[] = {
        [OTSC_USUAL_IF_OMITTED] = "usual", [OTSC_PREVIOUS_IF_OMITTED] = "previous"};
    json_begin_string(out, "kind", reference_kind(field));
    json_string(out, "key", field->key);
    json_string(out, "label", field->label);
    json_signed(out, "offset", field->offset);
    if (field->kind != OTSC_FIELD_TEXT) {
        json_signed(out, "size", field->width != 0 ? field->width : 1);
        put_if_set(out, "mask", field->mask);
        json_signed(out, "usual", field->usual);
    } else if (field->notation != OTSC_AS_TEXT) {
        json_string(out, "notation", otsc_notation_name(field->notation));
    }
    if (field->low_first) {
        write_string(out, ",\"low_first\":true");
    }
    if (reference_has_range(field)) {
        put_range(out, field);
    }
    json_string(out, "unit", field->unit);
    json_string(out, "if_omitted", omissions[field->omission]);
    if (!otsc_field_is_reserved(field)) {
        reference_buffer values;
        json_string(out, "usage", reference_values(values, field));
    }
    if (field->choices != NULL) {
        put_choices(out, field->choices);
    }
    write_char(out, '}');
}

static void put_rule(writer *out, const otsc_layout *layout) {
    const otsc_rule *rule = &layout->rule;
    json_key(out, "rule");
    json_begin_string(out, "kind", otsc_rule_name(rule->kind));
    write_string(out, ",\"fields\":[");
    for (size_t i = 0; i < otsc_rule_field_count(rule->kind); i++) {
        write_string(out, i > 0 ? "," : "");
        write_json_string(out, layout->fields[rule->fields[i]].key);
    }
    write_string(out, "]}");
}

static void put_layout(writer *out, const char *key, const otsc_layout *layout) {
    json_key(out, key);
    json_begin(out, "size");
    write_number(out, layout->size);
    put_if_set(out, "max_size", layout->max_size);
    put_if_set(out, "size_step", layout->size_step);
    write_string(out, ",\"fields\":[");
    for (size_t i = 0; i < layout->field_count; i++) {
        write_string(out, i > 0 ? "," : "");
        write_field(out, &layout->fields[i]);
    }
    write_char(out, ']');
    if (layout->rule.kind != OTSC_RULE_END) {
        put_rule(out, layout);
    }
    write_char(out, '}');
}

static void json_row(writer *out, const otsc_dialect *dialect, const otsc_command *row) {
    json_begin_string(out, "dialect", dialect->name);
    json_string(out, "displays", dialect->displays);
    json_signed(out, "code", row->code);
    if (row->has_item) {
        json_signed(out, "item", row->item);
    }
    reference_buffer usage;
    json_string(out, "op", otsc_op_name(row->op));
    json_string(out, "name", row->name);
    json_string(out, "risk", otsc_risk_name(row->risk));
    json_string(out, "topic", row->topic != OTSC_NO_TOPIC ? otsc_topic_name(row->topic) : NULL);
    json_string(out, "usage", reference_usage(usage, row));
    json_string(out, "source", row->source);
    write_string(out, row->doubtful ? ",\"doubtful\":true" : "");
    write_string(out, dialect->is_draft ? ",\"draft\":true" : "");

    const otsc_frame usual = otsc_encode_command(row, 1);
    uint8_t bytes[OTSC_FRAME_MAX];
    json_hex(out, "example", bytes, otsc_frame_write(&usual, bytes));

    put_layout(out, "request", row->request);
    if (row->report != NULL) {
        put_layout(out, "report", row->report);
    }
    write_string(out, "}\n");
}

const reference_format REFERENCE_JSON = {.row = json_row};

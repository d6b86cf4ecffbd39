// A dialect's table as JSON lines: one object a command, with all that its row holds.
#include "base/escape.h"
#include "cli/reference.h"

// Each writes a member after an earlier one.

static void put_text(writer *out, const char *key, const char *text) {
    if (text != NULL) {
        write_format(out, ",\"%s\":", key);
        write_json_string(out, text);
    }
}

static void put_number(writer *out, const char *key, int32_t number) {
    write_format(out, ",\"%s\":%d", key, number);
}

static void put_if_set(writer *out, const char *key, int32_t number) {
    if (number != 0) {
        put_number(out, key, number);
    }
}

static void put_choices(writer *out, const otsc_choice *choices) {
    static const char *const roles[] = {[OTSC_CHOICE_RESERVED] = "reserved",
                                        [OTSC_CHOICE_NO_VALUE] = "no-value",
                                        [OTSC_CHOICE_NEEDS_TAG] = "needs-tag"};
    write_string(out, ",\"choices\":[");
    for (const otsc_choice *choice = choices; choice->label != NULL; choice++) {
        reference_buffer buffer;
        otsc_text typed = otsc_text_over(buffer, sizeof buffer);
        otsc_text_typed(&typed, choice->label);
        write_format(out, "%s{\"value\":%u", choice == choices ? "" : ",", choice->value);
        put_text(out, "label", choice->label);
        put_text(out, "typed", buffer);
        put_text(out, "family", choice->family);
        put_text(out, "role", roles[choice->role]);
        write_char(out, '}');
    }
    write_char(out, ']');
}

static void put_range(writer *out, const otsc_field *field) {
    put_number(out, "min", field->min);
    put_number(out, "max", field->max);
    put_if_set(out, "step", field->step);
    put_if_set(out, "scale", field->scale);
    put_if_set(out, "bias", field->bias);
    put_if_set(out, "radix", field->radix);
    put_number(out, "shown_min", otsc_field_shown(field, field->min));
    put_number(out, "shown_max", otsc_field_shown(field, field->max));
}

static void write_field(writer *out, const otsc_field *field) {
    static const char *const omissions[] = {
        [OTSC_USUAL_IF_OMITTED] = "usual", [OTSC_PREVIOUS_IF_OMITTED] = "previous"};
    write_format(out, "{\"kind\":\"%s\"", reference_kind(field));
    put_text(out, "key", field->key);
    put_text(out, "label", field->label);
    put_number(out, "offset", field->offset);
    if (field->kind != OTSC_FIELD_TEXT) {
        put_number(out, "size", field->width != 0 ? field->width : 1);
        put_if_set(out, "mask", field->mask);
        put_number(out, "usual", field->usual);
    }
    if (reference_has_range(field)) {
        put_range(out, field);
    }
    put_text(out, "unit", field->unit);
    put_text(out, "if_omitted", omissions[field->omission]);
    if (!otsc_field_is_reserved(field)) {
        reference_buffer values;
        put_text(out, "usage", reference_values(values, field));
    }
    if (field->choices != NULL) {
        put_choices(out, field->choices);
    }
    write_char(out, '}');
}

static void put_rule(writer *out, const otsc_layout *layout) {
    static const char *const kinds[] = {
        [OTSC_RULE_ORDER] = "order", [OTSC_RULE_DATE] = "date", [OTSC_RULE_TAG] = "tag"};
    const otsc_rule *rule = &layout->rule;
    write_format(out, ",\"rule\":{\"kind\":\"%s\",\"fields\":[", kinds[rule->kind]);
    for (size_t i = 0; i < (rule->kind == OTSC_RULE_TAG ? 2U : 3U); i++) {
        write_string(out, i > 0 ? "," : "");
        write_json_string(out, layout->fields[rule->fields[i]].key);
    }
    write_string(out, "]}");
}

static void put_layout(writer *out, const char *key, const otsc_layout *layout) {
    write_format(out, ",\"%s\":{\"size\":%u", key, layout->size);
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
    write_string(out, "{\"dialect\":");
    write_json_string(out, dialect->name);
    put_text(out, "displays", dialect->displays);
    put_number(out, "code", row->code);
    if (row->has_item) {
        put_number(out, "item", row->item);
    }
    reference_buffer usage;
    put_text(out, "op", otsc_op_name(row->op));
    put_text(out, "name", row->name);
    put_text(out, "risk", otsc_risk_name(row->risk));
    put_text(out, "topic", row->topic != OTSC_NO_TOPIC ? otsc_topic_name(row->topic) : NULL);
    put_text(out, "usage", reference_usage(usage, row));

    const otsc_frame usual = otsc_encode_command(row, 1);
    uint8_t bytes[OTSC_FRAME_MAX];
    write_string(out, ",\"example\":\"");
    write_hex(out, bytes, otsc_frame_write(&usual, bytes));
    write_char(out, '"');

    put_layout(out, "request", row->request);
    if (row->report != NULL) {
        put_layout(out, "report", row->report);
    }
    write_string(out, "}\n");
}

const reference_format REFERENCE_JSON = {.row = json_row};

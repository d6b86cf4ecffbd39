// Looking things up in a dialect table.
#include "core/table/dialect.h"

#include "core/base/text.h"

static const otsc_choice statuses[] = {
    {.value = OTSC_STATUS_COMPLETED, .label = "Completed"},
    {.value = OTSC_STATUS_ABOVE_LIMIT, .label = "Above the upper limit"},
    {.value = OTSC_STATUS_BELOW_LIMIT, .label = "Below the lower limit"},
    {.value = OTSC_STATUS_CANCELLED, .label = "Cancelled"},
    {.value = OTSC_STATUS_PARSE_ERROR, .label = "Parse error"},
    {.label = NULL},
};

static const otsc_field status_field = {
    .key = "status", .label = "status", .kind = OTSC_FIELD_CHOICE, .choices = statuses};

const otsc_layout otsc_status_layout = {.fields = &status_field, .field_count = 1, .size = 1};

static const otsc_choice sicp_statuses[] = {
    {.value = OTSC_SICP_ACK, .label = "ACK"},
    {.value = OTSC_SICP_NACK, .label = "NACK"},
    {.value = OTSC_SICP_NAV, .label = "NAV"},
    {.label = NULL},
};

static const otsc_field sicp_status_field = {
    .key = "status", .label = "status", .kind = OTSC_FIELD_CHOICE, .choices = sicp_statuses};

const otsc_layout otsc_sicp_status_layout = {
    .fields = &sicp_status_field, .field_count = 1, .size = 1};

static const char *skip_fillers(const char *name) {
    while (*name == '-' || *name == '_' || *name == ' ') {
        name++;
    }
    return name;
}

bool otsc_same_name(const char *a, const char *b) {
    for (;; a++, b++) {
        a = skip_fillers(a);
        b = skip_fillers(b);
        if (otsc_lower(*a) != otsc_lower(*b)) {
            return false;
        }
        if (*a == '\0') {
            return true;
        }
    }
}

const otsc_command *otsc_dialect_find(const otsc_dialect *dialect, otsc_op op, const char *name) {
    for (size_t i = 0; i < dialect->command_count; i++) {
        const otsc_command *row = &dialect->commands[i];
        if (row->op == op && otsc_same_name(row->name, name)) {
            return row;
        }
    }
    return NULL;
}

const otsc_field *otsc_layout_find(const otsc_layout *layout, const char *key) {
    for (size_t i = 0; i < layout->field_count; i++) {
        if (otsc_same_name(layout->fields[i].key, key)) {
            return &layout->fields[i];
        }
    }
    return NULL;
}

const otsc_field *otsc_layout_text(const otsc_layout *layout) {
    for (size_t i = 0; i < layout->field_count; i++) {
        if (layout->fields[i].kind == OTSC_FIELD_TEXT) {
            return &layout->fields[i];
        }
    }
    return NULL;
}

bool otsc_layout_allows_size(const otsc_layout *layout, size_t size) {
    if (size <= layout->size) {
        return size == layout->size;
    }
    return size <= layout->max_size &&
           (layout->size_step == 0 || (size - layout->size) % layout->size_step == 0);
}

const char *otsc_op_name(otsc_op op) {
    static const char *const names[] = {
        [OTSC_GET] = "get", [OTSC_SET] = "set", [OTSC_REPORT] = "report", [OTSC_STATUS] = "status"};
    return names[op];
}

const char *otsc_risk_name(otsc_risk risk) {
    static const char *const names[] = {
        [OTSC_RISK_NONE] = "none",     [OTSC_RISK_SETTING] = "setting",
        [OTSC_RISK_ACTION] = "action", [OTSC_RISK_POWER] = "power",
        [OTSC_RISK_LOCK] = "lock",     [OTSC_RISK_REMOTE_KEY] = "remote-key",
        [OTSC_RISK_LINK] = "link",     [OTSC_RISK_RESET] = "reset",
    };
    return names[risk];
}

const char *otsc_topic_name(otsc_topic topic) {
    static const char *const names[OTSC_TOPIC_COUNT + 1] = {
        [OTSC_TOPIC_POWER] = "power",   [OTSC_TOPIC_INPUT] = "input",
        [OTSC_TOPIC_VOLUME] = "volume", [OTSC_TOPIC_MUTE] = "mute",
        [OTSC_TOPIC_MODEL] = "model",   [OTSC_TOPIC_FIRMWARE] = "firmware",
        [OTSC_TOPIC_SERIAL] = "serial",
    };
    return names[topic];
}

const char *otsc_choice_role_name(otsc_choice_role role) {
    static const char *const names[OTSC_CHOICE_ROLE_COUNT] = {
        [OTSC_CHOICE_RESERVED] = "reserved",   [OTSC_CHOICE_NO_VALUE] = "no-value",
        [OTSC_CHOICE_NEEDS_TAG] = "needs-tag", [OTSC_CHOICE_NOT_APPLICABLE] = "not-applicable",
        [OTSC_CHOICE_NO_EFFECT] = "no-effect",
    };
    return names[role];
}

const char *otsc_rule_name(otsc_rule_kind kind) {
    static const char *const names[OTSC_RULE_KIND_COUNT] = {
        [OTSC_RULE_ORDER] = "order", [OTSC_RULE_DATE] = "date",     [OTSC_RULE_TAG] = "tag",
        [OTSC_RULE_WALL] = "wall",   [OTSC_RULE_OPTION] = "option",
    };
    return names[kind];
}

const char *otsc_notation_name(otsc_notation notation) {
    static const char *const names[OTSC_NOTATION_COUNT] = {[OTSC_AS_TEXT] = "text",
                                                           [OTSC_AS_DATA] = "data",
                                                           [OTSC_AS_ADDRESS] = "address",
                                                           [OTSC_AS_DOTLESS] = "dotless",
                                                           [OTSC_AS_SECRET] = "secret"};
    return names[notation];
}

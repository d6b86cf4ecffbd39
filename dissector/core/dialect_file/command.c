// Reads one command: its codes, its fields, and what it does to a display.
#include "core/dialect_file/command.h"

enum { GET = 1U << OTSC_OF_GET, SET = 1U << OTSC_OF_SET, REPORT = 1U << OTSC_OF_REPORT };

// "A1 00", after 'get' or 'set'.
static bool read_code(otsc_scanner *scan, otsc_command_draft *draft, otsc_op op) {
    otsc_command *row = op == OTSC_GET ? &draft->get : &draft->set;
    if (row->op != OTSC_NO_OP) {
        return otsc_refuse(scan, "'%s' has a %s code already", row->name, otsc_op_name(op));
    }
    if (draft->field_owners != 0) {
        return otsc_refuse(scan, "a command's codes come before its fields");
    }
    row->op = op;
    if (!otsc_need_byte(scan, &row->code)) {
        return false;
    }
    if (row->code == OTSC_STATUS_CODE) {
        return otsc_refuse(scan, "the code %X is that of a status", OTSC_STATUS_CODE);
    }
    row->has_item = otsc_hex_digit((unsigned char)*scan->at) >= 0;
    draft->layouts[op == OTSC_GET ? OTSC_OF_GET : OTSC_OF_SET].has_item = row->has_item;
    return !row->has_item || otsc_need_byte(scan, &row->item);
}

// "get 19, set 18"
static bool read_codes(otsc_scanner *scan, otsc_command_draft *draft) {
    while (*scan->at != '\0') {
        const bool is_get = otsc_take_word(scan, "get");
        if (!is_get && !otsc_take_word(scan, "set")) {
            return otsc_expected(scan, "'get' or 'set' and a code");
        }
        if (!read_code(scan, draft, is_get ? OTSC_GET : OTSC_SET)) {
            return false;
        }
        otsc_take_char(scan, ',');
    }
    return true;
}

bool otsc_begin_command(otsc_scanner *scan, otsc_command_draft *draft,
                        const otsc_named_values *known) {
    memset(draft, 0, offsetof(otsc_command_draft, layouts));
    draft->known = known;
    draft->get.name = otsc_keep_name(scan, otsc_take_until(scan, ':'), '-', "the command's name");
    draft->get.line = scan->line;
    draft->set = draft->get;
    otsc_begin_layout(&draft->layouts[OTSC_OF_GET], "the Get");
    otsc_begin_layout(&draft->layouts[OTSC_OF_SET], "the Set");
    otsc_begin_layout(&draft->layouts[OTSC_OF_REPORT], "the report");
    return !scan->failed && read_codes(scan, draft);
}

static bool name_field(otsc_scanner *scan, otsc_field *field) {
    if (otsc_field_is_reserved(field)) {
        field->key = field->kind == OTSC_FIELD_FIXED ? "reserved" : "unused";
        field->label =
            field->kind == OTSC_FIELD_UNUSED && field->mask != 0 ? "unused bits" : field->key;
        return true;
    }
    if (field->label == NULL && field->kind == OTSC_FIELD_TEXT) {
        field->label = otsc_notation_name(field->notation);
    }
    if (field->label == NULL) {
        return otsc_refuse(scan, "the field needs a name before the colon, as in 'byte 1 level:'");
    }
    if (field->key == NULL) {
        field->key = otsc_keep_name(scan, field->label, '_', "a field's name or its 'key'");
    }
    if (otsc_same_name(field->key, "reserved") || otsc_same_name(field->key, "unused")) {
        return otsc_refuse(scan,
                           "a byte that means nothing is written 'byte %u: unused' or "
                           "'byte %u: always 00'",
                           field->offset + 1U, field->offset + 1U);
    }
    return !scan->failed;
}

static bool close_field(otsc_scanner *scan, otsc_command_draft *draft) {
    if (draft->field_line == 0) {
        return true;
    }
    const unsigned line = scan->line;
    otsc_field *field = &draft->field.field;
    // Each reserved byte is a field of its own.
    const size_t copies = otsc_field_is_reserved(field) ? draft->field_span : 1;
    field->width = copies > 1 ? 0 : field->width;
    scan->line = draft->field_line;
    if (!otsc_finish_field(scan, &draft->field)) {
        return false;
    }
    scan->line = draft->field_line;
    for (size_t i = 0; i < copies && name_field(scan, field); i++, field->offset++) {
        for (size_t owner = 0; owner < OTSC_LAYOUTS; owner++) {
            if ((draft->field_owners >> owner & 1U) != 0) {
                otsc_add_field(scan, &draft->layouts[owner], field);
            }
        }
    }
    scan->line = line;
    draft->field_line = 0;
    return !scan->failed;
}

// "3", "4-7" or "7-4"
static bool read_span(otsc_scanner *scan, int32_t least, int32_t most, int32_t *low,
                      int32_t *high) {
    int32_t first = 0;
    if (!otsc_need_number(scan, least, most, &first)) {
        return false;
    }
    int32_t last = first;
    if (otsc_take_to(scan) && !otsc_need_number(scan, least, most, &last)) {
        return false;
    }
    *low = first < last ? first : last;
    *high = first < last ? last : first;
    return true;
}

// "bits 4-7", but not "bit depth".
static bool read_mask(otsc_scanner *scan, otsc_field *place) {
    otsc_scanner ahead = *scan;
    int32_t low = 0;
    int32_t high = 0;
    if (!(otsc_take_word(&ahead, "bit") || otsc_take_word(&ahead, "bits")) ||
        !otsc_is_digit(*ahead.at)) {
        return true;
    }
    scan->at = ahead.at;
    if (!read_span(scan, 0, 7, &low, &high)) {
        return false;
    }
    place->mask = (uint8_t)(high - low == 7 ? 0 : (2U << high) - (1U << low));
    return place->width == 0 || otsc_refuse(scan, "bits must lie in one byte");
}

// "1 bits 4-7 page: 1 to 7"
static bool read_field(otsc_scanner *scan, otsc_command_draft *draft, unsigned owners) {
    int32_t first = 0;
    int32_t last = 0;
    if (*scan->at == '0' && !otsc_is_alphanumeric(scan->at[1])) {
        return otsc_refuse(scan, "bytes count from 1, which is the first byte after the code");
    }
    if (!read_span(scan, 1, OTSC_DATA_MAX, &first, &last)) {
        return false;
    }
    draft->field_span = (uint8_t)(last - first + 1);
    otsc_field place = {.offset = (uint8_t)(first - 1),
                        .width = last > first ? draft->field_span : 0};
    if (!read_mask(scan, &place)) {
        return false;
    }
    if (strchr(scan->at, ':') == NULL) {
        return otsc_refuse(scan, "a colon is missing, as in 'byte 1 level: 0 to 100'");
    }
    const char *label = otsc_take_until(scan, ':');
    if (*label != '\0') {
        place.label = otsc_keep_text(scan, label, OTSC_LABEL_MAX, "a field's name");
    }
    draft->field_line = scan->line;
    draft->field_owners = owners;
    otsc_begin_field(&draft->field, &place, draft->known);
    // What differs from the default counts as drastic, so the default must be the harmless value.
    draft->field.preferred = strcmp(draft->get.name, "power") == 0 ? "on" : NULL;
    draft->field.preferred =
        strstr(draft->get.name, "lock") != NULL ? "unlocked" : draft->field.preferred;
    return !scan->failed && otsc_read_values(scan, &draft->field);
}

bool otsc_continue_field(otsc_scanner *scan, otsc_field_draft *field) {
    otsc_scanner ahead = *scan;
    uint16_t value = 0;
    if (otsc_is_digit(*scan->at) || otsc_take_hex(&ahead, &value)) {
        otsc_read_values(scan, field);
        return true;
    }
    return otsc_read_field_detail(scan, field);
}

// The layouts that a statement is about: without 'get', 'set' or 'report', the Set and the report.
static unsigned read_owners(otsc_scanner *scan) {
    if (otsc_take_word(scan, "get")) {
        return GET;
    }
    if (otsc_take_word(scan, "set")) {
        return SET;
    }
    return otsc_take_word(scan, "report") ? REPORT : SET | REPORT;
}

// Whether it is a statement about the data, which is then read or refused.
static bool read_layout_statement(otsc_scanner *scan, otsc_command_draft *draft, unsigned owners) {
    bool (*read)(otsc_scanner *, otsc_layout_draft *) = NULL;
    if (otsc_take_word(scan, "size")) {
        read = otsc_read_size;
    } else if (otsc_take_word(scan, "show")) {
        read = otsc_read_phrase;
    } else if (otsc_take_word(scan, "rule")) {
        read = otsc_read_rule;
    } else if (!otsc_take_word(scan, "byte") && !otsc_take_word(scan, "bytes")) {
        return false;
    }
    owners &= (draft->get.op != OTSC_NO_OP ? GET | REPORT : 0U) |
              (draft->set.op != OTSC_NO_OP ? SET : 0U);
    if (owners == 0) {
        otsc_refuse(scan,
                    "'%s' has no code that this line could belong to; codes are given as "
                    "in 'command power: get 19, set 18'",
                    draft->get.name);
    } else if (read == NULL && close_field(scan, draft)) {
        read_field(scan, draft, owners);
    }
    char *start = scan->at;
    for (size_t owner = 0; read != NULL && owner < OTSC_LAYOUTS && !scan->failed; owner++) {
        if ((owners >> owner & 1U) != 0) {
            scan->at = start;
            read(scan, &draft->layouts[owner]);
        }
    }
    return true;
}

static bool read_risk(otsc_scanner *scan, otsc_command *set) {
    const char *names[OTSC_RISK_RESET + 1] = {NULL};
    for (size_t i = OTSC_RISK_SETTING; i <= OTSC_RISK_RESET; i++) {
        names[i] = otsc_risk_name((otsc_risk)i);
    }
    size_t risk = 0;
    if (!otsc_need_one_of(scan, names, OTSC_RISK_RESET + 1, &risk)) {
        return false;
    }
    set->risk = (otsc_risk)risk;
    return true;
}

static const char *keep_rest(otsc_scanner *scan, size_t most, const char *what) {
    return otsc_keep_text(scan, otsc_take_until(scan, '\0'), most, what);
}

// Whether it is one that may speak of the Get or the Set alone, which is then read or refused.
static bool read_remark(otsc_scanner *scan, otsc_command_draft *draft, unsigned owners) {
    otsc_command *first = owners == SET ? &draft->set : &draft->get;
    otsc_command *last = (owners & SET) != 0 ? &draft->set : &draft->get;
    if (otsc_take_word(scan, "doubtful")) {
        first->doubtful = last->doubtful = true;
    } else if (otsc_take_word(scan, "drifts")) {
        first->drifts = last->drifts = true;
    } else if (otsc_take_word(scan, "note")) {
        first->note = last->note = keep_rest(scan, OTSC_SENTENCE_MAX, "the note");
    } else if (otsc_take_word(scan, "source")) {
        first->source = last->source = keep_rest(scan, OTSC_SENTENCE_MAX, "the source");
    } else {
        return false;
    }
    otsc_need_end(scan);
    return true;
}

// Whether it is a statement about the command as a whole, which is then read or refused.
static bool read_trait(otsc_scanner *scan, otsc_command_draft *draft) {
    otsc_command *get = &draft->get;
    otsc_command *set = &draft->set;
    if (otsc_take_word(scan, "risk")) {
        read_risk(scan, set);
    } else if (otsc_take_word(scan, "affects-others")) {
        set->sweeping = true;
    } else if (otsc_take_word(scan, "limits")) {
        set->limits = otsc_keep_name(scan, otsc_take_until(scan, '\0'), '-', "a command's name");
    } else if (otsc_take_word(scan, "needs-input")) {
        get->needs_input = set->needs_input = keep_rest(scan, OTSC_LABEL_MAX, "the input");
    } else if (otsc_take_word(scan, "undocumented")) {
        get->undocumented = set->undocumented = true;
    } else if (otsc_take_word(scan, "sample")) {
        get->sample = keep_rest(scan, OTSC_DATA_MAX, "a sample");
    } else {
        return false;
    }
    otsc_need_end(scan);
    return true;
}

bool otsc_read_command_statement(otsc_scanner *scan, otsc_command_draft *draft) {
    char *start = scan->at;
    const unsigned owners = read_owners(scan);
    if (read_layout_statement(scan, draft, owners) || read_remark(scan, draft, owners)) {
        return !scan->failed;
    }
    if (owners != (SET | REPORT)) {
        if (owners == REPORT || otsc_hex_digit((unsigned char)*scan->at) < 0) {
            return otsc_expected(scan, "a word such as 'byte', 'size' or 'show'");
        }
        scan->at = start;
        return read_codes(scan, draft);
    }
    if (read_trait(scan, draft) ||
        (draft->field_line != 0 && otsc_continue_field(scan, &draft->field))) {
        return !scan->failed;
    }
    return otsc_expected(scan, draft->field_line != 0
                                   ? "a word such as 'command', 'byte', 'default' or 'risk'"
                                   : "a word such as 'command', 'byte' or 'risk'");
}

// The settings of a display's state go by their usual names.
static otsc_topic topic_of(const char *name, const otsc_layout *layout) {
    static const char *const names[OTSC_TOPIC_COUNT] = {
        [OTSC_TOPIC_POWER] = "power",          [OTSC_TOPIC_INPUT] = "input-source",
        [OTSC_TOPIC_VOLUME] = "volume",        [OTSC_TOPIC_MUTE] = "mute",
        [OTSC_TOPIC_MODEL] = "model",          [OTSC_TOPIC_FIRMWARE] = "firmware",
        [OTSC_TOPIC_SERIAL] = "serial-number",
    };
    if (layout->field_count == 0 || otsc_field_is_reserved(layout->fields) ||
        layout->fields->notation == OTSC_AS_DATA) {
        return OTSC_NO_TOPIC;
    }
    otsc_topic topic = OTSC_TOPIC_COUNT - 1;
    while (topic != OTSC_NO_TOPIC && strcmp(names[topic], name) != 0) {
        topic--;
    }
    return topic;
}

static bool check_sample(otsc_scanner *scan, const otsc_command *get) {
    const otsc_field *text = get->report != NULL ? otsc_layout_text(get->report) : NULL;
    if (text == NULL || text->notation != OTSC_AS_TEXT) {
        return otsc_refuse(scan, "'sample' is for a Get whose report is text");
    }
    return otsc_layout_allows_size(get->report, text->offset + strlen(get->sample)) ||
           otsc_refuse(scan, "the sample has %u characters, which the report does not allow",
                       (unsigned)strlen(get->sample));
}

// Where only the code is known, any data will do.
static void allow_any_data(otsc_scanner *scan, otsc_layout_draft *layout) {
    const otsc_field data = {.key = "data",
                             .label = "data",
                             .kind = OTSC_FIELD_TEXT,
                             .notation = OTSC_AS_DATA,
                             .offset = layout->has_item};
    if (layout->layout.field_count == 0) {
        otsc_add_field(scan, layout, &data);
    }
}

static bool finish_get(otsc_scanner *scan, otsc_command_draft *draft) {
    otsc_command *get = &draft->get;
    if (draft->layouts[OTSC_OF_REPORT].layout.field_count == 0) {
        return otsc_refuse(scan,
                           "nothing is said of what '%s' reports; if that is not known, "
                           "write 'undocumented'",
                           get->name);
    }
    get->request = otsc_finish_layout(scan, &draft->layouts[OTSC_OF_GET]);
    get->report = otsc_finish_layout(scan, &draft->layouts[OTSC_OF_REPORT]);
    get->topic = get->report != NULL ? topic_of(get->name, get->report) : OTSC_NO_TOPIC;
    return !scan->failed;
}

static bool finish_set(otsc_scanner *scan, otsc_command_draft *draft) {
    otsc_command *set = &draft->set;
    const otsc_layout_draft *layout = &draft->layouts[OTSC_OF_SET];
    if (set->limits != NULL &&
        (layout->layout.field_count < 2 || layout->fields[0].kind != OTSC_FIELD_NUMBER ||
         layout->fields[1].kind != OTSC_FIELD_NUMBER)) {
        return otsc_refuse(scan, "with 'limits', the first two fields are the least and the most");
    }
    set->request = otsc_finish_layout(scan, &draft->layouts[OTSC_OF_SET]);
    set->topic = set->request != NULL ? topic_of(set->name, set->request) : OTSC_NO_TOPIC;
    set->risk = set->risk != OTSC_RISK_NONE ? set->risk : OTSC_RISK_SETTING;
    return !scan->failed;
}

bool otsc_finish_command(otsc_scanner *scan, otsc_command_draft *draft) {
    const bool has_get = draft->get.op != OTSC_NO_OP;
    const bool has_set = draft->set.op != OTSC_NO_OP;
    if (!close_field(scan, draft)) {
        return false;
    }
    scan->line = draft->get.line;
    if (!has_get && !has_set) {
        return otsc_refuse(scan,
                           "'%s' has no code; codes are given as in 'command power: get 19, "
                           "set 18'",
                           draft->get.name);
    }
    if (!has_set && (draft->set.risk != OTSC_RISK_NONE || draft->set.sweeping)) {
        return otsc_refuse(scan, "'risk' and 'affects-others' are for a Set, and '%s' has none",
                           draft->get.name);
    }
    if (draft->get.undocumented) {
        allow_any_data(scan, &draft->layouts[OTSC_OF_SET]);
        allow_any_data(scan, &draft->layouts[OTSC_OF_REPORT]);
    }
    return (!has_get || finish_get(scan, draft)) && (!has_set || finish_set(scan, draft)) &&
           (draft->get.sample == NULL || check_sample(scan, &draft->get));
}

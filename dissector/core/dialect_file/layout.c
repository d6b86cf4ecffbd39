// Gathers fields into a layout, and checks that they tile its bytes.
#include "core/dialect_file/layout.h"

#include "core/table/encoder.h"

void otsc_begin_layout(otsc_layout_draft *draft, const char *name) {
    memset(draft, 0, offsetof(otsc_layout_draft, fields));
    draft->name = name;
    draft->layout.fields = draft->fields;
}

static size_t end_of(const otsc_field *field) {
    return field->offset + (field->width > 0 ? field->width : 1U);
}

static bool overlap(const otsc_field *a, const otsc_field *b) {
    const bool one_wall = a->radix != 0 && a->radix == b->radix && a->kind != b->kind;
    const bool other_bits = a->mask != 0 && b->mask != 0 && (a->mask & b->mask) == 0;
    return a->offset < end_of(b) && b->offset < end_of(a) && !one_wall && !other_bits;
}

static bool check_neighbours(otsc_scanner *scan, const otsc_field *field, const otsc_field *other) {
    if (overlap(field, other)) {
        const unsigned offset = field->offset > other->offset ? field->offset : other->offset;
        return otsc_refuse(scan, "'%s' and '%s' overlap in byte %u", other->label, field->label,
                           offset + 1);
    }
    const otsc_field *first = field->offset < other->offset ? field : other;
    if (first->kind == OTSC_FIELD_TEXT) {
        return otsc_refuse(scan, "'%s' runs to the end of the data, so no field can follow it",
                           first->label);
    }
    if (!otsc_field_is_reserved(field) && otsc_same_name(field->key, other->key)) {
        return otsc_refuse(scan, "two fields have the key '%s'", field->key);
    }
    return true;
}

bool otsc_add_field(otsc_scanner *scan, otsc_layout_draft *draft, const otsc_field *field) {
    size_t count = draft->layout.field_count;
    if (count == OTSC_FIELDS_MAX) {
        return otsc_refuse(scan, "%s may have %u fields at most", draft->name, OTSC_FIELDS_MAX);
    }
    if (draft->has_item && field->offset == 0) {
        return otsc_refuse(scan,
                           "byte 1 of %s is the item after its code, so its fields begin "
                           "at byte 2; 'report byte 1' is for the report alone",
                           draft->name);
    }
    for (size_t i = 0; i < count; i++) {
        if (!check_neighbours(scan, field, &draft->fields[i])) {
            return false;
        }
    }
    // The first field is the setting's main value, so it is a reserved one only if all are.
    if (count > 0 && otsc_field_is_reserved(draft->fields) && !otsc_field_is_reserved(field)) {
        memmove(draft->fields + 1, draft->fields, count * sizeof *field);
        count = 0;
    }
    draft->fields[count] = *field;
    draft->layout.field_count++;
    draft->ends_open |= field->kind == OTSC_FIELD_TEXT && field->width == 0;
    return true;
}

bool otsc_read_size(otsc_scanner *scan, otsc_layout_draft *draft) {
    int32_t least = 0;
    int32_t most = 0;
    if (!otsc_need_number(scan, 0, OTSC_DATA_MAX - 1, &least)) {
        return false;
    }
    const bool two_sizes = otsc_take_word(scan, "or");
    if (!two_sizes && !otsc_take_to(scan)) {
        return otsc_expected(scan, "'or' or 'to', as in 'size 14 or 16'");
    }
    if (!otsc_need_number(scan, least + 1, OTSC_DATA_MAX, &most)) {
        return false;
    }
    draft->layout.size = (uint8_t)least;
    draft->layout.max_size = (uint8_t)most;
    draft->layout.size_step = (uint8_t)(two_sizes && most > least + 1 ? most - least : 0);
    draft->size_line = scan->line;
    return otsc_need_end(scan);
}

bool otsc_read_phrase(otsc_scanner *scan, otsc_layout_draft *draft) {
    draft->layout.phrase = otsc_keep_text(scan, scan->at, OTSC_SENTENCE_MAX, "the text to show");
    draft->phrase_line = scan->line;
    return !scan->failed;
}

bool otsc_read_rule(otsc_scanner *scan, otsc_layout_draft *draft) {
    const char *names[OTSC_RULE_KIND_COUNT];
    for (size_t i = 0; i < OTSC_RULE_KIND_COUNT; i++) {
        names[i] = otsc_rule_name((otsc_rule_kind)i);
    }
    size_t kind = 0;
    if (draft->rule_line != 0) {
        return otsc_refuse(scan, "%s has a rule already, in line %u", draft->name,
                           draft->rule_line);
    }
    if (!otsc_need_one_of(scan, names, OTSC_RULE_KIND_COUNT, &kind)) {
        return false;
    }
    otsc_take_char(scan, ':');
    draft->layout.rule.kind = (otsc_rule_kind)kind;
    draft->rule_line = scan->line;
    scan->at = otsc_keep(scan, scan->at, strlen(scan->at) + 1);
    if (scan->at == NULL) {
        return false;
    }
    const size_t count = otsc_rule_field_count(draft->layout.rule.kind);
    for (size_t i = 0; i < count; i++) {
        draft->rule_keys[i] = otsc_take_until(scan, ',');
    }
    return (*draft->rule_keys[count - 1] != '\0' && *scan->at == '\0') ||
           otsc_refuse(scan, "the rule '%s' takes %u fields, with commas between them", names[kind],
                       (unsigned)count);
}

// How many bytes the item and the fields take, or 0 after an error.
static size_t check_tiling(otsc_scanner *scan, const otsc_layout_draft *draft) {
    uint64_t taken = draft->has_item;
    for (size_t i = 0; i < draft->layout.field_count; i++) {
        const otsc_field *field = &draft->fields[i];
        taken |= (UINT64_C(1) << end_of(field)) - (UINT64_C(1) << field->offset);
    }
    unsigned size = 0;
    while ((taken >> size & 1U) != 0) {
        size++;
    }
    if (taken >> size != 0) {
        otsc_refuse(scan,
                    "nothing is said of byte %u of %s; if it means nothing, write 'byte %u: "
                    "unused'",
                    size + 1, draft->name, size + 1);
    }
    return size;
}

static bool settle_size(otsc_scanner *scan, otsc_layout_draft *draft) {
    otsc_layout *layout = &draft->layout;
    const size_t size = check_tiling(scan, draft);
    if (draft->size_line == 0) {
        layout->size = (uint8_t)size;
        layout->max_size = draft->ends_open && size < OTSC_DATA_MAX ? OTSC_DATA_MAX : 0;
        return !scan->failed;
    }
    scan->line = draft->size_line;
    if (draft->ends_open ? layout->max_size < size : layout->max_size != size) {
        return otsc_refuse(scan, "the fields of %s take %u bytes, not %u", draft->name,
                           (unsigned)size, layout->max_size);
    }
    return !scan->failed && (layout->size > 0 || !draft->has_item ||
                             otsc_refuse(scan, "%s always has its item byte", draft->name));
}

static const otsc_field *need_field(otsc_scanner *scan, const otsc_layout_draft *draft,
                                    const char *key) {
    const otsc_field *field = otsc_layout_find(&draft->layout, key);
    if (field == NULL || otsc_field_is_reserved(field)) {
        otsc_refuse(scan, "%s has no field '%s'", draft->name, key);
        return NULL;
    }
    return field;
}

static bool check_phrase(otsc_scanner *scan, const otsc_layout_draft *draft) {
    scan->line = draft->phrase_line;
    for (const char *at = strchr(draft->layout.phrase, '{'); at != NULL; at = strchr(at, '{')) {
        char buffer[OTSC_NAME_MAX + 1];
        otsc_text key = otsc_text_over(buffer, sizeof buffer);
        otsc_text_append(&key, at + 1, strcspn(at + 1, "}"));
        at += key.length + 1;
        if (*at != '}') {
            return otsc_refuse(scan, "a '}' is missing after '{%s'", buffer);
        }
        if (need_field(scan, draft, buffer) == NULL) {
            return false;
        }
    }
    return true;
}

static bool settle_rule(otsc_scanner *scan, otsc_layout_draft *draft) {
    otsc_layout *layout = &draft->layout;
    otsc_frame usual = {.size = layout->size};
    scan->line = draft->rule_line;
    for (size_t i = 0; i < otsc_rule_field_count(layout->rule.kind); i++) {
        const otsc_field *field = need_field(scan, draft, draft->rule_keys[i]);
        if (field == NULL) {
            return false;
        }
        if (field->kind == OTSC_FIELD_TEXT || end_of(field) > layout->size) {
            return otsc_refuse(scan,
                               "a rule needs numbers that are always there, and '%s' is not "
                               "one",
                               field->label);
        }
        layout->rule.fields[i] = (uint8_t)(field - draft->fields);
    }
    otsc_encode_defaults(layout, &usual);
    return otsc_fits(otsc_layout_fit(layout, &usual, NULL)) ||
           otsc_refuse(scan,
                       "the fields' defaults break this rule; give them others with 'default'");
}

const otsc_layout *otsc_finish_layout(otsc_scanner *scan, otsc_layout_draft *draft) {
    const unsigned line = scan->line;
    otsc_layout *layout = &draft->layout;
    if (!settle_size(scan, draft) || (layout->phrase != NULL && !check_phrase(scan, draft)) ||
        (draft->rule_line != 0 && !settle_rule(scan, draft))) {
        return NULL;
    }
    scan->line = line;
    layout->fields = otsc_keep(scan, draft->fields, layout->field_count * sizeof(otsc_field));
    return scan->failed ? NULL : otsc_keep(scan, layout, sizeof *layout);
}

// Registers and shows a typed field for every value in the dialect tables.
#include "values.h"

#include "fields.h"

#include <string.h>

// One filter name, and the table fields that go by it.
typedef struct {
    const char *setting; // NULL for the status
    const char *key;
    GArray *fields;    // of pointers to otsc_field; only while registering
    guint usual_count; // how many of them, from the first, are of the usual dialects
    int hf;
    int hf_text;
    int hf_family;
    wmem_map_t *flags; // of int, by label
} value;

static wmem_map_t *values;

static guint value_hash(gconstpointer key) {
    const value *self = key;
    return g_str_hash(self->key) ^ (self->setting != NULL ? g_str_hash(self->setting) : 0);
}

static gboolean value_equal(gconstpointer a, gconstpointer b) {
    const value *left = a;
    const value *right = b;
    return strcmp(left->key, right->key) == 0 && g_strcmp0(left->setting, right->setting) == 0;
}

static value *value_of(const char *setting, const otsc_field *field) {
    const value wanted = {.setting = setting, .key = field->key};
    return wmem_map_lookup(values, &wanted);
}

static const otsc_field *field_at(const value *self, guint index) {
    const otsc_field *const *fields = (const void *)self->fields->data;
    return fields[index];
}

static void collect(GPtrArray *found, const char *setting, const otsc_layout *layout,
                    bool is_usual) {
    for (size_t i = 0; layout != NULL && i < layout->field_count; i++) {
        const otsc_field *field = &layout->fields[i];
        if (otsc_field_is_reserved(field)) {
            continue;
        }
        value *self = value_of(setting, field);
        if (self == NULL) {
            self = wmem_new0(wmem_epan_scope(), value);
            *self = (value){.setting = setting,
                            .key = field->key,
                            .fields = g_array_new(FALSE, FALSE, sizeof(gconstpointer)),
                            .hf_text = -1};
            wmem_map_insert(values, self, self);
            g_ptr_array_add(found, self);
        }
        g_array_append_vals(self->fields, &field, 1);
        self->usual_count += is_usual;
    }
}

// What filters compare: a number as the display's menu shows it, anything else as on the wire.
static int32_t filter_value(const otsc_field *field, uint16_t wire) {
    bool listed = field->kind == OTSC_FIELD_CHOICE || field->kind == OTSC_FIELD_FLAGS;
    return listed ? wire : otsc_field_shown(field, wire);
}

static const otsc_choice *choices_of(const otsc_field *field) {
    static const otsc_choice none = {0};
    return field->choices != NULL && field->kind != OTSC_FIELD_FLAGS ? field->choices : &none;
}

// Whether the other field gives the choice's number another meaning, or its name another number.
static bool contradicts(const otsc_field *other, const otsc_field *field,
                        const otsc_choice *choice) {
    int32_t number = filter_value(field, choice->value);
    bool agrees = false;
    for (const otsc_choice *each = choices_of(other); each->label != NULL; each++) {
        if (each->role != OTSC_CHOICE_RESERVED && otsc_same_name(each->label, choice->label)) {
            if (filter_value(other, each->value) != number) {
                return true;
            }
            agrees = true;
        }
    }
    const bool is_silent =
        choice->role != OTSC_CHOICE_NO_VALUE && otsc_field_says_nothing(other, choice->value);
    return !agrees && !is_silent && otsc_field_check(other, choice->value) == OTSC_VALUE_OK;
}

// No further dialect takes a name away from the usual ones, or saved filters would stop working.
static bool is_unambiguous(const value *self, guint index, const otsc_choice *choice) {
    const otsc_field *field = field_at(self, index);
    for (guint i = 0; i < (index < self->usual_count ? self->usual_count : self->fields->len);
         i++) {
        if (contradicts(field_at(self, i), field, choice)) {
            return false;
        }
    }
    return choice->role != OTSC_CHOICE_RESERVED;
}

// A filter turns a name into one number, whatever the packet's dialect. A name on which the
// dialects disagree is left out: Wireshark then refuses it, rather than match the wrong packets.
static const value_string *shared_names(const value *self) {
    wmem_array_t *names = wmem_array_new(wmem_epan_scope(), sizeof(value_string));
    wmem_array_set_null_terminator(names);
    for (guint i = 0; i < self->fields->len; i++) {
        const otsc_field *field = field_at(self, i);
        for (const otsc_choice *choice = choices_of(field); choice->label != NULL; choice++) {
            const value_string name = {(guint32)filter_value(field, choice->value), choice->label};
            if (try_val_to_str(name.value, wmem_array_get_raw(names)) == NULL &&
                is_unambiguous(self, i, choice)) {
                wmem_array_append(names, &name, 1);
            }
        }
    }
    return wmem_array_get_count(names) > 0 ? wmem_array_get_raw(names) : NULL;
}

static const unit_name_string *shared_unit(const value *self) {
    const char *unit = field_at(self, 0)->unit;
    for (guint i = 1; i < (self->usual_count > 0 ? self->usual_count : self->fields->len); i++) {
        if (g_strcmp0(unit, field_at(self, i)->unit) != 0) {
            return NULL;
        }
    }
    if (unit == NULL) {
        return NULL;
    }
    unit_name_string *name = wmem_new0(wmem_epan_scope(), unit_name_string);
    name->singular =
        wmem_strdup_printf(wmem_epan_scope(), "%s%s", g_ascii_isalpha(unit[0]) ? " " : "", unit);
    return name;
}

static void register_field(int *hf, const char *label, const char *name, enum ftenum type,
                           int display, const void *strings) {
    char *title = wmem_strdup(wmem_epan_scope(), label);
    title[0] = g_ascii_toupper(title[0]);
    hf_register_info *info = wmem_new(wmem_epan_scope(), hf_register_info);
    *hf = -1;
    *info = (hf_register_info){hf, {title, name, type, display, strings, 0, NULL, HFILL}};
    proto_register_field_array(proto_otsc, info, 1);
}

static void register_flags(value *self, const otsc_field *field, const char *name) {
    if (self->flags == NULL) {
        self->flags = wmem_map_new(wmem_epan_scope(), g_str_hash, g_str_equal);
    }
    for (const otsc_choice *flag = field->choices; flag->label != NULL; flag++) {
        if (!wmem_map_contains(self->flags, flag->label)) {
            int *hf = wmem_new(wmem_epan_scope(), int);
            const char *own = fields_filter_name(name, flag->label);
            if (strcmp(own, name) == 0) { // its label has no ASCII letter
                own = wmem_strdup_printf(wmem_epan_scope(), "%s.bit_%d", name,
                                         g_bit_nth_lsf(flag->value, -1));
            }
            register_field(hf, flag->label, own, FT_BOOLEAN, BASE_NONE, NULL);
            wmem_map_insert(self->flags, flag->label, hf);
        }
    }
}

static void register_number(value *self, const char *label, const char *name) {
    const void *strings = shared_names(self);
    int display = BASE_SPECIAL_VALS;
    if (strings == NULL) {
        strings = shared_unit(self);
        display = strings != NULL ? BASE_UNIT_STRING : 0;
    }
    register_field(&self->hf, label, name, FT_INT32, BASE_DEC | display, strings);

    for (guint i = 0; i < self->fields->len; i++) {
        const otsc_field *field = field_at(self, i);
        if (field->kind == OTSC_FIELD_FLAGS) {
            register_flags(self, field, name);
        } else if (field->choices != NULL && self->hf_text == -1) {
            register_field(&self->hf_text, "Text", fields_filter_name(name, "text"), FT_STRING,
                           BASE_NONE, NULL);
            register_field(&self->hf_family, "Family", fields_filter_name(name, "family"),
                           FT_STRING, BASE_NONE, NULL);
        }
    }
}

static void register_value(gpointer data, gpointer context) {
    (void)context;
    value *self = data;
    const otsc_field *first = field_at(self, 0);
    const char *prefix = self->setting != NULL
                             ? fields_filter_name(PROTOCOL_FILTER_NAME, self->setting)
                             : PROTOCOL_FILTER_NAME;
    const char *name = fields_filter_name(prefix, self->key);
    if (first->kind == OTSC_FIELD_TEXT) {
        register_field(&self->hf, first->label, name, FT_STRING, BASE_NONE, NULL);
    } else {
        register_number(self, first->label, name);
    }
    g_clear_pointer(&self->fields, g_array_unref);
}

void values_register(void) {
    values = wmem_map_new(wmem_epan_scope(), value_hash, value_equal);
    GPtrArray *found = g_ptr_array_new();
    collect(found, NULL, &otsc_status_layout, true);
    collect(found, NULL, &otsc_sicp_status_layout, true);
    for (size_t d = 0; d < plugin_catalog.count; d++) {
        const otsc_dialect *dialect = plugin_catalog.dialects[d];
        for (size_t row = 0; row < dialect->command_count; row++) {
            const otsc_command *command = &dialect->commands[row];
            collect(found, command->name, command->request, otsc_set_has(plugin_catalog.usual, d));
            collect(found, command->name, command->report, otsc_set_has(plugin_catalog.usual, d));
        }
    }
    g_ptr_array_foreach(found, register_value, NULL);
    g_ptr_array_unref(found);
}

static void add_flags(proto_tree *tree, tvbuff_t *tvb, const otsc_span *span, const value *self,
                      uint16_t wire) {
    for (const otsc_choice *flag = span->field->choices; flag->label != NULL; flag++) {
        const int *hf = wmem_map_lookup(self->flags, flag->label);
        proto_tree_add_boolean(tree, *hf, tvb, span->offset, span->size, (wire & flag->value) != 0);
    }
}

static void add_names(proto_tree *tree, tvbuff_t *tvb, const otsc_span *span, const value *self,
                      const otsc_choice *choice) {
    char buffer[OTSC_TEXT_MAX];
    otsc_text family = otsc_text_over(buffer, sizeof buffer);
    otsc_text_typed(&family, otsc_choice_family(choice));
    proto_item_set_generated(
        proto_tree_add_string(tree, self->hf_text, tvb, span->offset, span->size, choice->label));
    proto_item_set_generated(
        proto_tree_add_string(tree, self->hf_family, tvb, span->offset, span->size, family.chars));
}

void values_add(proto_tree *tree, tvbuff_t *tvb, const otsc_span *span, const otsc_reading *reading,
                const otsc_frame *frame) {
    const otsc_field *field = span->field;
    if (otsc_field_is_reserved(field)) {
        proto_tree_add_item(tree, hf_otsc[HF_RESERVED], tvb, span->offset, span->size, ENC_NA);
        return;
    }
    bool is_named = reading->op != OTSC_STATUS && reading->command != NULL;
    const value *self = value_of(is_named ? reading->command->name : NULL, field);
    char buffer[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(buffer, sizeof buffer);
    otsc_field_text(&text, field, frame);
    if (self == NULL || field->kind == OTSC_FIELD_TEXT) {
        proto_tree_add_string(tree, self != NULL ? self->hf : hf_otsc[HF_VALUE], tvb, span->offset,
                              span->size, text.chars);
        return;
    }

    uint16_t wire = otsc_field_get(field, frame);
    int32_t number = filter_value(field, wire);
    proto_item *item = proto_tree_add_int_format_value(tree, self->hf, tvb, span->offset,
                                                       span->size, number, "%s", text.chars);
    proto_tree *subtree = proto_item_add_subtree(item, ett_otsc[ETT_VALUE]);
    const otsc_choice *choice = otsc_field_choice(field, wire);
    if (field->kind == OTSC_FIELD_FLAGS) {
        add_flags(subtree, tvb, span, self, wire);
    } else if (choice != NULL) {
        proto_item_append_text(item, field->kind == OTSC_FIELD_CHOICE ? " (0x%02x)" : " (%d)",
                               number);
        add_names(subtree, tvb, span, self, choice);
    } else if (span->wrong && field->kind != OTSC_FIELD_CHOICE) {
        proto_item_append_text(item, " [out of range]");
    }
}

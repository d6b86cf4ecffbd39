// Keeps rows that share a code together, and checks codes, names and risks across commands.
#include "core/dialect_file/rows.h"

#include "core/table/field.h"
#include "core/table/risk.h"

bool otsc_remove_inherited(otsc_row_list *list, const char *name) {
    const size_t before = list->count;
    list->count = 0;
    for (size_t i = 0; i < before; i++) {
        const otsc_command *row = &list->rows[i];
        if (row->defined_in == list->dialect || !otsc_same_name(row->name, name)) {
            list->rows[list->count++] = *row;
        }
    }
    return list->count < before;
}

static bool add_row(otsc_scanner *scan, otsc_row_list *list, const otsc_command *row) {
    if (list->count == OTSC_ROWS_MAX) {
        return otsc_refuse(scan, "a dialect may have %u Gets and Sets at most", OTSC_ROWS_MAX);
    }
    size_t at = list->count;
    while (at > 0 && list->rows[at - 1].code != row->code) {
        at--;
    }
    at = at > 0 ? at : list->count;
    memmove(list->rows + at + 1, list->rows + at, (list->count++ - at) * sizeof *row);
    list->rows[at] = *row;
    list->rows[at].defined_in = list->dialect;
    return true;
}

bool otsc_add_command(otsc_scanner *scan, otsc_row_list *list, const otsc_command *get,
                      const otsc_command *set) {
    if (list->dialect->parent != NULL) {
        otsc_remove_inherited(list, get->name);
    }
    for (size_t i = 0; i < list->count; i++) {
        const otsc_command *row = &list->rows[i];
        if (row->name[0] == get->name[0] && otsc_same_name(row->name, get->name)) {
            return otsc_refuse(scan,
                               "there is a command '%s' already, in line %u; a Get and its "
                               "Set go in one, as in 'command power: get 19, set 18'",
                               row->name, row->line);
        }
    }
    return (get->op == OTSC_NO_OP || add_row(scan, list, get)) &&
           (set->op == OTSC_NO_OP || add_row(scan, list, set));
}

static size_t most_data(const otsc_command *row) {
    return row->request->max_size > 0 ? row->request->max_size : row->request->size;
}

// By their items, or in SICP by the size of their data.
static bool are_told_apart(const otsc_command *a, const otsc_command *b) {
    if (a->op != b->op || a->has_item != b->has_item) {
        return false;
    }
    return a->has_item ? a->item != b->item
                       : a->defined_in->framing != OTSC_FRAMING_A6 &&
                             (a->request->size > most_data(b) || b->request->size > most_data(a));
}

// Checked last, since a later line may remove the inherited one of the two.
static bool check_code(otsc_scanner *scan, const otsc_row_list *list, const otsc_command *row) {
    for (const otsc_command *other = row; other > list->rows && other[-1].code == row->code;) {
        other--;
        if (are_told_apart(row, other)) {
            continue;
        }
        if (other->defined_in != list->dialect) {
            return otsc_refuse(scan,
                               "the code %X is given twice: %s has it for '%s'; write "
                               "'remove %s' if this display does not",
                               row->code, other->defined_in->name, other->name, other->name);
        }
        return otsc_refuse(scan, "the code %X is given twice: line %u has it for '%s %s'",
                           row->code, other->line, otsc_op_name(other->op), other->name);
    }
    return true;
}

// Wireshark's field is otsc.COMMAND.KEY, and has one type. The plugin keeps these for its own.
static bool is_plugin_field(const char *name, const char *key) {
    static const char *const taken[] = {"checksum", "earlier", "expert", "finding", "recording"};
    for (size_t i = 0; i < sizeof taken / sizeof taken[0]; i++) {
        if (strcmp(name, taken[i]) == 0) {
            return true;
        }
    }
    return strcmp(name, "status") == 0 && (strcmp(key, "text") == 0 || strcmp(key, "family") == 0);
}

// Each flag is a field below the value's, as are the text and the family of a named value.
static bool check_flags(otsc_scanner *scan, const otsc_command *row, const otsc_field *field) {
    for (const otsc_choice *flag = field->choices;
         field->kind == OTSC_FIELD_FLAGS && flag->label != NULL; flag++) {
        if (otsc_same_name(flag->label, "text") || otsc_same_name(flag->label, "family")) {
            const bool is_text = otsc_same_name(flag->label, "text");
            return otsc_refuse(scan,
                               "in Wireshark, otsc.%s.%s.%s is a value's name; give the bit "
                               "'%s' another",
                               row->name, field->key, is_text ? "text" : "family", flag->label);
        }
    }
    return true;
}

static bool has_other_type(const otsc_layout *layout, const otsc_field *field) {
    const otsc_field *twin = layout != NULL ? otsc_layout_find(layout, field->key) : NULL;
    return twin != NULL && (twin->kind == OTSC_FIELD_TEXT) != (field->kind == OTSC_FIELD_TEXT);
}

static bool check_types(otsc_scanner *scan, const otsc_command *row, const otsc_layout *layout,
                        const otsc_command *other) {
    for (size_t i = 0; layout != NULL && i < layout->field_count; i++) {
        const otsc_field *field = &layout->fields[i];
        if (is_plugin_field(row->name, field->key)) {
            return otsc_refuse(scan,
                               "otsc.%s.%s is kept for Wireshark's own fields; give the "
                               "command another name",
                               row->name, field->key);
        }
        if (other == row && !check_flags(scan, row, field)) {
            return false;
        }
        if (has_other_type(other->request, field) || has_other_type(other->report, field)) {
            const bool is_text = field->kind == OTSC_FIELD_TEXT;
            return otsc_refuse(scan,
                               "'%s' of '%s' is %s here and %s in %s, but its Wireshark "
                               "field can have only one type; give it another name or 'key'",
                               field->key, row->name, is_text ? "text" : "a number",
                               is_text ? "a number" : "text", other->defined_in->name);
        }
    }
    return true;
}

static bool check_names(otsc_scanner *scan, const otsc_command *row, const otsc_dialect *dialect) {
    for (size_t i = 0; i < dialect->command_count; i++) {
        const otsc_command *other = &dialect->commands[i];
        if (strcmp(row->name, other->name) == 0 && (!check_types(scan, row, row->request, other) ||
                                                    !check_types(scan, row, row->report, other))) {
            return false;
        }
    }
    return true;
}

static void link_partners(otsc_command *rows, size_t count) {
    for (size_t i = 0; i < count; i++) {
        rows[i].partner = NULL;
    }
    for (size_t i = 0; i < count; i++) {
        // The two rows of one command share the string of its name.
        for (size_t k = i + 1; k < count && rows[i].partner == NULL; k++) {
            if (rows[k].name == rows[i].name) {
                rows[i].partner = &rows[k];
                rows[k].partner = &rows[i];
            }
        }
    }
}

bool otsc_finish_rows(otsc_scanner *scan, otsc_row_list *list, const otsc_catalog *catalog) {
    otsc_dialect *dialect = list->dialect;
    if (list->count == 0) {
        return otsc_refuse(scan, "the dialect has no command; one is given as in 'command power: "
                                 "get 19, set 18'");
    }
    otsc_command *rows = otsc_keep(scan, list->rows, list->count * sizeof *rows);
    if (rows == NULL) {
        return false;
    }
    dialect->commands = rows;
    dialect->command_count = list->count;
    link_partners(rows, list->count);
    for (size_t i = 0; i < list->count && !scan->failed; i++) {
        scan->line = rows[i].line;
        rows[i].framing = dialect->framing;
        check_code(scan, list, &list->rows[i]);
        // The tests make these checks on the built-in files, which spares every start of a program.
        if (dialect->path != NULL && rows[i].defined_in == dialect) {
            for (size_t d = 0; d <= catalog->count; d++) {
                check_names(scan, &rows[i], d < catalog->count ? catalog->dialects[d] : dialect);
            }
            rows[i].risk = otsc_least_risk(catalog, &rows[i]);
        }
    }
    return !scan->failed;
}

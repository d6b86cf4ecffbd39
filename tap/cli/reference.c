// A dialect's table as text and as CSV, and the words that all formats share.
#include "cli/reference.h"

#include "base/escape.h"

#include <ctype.h>

enum { WIDTH = 80, INDENT = 9, VALUES_INDENT = 13 };

const char *reference_usage(reference_buffer buffer, const otsc_command *row) {
    otsc_text text = otsc_text_over(buffer, OTSC_TEXT_MAX);
    otsc_text_format(&text, "%s %s", otsc_op_name(row->op), row->name);
    for (size_t i = 0; i < row->request->field_count; i++) {
        const otsc_field *field = &row->request->fields[i];
        if (otsc_field_is_reserved(field)) {
            continue;
        }
        const bool optional = field->omission != OTSC_REQUIRED;
        otsc_text_add(&text, optional ? " [" : " ");
        for (const char *c = field->key; *c != '\0'; c++) {
            otsc_text_char(&text, (char)toupper((unsigned char)*c));
        }
        otsc_text_add(&text, optional ? "]" : "");
    }
    return buffer;
}

const char *reference_values(reference_buffer buffer, const otsc_field *field) {
    otsc_text text = otsc_text_over(buffer, OTSC_TEXT_MAX);
    otsc_field_usage(&text, field);
    return buffer;
}

const char *reference_kind(const otsc_field *field) {
    static const char *const names[] = {
        [OTSC_FIELD_NUMBER] = "number",   [OTSC_FIELD_CHOICE] = "choice",
        [OTSC_FIELD_FLAGS] = "flags",     [OTSC_FIELD_TEXT] = "text",
        [OTSC_FIELD_COLUMNS] = "columns", [OTSC_FIELD_ROWS] = "rows",
        [OTSC_FIELD_FIXED] = "fixed",     [OTSC_FIELD_UNUSED] = "unused",
    };
    return names[field->kind];
}

bool reference_has_range(const otsc_field *field) {
    return field->kind == OTSC_FIELD_NUMBER || field->kind == OTSC_FIELD_COLUMNS ||
           field->kind == OTSC_FIELD_ROWS;
}

static void text_dialect(writer *out, const otsc_dialect *dialect, bool is_first) {
    write_format(out, "%s%s%s: %s\n\n", is_first ? "" : "\n", dialect->name,
                 dialect->is_draft ? " (unconfirmed draft)" : "", dialect->displays);
}

static void text_fields(writer *out, const otsc_layout *layout, const char *lead) {
    for (size_t i = 0; layout != NULL && i < layout->field_count; i++) {
        const otsc_field *field = &layout->fields[i];
        if ((field->kind != OTSC_FIELD_TEXT || *lead == '\0') && !otsc_field_is_reserved(field)) {
            reference_buffer values;
            write_spaces(out, INDENT);
            write_format(out, "%s%s: ", lead, field->key);
            write_wrapped(out, reference_values(values, field),
                          INDENT + strlen(lead) + strlen(field->key) + 2, VALUES_INDENT, WIDTH);
            write_char(out, '\n');
        }
    }
}

static void text_row(writer *out, const otsc_dialect *dialect, const otsc_command *row) {
    reference_buffer usage;
    write_format(out, "%02X ", row->code);
    if (row->has_item) {
        write_format(out, "%02X  ", row->item);
    } else {
        write_spaces(out, 4);
    }
    write_wrapped(out, reference_usage(usage, row), INDENT - 2, VALUES_INDENT, WIDTH);
    write_string(out, row->risk == OTSC_RISK_RESET ? " --yes" : "");
    write_string(out, row->doubtful ? " (doubtful)\n" : "\n");
    text_fields(out, row->request, "");
    // Where there is a Set, its fields say what the report holds.
    if (otsc_dialect_find(dialect, OTSC_SET, row->name) == NULL) {
        text_fields(out, row->report, "reports ");
    }
}

const reference_format REFERENCE_TEXT = {.dialect = text_dialect, .row = text_row};

static void csv_begin(writer *out) {
    write_string(out, "dialect,code,item,op,name,risk,usage,part,field,kind,min,max,unit,values\n");
}

static void csv_cell(writer *out, const char *text) {
    write_char(out, ',');
    write_csv_cell(out, text != NULL ? text : "");
}

static void csv_command(writer *out, const otsc_dialect *dialect, const otsc_command *row) {
    reference_buffer usage;
    write_format(out, "%s,%u,", dialect->name, row->code);
    if (row->has_item) {
        write_number(out, row->item);
    }
    csv_cell(out, otsc_op_name(row->op));
    csv_cell(out, row->name);
    csv_cell(out, otsc_risk_name(row->risk));
    csv_cell(out, reference_usage(usage, row));
}

static size_t csv_fields(writer *out, const otsc_dialect *dialect, const otsc_command *row,
                         const otsc_layout *layout, const char *part) {
    size_t lines = 0;
    for (size_t i = 0; layout != NULL && i < layout->field_count; i++) {
        const otsc_field *field = &layout->fields[i];
        if (otsc_field_is_reserved(field)) {
            continue;
        }
        reference_buffer values;
        csv_command(out, dialect, row);
        csv_cell(out, part);
        csv_cell(out, field->key);
        csv_cell(out, reference_kind(field));
        if (reference_has_range(field)) {
            write_format(out, ",%d,%d", otsc_field_shown(field, field->min),
                         otsc_field_shown(field, field->max));
        } else {
            write_string(out, ",,");
        }
        csv_cell(out, field->unit);
        csv_cell(out, reference_values(values, field));
        write_char(out, '\n');
        lines++;
    }
    return lines;
}

static void csv_row(writer *out, const otsc_dialect *dialect, const otsc_command *row) {
    size_t lines = csv_fields(out, dialect, row, row->request, "request");
    lines += csv_fields(out, dialect, row, row->report, "report");
    if (lines == 0) {
        csv_command(out, dialect, row);
        write_string(out, ",,,,,,,\n");
    }
}

const reference_format REFERENCE_CSV = {.begin = csv_begin, .row = csv_row};

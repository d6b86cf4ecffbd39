// Reads a frame against the dialect tables.
#include "core/table/decoder.h"

#include <assert.h>
#include <string.h>

static uint16_t days_in_month(int32_t year, uint16_t month) {
    static const uint8_t days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    // The qx manual ends every February on the 28th; its clock cannot.
    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return month == 2 && leap ? 29 : days[(month + 11) % 12];
}

static bool rule_holds(const otsc_layout *layout, const otsc_frame *frame) {
    if (layout->rule.kind == OTSC_RULE_END || layout->rule.kind == OTSC_RULE_OPTION) {
        return true;
    }
    const otsc_field *first = &layout->fields[layout->rule.fields[0]];
    const uint16_t a = otsc_field_get(first, frame);
    const uint16_t b = otsc_field_get(&layout->fields[layout->rule.fields[1]], frame);
    const uint16_t c = otsc_field_get(&layout->fields[layout->rule.fields[2]], frame);
    if (layout->rule.kind == OTSC_RULE_ORDER) {
        return a <= b && b <= c;
    }
    if (layout->rule.kind == OTSC_RULE_DATE) {
        return c <= days_in_month(otsc_field_shown(first, a), b);
    }
    if (layout->rule.kind == OTSC_RULE_WALL) {
        return b == 0 || c == 0 || a <= (uint32_t)b * c;
    }
    const otsc_choice *choice = otsc_field_choice(first, a);
    return choice == NULL || choice->role != OTSC_CHOICE_NEEDS_TAG || b != 0;
}

otsc_fit otsc_layout_fit(const otsc_layout *layout, const otsc_frame *frame,
                         const otsc_field **culprit) {
    if (!otsc_layout_allows_size(layout, frame->size)) {
        return OTSC_FIT_WRONG_SIZE;
    }
    otsc_fit fit = OTSC_FIT_EXACT;
    for (size_t i = 0; i < layout->field_count; i++) {
        const otsc_field *field = &layout->fields[i];
        const uint16_t value = otsc_field_get(field, frame);
        if (otsc_field_check(field, value) != OTSC_VALUE_OK && otsc_field_size(field, frame) > 0) {
            if (culprit != NULL) {
                *culprit = field;
            }
            return OTSC_FIT_WRONG_VALUE;
        }
        if (field->kind == OTSC_FIELD_UNUSED && value != field->usual && value != 0) {
            fit = OTSC_FIT_LOOSE;
        }
    }
    return rule_holds(layout, frame) ? fit : OTSC_FIT_WRONG_VALUE;
}

bool otsc_field_is_tag(const otsc_layout *layout, const otsc_field *field) {
    return (layout->rule.kind == OTSC_RULE_TAG || layout->rule.kind == OTSC_RULE_OPTION) &&
           field == &layout->fields[layout->rule.fields[1]];
}

bool otsc_field_counts(const otsc_layout *layout, const otsc_field *field,
                       const otsc_frame *frame) {
    if (otsc_field_is_reserved(field) || otsc_field_size(field, frame) == 0 ||
        otsc_field_says_nothing(field, otsc_field_get(field, frame))) {
        return false;
    }
    if (!otsc_field_is_tag(layout, field)) {
        return true;
    }
    const otsc_field *source = &layout->fields[layout->rule.fields[0]];
    const otsc_choice *choice = otsc_field_choice(source, otsc_field_get(source, frame));
    return choice != NULL && choice->role == OTSC_CHOICE_NEEDS_TAG;
}

const otsc_choice *otsc_value_in_role(const otsc_layout *layout, const otsc_frame *frame,
                                      otsc_choice_role role) {
    for (size_t i = 0; i < layout->field_count; i++) {
        const otsc_field *field = &layout->fields[i];
        const otsc_choice *choice = otsc_field_choice(field, otsc_field_get(field, frame));
        if (choice != NULL && choice->role == role) {
            return choice;
        }
    }
    return NULL;
}

bool otsc_is_drastic(const otsc_reading *reading, const otsc_frame *frame) {
    const otsc_risk risk = reading->command->risk;
    for (size_t i = 0; risk >= OTSC_RISK_POWER && i < reading->layout->field_count; i++) {
        const otsc_field *field = &reading->layout->fields[i];
        if (!otsc_field_is_reserved(field) && otsc_field_get(field, frame) != field->usual) {
            return true;
        }
    }
    return risk >= OTSC_RISK_REMOTE_KEY;
}

static otsc_reading read_as(size_t dialect, otsc_op op, const otsc_command *command,
                            const otsc_layout *layout, const otsc_frame *frame) {
    otsc_reading reading = {
        .command = command, .layout = layout, .dialects = otsc_set_of(dialect), .op = op};
    reading.fit = otsc_layout_fit(layout, frame, &reading.culprit);
    return reading;
}

static otsc_reading read_command(const otsc_catalog *catalog, size_t dialect,
                                 const otsc_frame *frame) {
    const otsc_dialect *table = catalog->dialects[dialect];
    const otsc_command *first =
        otsc_dialect_carries(table, frame) ? otsc_catalog_row(catalog, dialect, frame->code) : NULL;
    for (const otsc_command *row = first; row != NULL; row = otsc_next_row(table, row)) {
        if (row->has_item ? frame->size > 0 && frame->data[0] == row->item
                          : !otsc_is_sicp(frame) || otsc_next_row(table, row) == NULL ||
                                otsc_layout_allows_size(row->request, frame->size)) {
            return read_as(dialect, row->op, row, row->request, frame);
        }
    }
    otsc_reading reading = {.dialects = otsc_set_of(dialect), .fit = OTSC_FIT_UNKNOWN_CODE};
    if (first != NULL) {
        const bool right_size = otsc_layout_allows_size(first->request, frame->size);
        reading.op = first->op;
        reading.fit = right_size ? OTSC_FIT_WRONG_VALUE : OTSC_FIT_WRONG_SIZE;
    }
    return reading;
}

static void add_reading(otsc_readings *readings, const otsc_reading *reading,
                        const otsc_frame *frame) {
    for (size_t i = 0; i < readings->count; i++) {
        if (otsc_readings_agree(&readings->items[i], reading, frame)) {
            readings->items[i].dialects |= reading->dialects;
            return;
        }
    }
    if (readings->count < OTSC_READINGS_MAX) {
        readings->items[readings->count++] = *reading;
    }
}

// A report does not repeat the item that was asked for, so each row that fits best is a reading.
static void read_unasked_report(const otsc_catalog *catalog, size_t dialect,
                                const otsc_frame *frame, otsc_readings *readings) {
    const otsc_dialect *table = catalog->dialects[dialect];
    const otsc_command *first = otsc_catalog_row(catalog, dialect, frame->code);
    otsc_fit best = OTSC_FIT_UNKNOWN_CODE;
    for (const otsc_command *row = first; row != NULL; row = otsc_next_row(table, row)) {
        const otsc_fit fit = otsc_layout_fit(row->report, frame, NULL);
        best = fit > best ? fit : best;
    }
    for (const otsc_command *row = first; row != NULL; row = otsc_next_row(table, row)) {
        const otsc_reading reading = read_as(dialect, OTSC_REPORT, row, row->report, frame);
        if (reading.fit == best) {
            add_reading(readings, &reading, frame);
        }
    }
}

static bool looks_like_refusal(const otsc_frame *frame) {
    return frame->size == 1 && frame->data[0] != OTSC_STATUS_COMPLETED &&
           frame->data[0] <= OTSC_STATUS_PARSE_ERROR;
}

static void read_reply(const otsc_catalog *catalog, size_t dialect, const otsc_frame *frame,
                       const otsc_frame *request, otsc_readings *readings) {
    if (!otsc_dialect_carries(catalog->dialects[dialect], frame)) {
        add_reading(readings, &(otsc_reading){.dialects = otsc_set_of(dialect)}, frame);
        return;
    }
    const bool repeats_code = catalog->dialects[dialect]->status_has_set_code;
    const otsc_command *row = otsc_catalog_row(catalog, dialect, frame->code);
    const bool answers =
        request != NULL && (frame->code == OTSC_STATUS_CODE || frame->code == request->code);
    const otsc_reading asked =
        answers ? read_command(catalog, dialect, request) : (otsc_reading){0};
    const bool rejects = answers && !otsc_fits(asked.fit) && looks_like_refusal(frame);

    otsc_reading reading = {.dialects = otsc_set_of(dialect), .fit = OTSC_FIT_UNKNOWN_CODE};
    if (frame->code == OTSC_STATUS_CODE || (repeats_code && rejects)) {
        reading = read_as(dialect, OTSC_STATUS, asked.command, otsc_status_layout_of(frame), frame);
    } else if (row != NULL && row->op == OTSC_SET) {
        const bool named_by_code =
            !answers && otsc_next_row(catalog->dialects[dialect], row) == NULL;
        reading = read_as(dialect, OTSC_STATUS, named_by_code ? row : asked.command,
                          otsc_status_layout_of(frame), frame);
        reading.fit = repeats_code ? reading.fit : OTSC_FIT_UNKNOWN_CODE;
    } else if (row != NULL && answers) {
        const otsc_command *shape = asked.command != NULL ? asked.command : row;
        reading = read_as(dialect, OTSC_REPORT, asked.command, shape->report, frame);
    } else if (row != NULL) {
        read_unasked_report(catalog, dialect, frame, readings);
        return;
    }
    add_reading(readings, &reading, frame);
}

void otsc_decode_all(const otsc_catalog *catalog, otsc_dialect_set dialects,
                     const otsc_frame *frame, const otsc_frame *request, otsc_readings *readings) {
    assert(frame->size <= OTSC_DATA_MAX);
    assert(request == NULL || request->size <= OTSC_DATA_MAX);
    readings->count = 0;
    for (size_t d = 0; otsc_set_reaches(dialects, d) && d < catalog->count; d++) {
        if (otsc_set_has(dialects, d) && frame->kind == OTSC_REPLY) {
            read_reply(catalog, d, frame, request, readings);
        } else if (otsc_set_has(dialects, d)) {
            const otsc_reading reading = read_command(catalog, d, frame);
            add_reading(readings, &reading, frame);
        }
    }
}

otsc_reading otsc_decode(const otsc_catalog *catalog, size_t dialect, const otsc_frame *frame,
                         const otsc_frame *request) {
    assert(dialect < catalog->count);
    if (frame->kind != OTSC_REPLY) {
        return read_command(catalog, dialect, frame);
    }
    otsc_readings readings;
    readings.count = 0;
    read_reply(catalog, dialect, frame, request, &readings);
    return readings.items[0];
}

static bool same_string(const char *a, const char *b) {
    return a == b || (a != NULL && b != NULL && strcmp(a, b) == 0);
}

static bool same_value(const otsc_field *a, const otsc_field *b, const otsc_frame *frame) {
    const uint16_t value = otsc_field_get(a, frame);
    const otsc_choice *in_a = otsc_field_choice(a, value);
    const otsc_choice *in_b = otsc_field_choice(b, value);
    return value == otsc_field_get(b, frame) && a->kind == b->kind && a->notation == b->notation &&
           otsc_field_shown(a, value) == otsc_field_shown(b, value) &&
           same_string(a->unit, b->unit) &&
           same_string(in_a != NULL ? in_a->label : NULL, in_b != NULL ? in_b->label : NULL);
}

// Whether `b` shows every value that `a` shows.
static bool covers(const otsc_layout *a, const otsc_layout *b, const otsc_frame *frame) {
    for (size_t i = 0; i < a->field_count; i++) {
        const otsc_field *field = &a->fields[i];
        if (!otsc_field_is_reserved(field) && otsc_field_size(field, frame) > 0) {
            const otsc_field *twin = otsc_layout_find(b, field->key);
            if (twin == NULL || !same_value(field, twin, frame)) {
                return false;
            }
        }
    }
    return true;
}

bool otsc_readings_agree(const otsc_reading *a, const otsc_reading *b, const otsc_frame *frame) {
    if (a->op != b->op || (a->fit != b->fit && !(otsc_fits(a->fit) && otsc_fits(b->fit))) ||
        !same_string(a->command != NULL ? a->command->name : NULL,
                     b->command != NULL ? b->command->name : NULL)) {
        return false;
    }
    if (a->layout == b->layout || a->layout == NULL || b->layout == NULL) {
        return a->layout == b->layout;
    }
    return covers(a->layout, b->layout, frame) && covers(b->layout, a->layout, frame);
}

otsc_status otsc_status_due(const otsc_dialect *dialect, const otsc_reading *reading,
                            const otsc_frame *frame) {
    if (reading->fit == OTSC_FIT_UNKNOWN_CODE) {
        return dialect->unknown_code_status;
    }
    if (reading->fit != OTSC_FIT_WRONG_VALUE) {
        return otsc_fits(reading->fit) ? OTSC_STATUS_COMPLETED : OTSC_STATUS_PARSE_ERROR;
    }
    const otsc_field *culprit = reading->culprit;
    if (culprit != NULL && dialect->status_tells_limits) {
        const otsc_range range = otsc_field_check(culprit, otsc_field_get(culprit, frame));
        if (range != OTSC_VALUE_UNLISTED) {
            return range == OTSC_VALUE_ABOVE ? OTSC_STATUS_ABOVE_LIMIT : OTSC_STATUS_BELOW_LIMIT;
        }
    }
    return dialect->bad_value_status;
}

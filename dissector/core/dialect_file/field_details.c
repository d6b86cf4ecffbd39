// Reads what is said of a field after its values, and checks the whole field.
#include "core/dialect_file/values.h"

#include "core/table/typed_value.h"

static uint8_t need_count(otsc_scanner *scan, int32_t least, int32_t most) {
    int32_t number = least;
    return (uint8_t)(otsc_need_number(scan, least, most, &number) ? number : least);
}

// False if the statement is about something else.
static bool read_number_detail(otsc_scanner *scan, otsc_field *field) {
    const bool is_number = field->kind == OTSC_FIELD_NUMBER;
    if (otsc_take_word(scan, "step")) {
        const uint8_t step = need_count(scan, 1, UINT8_MAX);
        field->step = step > 1 ? step : 0;
    } else if (otsc_take_word(scan, "digits")) {
        field->digits = need_count(scan, 1, 8);
    } else if (otsc_take_word(scan, "columns-of")) {
        field->kind = OTSC_FIELD_COLUMNS;
        field->radix = need_count(scan, 2, UINT8_MAX / 2);
    } else if (otsc_take_word(scan, "rows-of")) {
        field->kind = OTSC_FIELD_ROWS;
        field->radix = need_count(scan, 2, UINT8_MAX / 2);
    } else if (otsc_take_word(scan, "wall-size")) {
        field->is_wall_size = true;
    } else if (otsc_take_word(scan, "or-above")) {
        field->takes_above = true;
    } else if (otsc_take_word(scan, "down-to")) {
        int32_t least = 0;
        field->negatives = (uint8_t)(otsc_need_number(scan, INT8_MIN, -1, &least) ? -least : 0);
    } else {
        return false;
    }
    if (!is_number) {
        otsc_refuse(scan, "'step', 'digits', 'columns-of', 'rows-of', 'wall-size', 'or-above' and "
                          "'down-to' need a range before them");
    }
    return true;
}

bool otsc_read_field_detail(otsc_scanner *scan, otsc_field_draft *draft) {
    otsc_field *field = &draft->field;
    if (otsc_take_word(scan, "default")) {
        draft->default_word =
            otsc_keep_text(scan, otsc_take_until(scan, '\0'), OTSC_LINE_MAX, "the default");
        draft->default_line = scan->line;
    } else if (otsc_take_word(scan, "key")) {
        field->key = otsc_keep_name(scan, otsc_take_until(scan, '\0'), '_', "a key");
    } else if (otsc_take_word(scan, "same-as")) {
        field->alone = otsc_keep_name(scan, otsc_take_until(scan, '\0'), '-', "a command's name");
    } else if (otsc_take_word(scan, "disputed")) {
        field->disputed = true;
    } else if (otsc_take_word(scan, "optional")) {
        const bool repeats = otsc_take_word(scan, "as previous");
        field->omission = repeats ? OTSC_PREVIOUS_IF_OMITTED : OTSC_USUAL_IF_OMITTED;
    } else if (otsc_take_word(scan, "low-first")) {
        field->low_first = true;
    } else if (!read_number_detail(scan, field)) {
        return false;
    }
    otsc_need_end(scan);
    return true;
}

static bool check_width(otsc_scanner *scan, const otsc_field *field) {
    const bool is_wall = field->kind == OTSC_FIELD_COLUMNS || field->kind == OTSC_FIELD_ROWS;
    if (is_wall && (field->width > 0 || field->mask != 0 || field->min == 0)) {
        return otsc_refuse(scan, "columns and rows share one whole byte, and count from 1");
    }
    if ((field->negatives > 0 || field->is_wall_size) &&
        (is_wall || field->width > 0 || field->mask != 0 || field->bias != 0 || field->scale != 0 ||
         field->max + field->negatives > UINT8_MAX)) {
        return otsc_refuse(
            scan, "'down-to' and 'wall-size' are for a plain range that fits one whole byte");
    }
    if (field->kind == OTSC_FIELD_TEXT) {
        return field->mask == 0 || otsc_refuse(scan, "text takes whole bytes, not bits");
    }
    if (field->width > 2) {
        return otsc_refuse(scan, "a value takes 1 or 2 bytes; for more, write 'data' or 'text'");
    }
    return !field->low_first || field->width == 2 ||
           otsc_refuse(scan, "'low-first' is for a field of two bytes, such as 'byte 1-2'");
}

static bool check_values(otsc_scanner *scan, const otsc_field *field) {
    const unsigned capacity = otsc_field_capacity(field);
    if (field->max > capacity || (field->kind == OTSC_FIELD_FIXED && field->usual > capacity)) {
        return otsc_refuse(scan, "%u does not fit in this field, which holds %u at most",
                           field->max > capacity ? field->max : field->usual, capacity);
    }
    if (field->step > 0 && (field->max - field->min) % field->step != 0) {
        return otsc_refuse(scan, "steps of %u do not lead from %u to %u", field->step, field->min,
                           field->max);
    }
    for (const otsc_choice *choice = field->choices; choice != NULL && choice->label != NULL;
         choice++) {
        if (choice->value > capacity) {
            return otsc_refuse(scan,
                               "the value of '%s' does not fit in this field, which holds "
                               "%X at most",
                               choice->label, capacity);
        }
        const bool is_bit = choice->value != 0 && (choice->value & (choice->value - 1)) == 0;
        if (field->kind == OTSC_FIELD_FLAGS && !is_bit) {
            return otsc_refuse(scan,
                               "after 'any of' each value is one bit (01, 02, 04, 08, 10 "
                               "and so on), and that of '%s' is not",
                               choice->label);
        }
    }
    return true;
}

static bool is_valid(const otsc_field *field, uint16_t value) {
    return otsc_field_check(field, value) == OTSC_VALUE_OK;
}

static bool read_default(otsc_scanner *scan, otsc_field_draft *draft) {
    otsc_field *field = &draft->field;
    if (field->kind == OTSC_FIELD_TEXT || field->kind == OTSC_FIELD_FIXED) {
        return otsc_refuse(scan, "this field can have no default");
    }
    char word[OTSC_LABEL_MAX + 1];
    otsc_text copy = otsc_text_over(word, sizeof word);
    otsc_text_add(&copy, draft->default_word);
    otsc_scanner as_hex = {.at = word};
    const bool is_listed = !draft->has_range && otsc_take_hex(&as_hex, &field->usual) &&
                           *as_hex.at == '\0' && field->usual <= otsc_field_capacity(field) &&
                           is_valid(field, field->usual);
    draft->has_default = true;
    scan->line = draft->default_line;
    return is_listed || otsc_parse_value(field, draft->default_word, &field->usual) ||
           otsc_refuse(scan, "the default '%s' is not a value of this field", word);
}

// Zero if that is valid, else the least number or the first value in the list.
static bool pick_default(otsc_scanner *scan, otsc_field *field) {
    field->usual = is_valid(field, 0) ? 0 : field->min;
    for (const otsc_choice *choice = field->choices;
         !is_valid(field, field->usual) && choice != NULL && choice->label != NULL; choice++) {
        field->usual = choice->value;
    }
    return is_valid(field, field->usual) || otsc_refuse(scan, "this field has no valid value");
}

bool otsc_finish_field(otsc_scanner *scan, otsc_field_draft *draft) {
    otsc_field *field = &draft->field;
    if (draft->choice_count > 0) {
        draft->choices[draft->choice_count] = (otsc_choice){.label = NULL};
        field->choices =
            otsc_keep(scan, draft->choices, (draft->choice_count + 1) * sizeof(otsc_choice));
    }
    if ((field->kind == OTSC_FIELD_CHOICE || field->kind == OTSC_FIELD_FLAGS) &&
        field->choices == NULL) {
        return otsc_refuse(scan, "the values are missing, such as '00 Off, 01 On' or '0 to 100'");
    }
    if (scan->failed || !check_width(scan, field) || !check_values(scan, field)) {
        return false;
    }
    if (draft->default_word != NULL) {
        return read_default(scan, draft);
    }
    if (draft->has_default) {
        return is_valid(field, field->usual) ||
               otsc_refuse(scan, "the default of these values is not valid here; give another");
    }
    return field->kind == OTSC_FIELD_FIXED ||
           (draft->preferred != NULL && otsc_parse_value(field, draft->preferred, &field->usual)) ||
           pick_default(scan, field);
}

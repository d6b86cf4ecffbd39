// Reads ranges and lists of values into a field.
#include "core/dialect_file/values.h"

enum { UNIT_MAX = 16, SHOWN_MAX = 20000000 };

void otsc_begin_field(otsc_field_draft *draft, const otsc_field *place,
                      const otsc_named_values *known) {
    memset(draft, 0, offsetof(otsc_field_draft, choices));
    draft->field = *place;
    draft->field.kind = OTSC_FIELD_CHOICE;
    draft->known = known;
}

const otsc_named_values *otsc_find_values(const otsc_named_values *known, const char *name) {
    while (known != NULL && !otsc_same_name(known->name, name)) {
        known = known->earlier;
    }
    return known;
}

static bool is_blank(const otsc_field_draft *draft) {
    return draft->field.kind == OTSC_FIELD_CHOICE && draft->choice_count == 0 &&
           draft->field.choices == NULL;
}

static bool append_choice(otsc_scanner *scan, otsc_field_draft *draft, const otsc_choice *choice) {
    if (draft->choice_count == OTSC_CHOICES_MAX) {
        return otsc_refuse(scan, "a field may have %u named values at most", OTSC_CHOICES_MAX);
    }
    const bool may_be_typed =
        choice->role != OTSC_CHOICE_RESERVED && choice->role != OTSC_CHOICE_NO_VALUE;
    for (size_t i = 0; i < draft->choice_count; i++) {
        const otsc_choice *other = &draft->choices[i];
        if (other->value == choice->value) {
            return otsc_refuse(scan, "'%s' and '%s' have the same value", other->label,
                               choice->label);
        }
        if (may_be_typed && otsc_same_name(other->label, choice->label) &&
            (other->label[0] == '-') == (choice->label[0] == '-')) {
            return otsc_refuse(scan, "two values have the name '%s'", choice->label);
        }
    }
    draft->choices[draft->choice_count++] = *choice;
    return true;
}

static bool add_choice(otsc_scanner *scan, otsc_field_draft *draft, const otsc_choice *choice) {
    // A named list is shared until something is added to it.
    for (const otsc_choice *shared = draft->field.choices; shared != NULL && shared->label != NULL;
         shared++) {
        draft->choices[draft->choice_count++] = *shared;
    }
    draft->field.choices = NULL;
    return append_choice(scan, draft, choice);
}

static bool use_named(otsc_scanner *scan, otsc_field_draft *draft, const otsc_named_values *named) {
    if (is_blank(draft)) {
        const otsc_field place = draft->field;
        draft->field = named->field;
        draft->field.key = place.key;
        draft->field.label = place.label;
        draft->field.offset = place.offset;
        draft->field.width = place.width;
        draft->field.mask = place.mask;
        draft->has_default = named->has_default;
        draft->has_range = named->field.max > 0;
        return true;
    }
    if (named->field.kind != OTSC_FIELD_CHOICE) {
        return otsc_refuse(scan, "'%s' is more than a list of values, so it must come first",
                           named->name);
    }
    for (const otsc_choice *choice = named->field.choices; choice->label != NULL; choice++) {
        add_choice(scan, draft, choice);
    }
    return !scan->failed;
}

static size_t hex_length(const char *at) {
    const size_t prefix = at[0] == '0' && otsc_lower(at[1]) == 'x' ? 2 : 0;
    const size_t length = prefix + strspn(at + prefix, "0123456789abcdefABCDEF");
    return length + (length > 0 && otsc_lower(at[length]) == 'h');
}

// Also where the ends are in bare hex, so that "0A to 64" is refused and not taken for a name.
// "01 - Off" and "01 -5" are named values.
static bool looks_like_range(const otsc_scanner *scan) {
    otsc_scanner ahead = *scan;
    ahead.at += *ahead.at == '-';
    const size_t low = hex_length(ahead.at);
    const bool spaced = ahead.at[low] == ' ';
    ahead.at += low + strspn(ahead.at + low, " ");
    const bool dashed = *ahead.at == '-';
    if (low == 0 || !otsc_take_to(&ahead)) {
        return false;
    }
    const size_t high = hex_length(ahead.at);
    const bool whole = high > 0 && !otsc_is_alphanumeric(ahead.at[high]);
    if (dashed && spaced) {
        return ahead.at[-1] == ' ' && whole && otsc_is_digit(*ahead.at);
    }
    return whole || otsc_is_digit(*ahead.at);
}

// "as -5 to 5"
static bool read_shown_range(otsc_scanner *scan, otsc_field *field) {
    int32_t low = 0;
    int32_t high = 0;
    if (!otsc_need_number(scan, -SHOWN_MAX, SHOWN_MAX, &low) ||
        !(otsc_take_to(scan) || otsc_expected(scan, "'to'")) ||
        !otsc_need_number(scan, -SHOWN_MAX, SHOWN_MAX, &high)) {
        return false;
    }
    const int32_t steps = field->max - field->min;
    const int32_t scale = (high - low) / steps;
    if (scale < 1 || scale > UINT8_MAX || scale * steps != high - low) {
        return otsc_refuse(scan, "the range after 'as' must rise by a whole number from 1 to 255 "
                                 "for each step of the range before it");
    }
    const int32_t bias = low - field->min * scale;
    if (bias < INT16_MIN || bias > INT16_MAX) {
        return otsc_refuse(scan,
                           "the range after 'as' lies more than 32767 from the one before it");
    }
    field->scale = (uint8_t)(scale > 1 ? scale : 0);
    field->bias = (int16_t)bias;
    return true;
}

// "1 to 90 as 10 to 900 s"
static bool read_range(otsc_scanner *scan, otsc_field_draft *draft) {
    otsc_field *field = &draft->field;
    int32_t low = 0;
    int32_t high = 0;
    if (draft->has_range || field->kind != OTSC_FIELD_CHOICE) {
        return otsc_refuse(scan, "a field may have one range, and none together with 'any of'");
    }
    if (*scan->at == '-') {
        return otsc_refuse(scan, "give the numbers that are sent, then those that the menu shows, "
                                 "as in: 0 to 100 as -50 to 50");
    }
    if (!otsc_need_number(scan, 0, UINT16_MAX, &low) ||
        !(otsc_take_to(scan) ||
          otsc_expected(scan, "a decimal range, or hex as in 0x0A to 0x64")) ||
        !otsc_need_number(scan, 0, UINT16_MAX, &high)) {
        return false;
    }
    if (low >= high) {
        return otsc_refuse(scan, "the range %u to %u does not rise", (unsigned)low, (unsigned)high);
    }
    field->kind = OTSC_FIELD_NUMBER;
    field->min = (uint16_t)low;
    field->max = (uint16_t)high;
    draft->has_range = true;
    // "5A" and "64h" are hex that has lost its way, and not amperes or hours.
    if (otsc_is_alphanumeric(scan->at[-1]) && *scan->at != '\0' &&
        strchr("abcdefh", otsc_lower(*scan->at)) != NULL && !otsc_is_alphanumeric(scan->at[1])) {
        return otsc_refuse(scan,
                           "a range is decimal: write hex as 0x5A, and a space before a unit");
    }
    if (otsc_take_word(scan, "as") && !read_shown_range(scan, field)) {
        return false;
    }
    if (strchr(scan->at, ' ') != NULL && hex_length(scan->at) == strcspn(scan->at, " ")) {
        return otsc_expected(scan, "a unit or a comma after the range");
    }
    if (*scan->at != '\0') {
        field->unit = otsc_keep_text(scan, scan->at, UNIT_MAX, "a unit");
    }
    return !scan->failed;
}

// "[no-value]", which is then cut off.
static bool read_role(otsc_scanner *scan, otsc_choice *choice) {
    char *start = scan->at;
    char *bracket = strrchr(start, '[');
    if (bracket == NULL || start[strlen(start) - 1] != ']') {
        return true;
    }
    const char *names[OTSC_CHOICE_ROLE_COUNT];
    for (size_t i = 0; i < OTSC_CHOICE_ROLE_COUNT; i++) {
        names[i] = otsc_choice_role_name((otsc_choice_role)i);
    }
    size_t role = 0;
    scan->at = bracket;
    otsc_take_char(scan, '[');
    if (!otsc_need_one_of(scan, names, OTSC_CHOICE_ROLE_COUNT, &role) ||
        !(otsc_take_char(scan, ']') || otsc_expected(scan, "']'")) || !otsc_need_end(scan)) {
        return false;
    }
    choice->role = (otsc_choice_role)role;
    *bracket = '\0';
    scan->at = start;
    return true;
}

// "01 Off 02 On" would otherwise be one value with a long name.
static bool lacks_comma(otsc_scanner *scan, char *label) {
    for (char *at = strstr(label, " 0"); at != NULL; at = strstr(at + 1, " 0")) {
        otsc_scanner ahead = {.at = at + 1};
        uint16_t value = 0;
        if (otsc_take_hex(&ahead, &value) && *ahead.at != '\0' && strchr(":.", *ahead.at) == NULL) {
            return !otsc_refuse(scan, "a comma is missing before '%s'", at + 1);
        }
    }
    return false;
}

// "0D HDMI 1 = hdmi [role]"
static bool read_choice(otsc_scanner *scan, otsc_field_draft *draft) {
    otsc_choice choice = {.label = NULL};
    if (!otsc_take_hex(scan, &choice.value)) {
        return otsc_expected(scan, "two hex digits and a name (0D HDMI), a range (0 to 100), or "
                                   "the name of 'values' further up");
    }
    if (!otsc_take_char(scan, '=') && !otsc_take_char(scan, ':') &&
        strncmp(scan->at, "- ", 2) == 0) {
        otsc_take_char(scan, '-');
    }
    if (lacks_comma(scan, scan->at) || !read_role(scan, &choice)) {
        return false;
    }
    char *equals = strstr(scan->at, " =");
    if (equals != NULL) {
        *equals = '\0';
    }
    const char *label = otsc_take_until(scan, '\0');
    choice.label = otsc_keep_text(scan, label, OTSC_LABEL_MAX, "the name of the value");
    if (equals != NULL) {
        scan->at = equals + 2;
        choice.family = otsc_keep_text(scan, otsc_take_until(scan, '\0'), OTSC_LABEL_MAX, "a name");
    }
    return !scan->failed && add_choice(scan, draft, &choice);
}

// "always 01", "unused", "text": what takes no list. False if it is none of them.
static bool read_kind(otsc_scanner *scan, otsc_field *field) {
    if (otsc_take_word(scan, "always")) {
        uint8_t byte = 0;
        field->kind = OTSC_FIELD_FIXED;
        otsc_need_byte(scan, &byte);
        field->usual = byte;
        return true;
    }
    if (otsc_take_word(scan, "unused")) {
        field->kind = OTSC_FIELD_UNUSED;
        return true;
    }
    for (size_t notation = 0; notation < OTSC_NOTATION_COUNT; notation++) {
        if (otsc_take_word(scan, otsc_notation_name((otsc_notation)notation))) {
            field->kind = OTSC_FIELD_TEXT;
            field->notation = (otsc_notation)notation;
            return true;
        }
    }
    return false;
}

static bool read_item(otsc_scanner *scan, otsc_field_draft *draft) {
    otsc_field *field = &draft->field;
    if (field->kind == OTSC_FIELD_TEXT || otsc_field_is_reserved(field)) {
        return otsc_expected(scan, "no further values for this field");
    }
    if (!otsc_is_digit(*scan->at)) {
        const otsc_named_values *named = otsc_find_values(draft->known, scan->at);
        if (named != NULL) {
            return use_named(scan, draft, named);
        }
        if (is_blank(draft) && read_kind(scan, field)) {
            return !scan->failed && otsc_need_end(scan);
        }
        if (is_blank(draft) && otsc_take_word(scan, "any of")) {
            field->kind = OTSC_FIELD_FLAGS;
            named = otsc_find_values(draft->known, scan->at);
            return *scan->at == '\0' ||
                   (named != NULL ? use_named(scan, draft, named) : read_choice(scan, draft));
        }
    }
    return looks_like_range(scan) ? read_range(scan, draft) : read_choice(scan, draft);
}

bool otsc_read_values(otsc_scanner *scan, otsc_field_draft *draft) {
    while (*scan->at != '\0') {
        char *item = otsc_take_until(scan, ',');
        char *rest = scan->at;
        scan->at = item;
        if (*item != '\0' && !read_item(scan, draft)) {
            return false;
        }
        scan->at = rest;
    }
    return true;
}

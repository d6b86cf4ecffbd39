// Reads typed names, numbers and lists of flags.
#include "core/table/typed_value.h"

#include <string.h>

enum { WORD_MAX = 40, NUMBER_MAX = 1000000 };

// Stricter than otsc_same_name: "-4" must not pass for "4", nor "" for "--".
static bool is_typed_as(const char *label, const char *word) {
    return label != NULL && word[0] != '\0' && (label[0] == '-') == (word[0] == '-') &&
           otsc_same_name(label, word);
}

// A display's only HDMI input is also its HDMI 1.
static bool is_first_of_family(const otsc_choice *choice, const char *word) {
    char name[WORD_MAX];
    otsc_text text = otsc_text_over(name, sizeof name);
    otsc_text_format(&text, "%s 1", choice->label);
    return is_typed_as(choice->family, choice->label) && is_typed_as(name, word);
}

static bool parse_choice(const otsc_field *field, const char *word, uint16_t *value) {
    const otsc_choice *found = NULL;
    for (const otsc_choice *choice = field->choices; choice != NULL && choice->label != NULL;
         choice++) {
        if (is_typed_as(choice->label, word)) {
            found = choice;
            break;
        }
        if (found == NULL &&
            (is_typed_as(choice->family, word) || is_first_of_family(choice, word))) {
            found = choice;
        }
    }
    *value = found != NULL ? found->value : 0;
    return found != NULL;
}

// Returns what follows the digits, or NULL if there are none or too many.
static const char *parse_digits(const char *word, int32_t base, int32_t *number) {
    const char *at = word;
    *number = 0;
    for (int digit = 0; (digit = otsc_hex_digit((unsigned char)*at)) >= 0 && digit < base; at++) {
        *number = *number * base + digit;
        if (*number > NUMBER_MAX) {
            return NULL;
        }
    }
    return at > word ? at : NULL;
}

static bool parse_wire_value(const otsc_field *field, const char *word, uint16_t *value) {
    int32_t number = 0;
    const bool prefixed = word[0] == '0' && otsc_lower(word[1]) == 'x';
    const char *rest = prefixed ? parse_digits(word + 2, 16, &number) : NULL;
    *value = (uint16_t)number;
    return rest != NULL && *rest == '\0' && number <= otsc_field_capacity(field);
}

static bool parse_shown_number(const otsc_field *field, const char *word, uint16_t *value) {
    int32_t number = 0;
    const char *rest = parse_digits(word + (word[0] == '-' || word[0] == '+'), 10, &number);
    if (rest == NULL || (*rest != '\0' && !is_typed_as(field->unit, rest))) {
        return false;
    }
    const int32_t scale = field->scale > 0 ? field->scale : 1;
    const int32_t scaled = (word[0] == '-' ? -number : number) - field->bias;
    if (scaled < 0 && -scaled <= field->negatives) {
        *value = (uint8_t)scaled;
        return otsc_field_choice(field, *value) == NULL;
    }
    *value = (uint16_t)(scaled / scale);
    // A special value is typed by its name: 910 seconds is not "auto".
    return scaled % scale == 0 && scaled / scale >= field->min && scaled / scale <= field->max;
}

// "3x2/5" or "3x2/15". The last part may be left off where it makes no difference.
static bool parse_wall_size(const char *word, uint16_t *value) {
    int32_t columns = 0;
    int32_t rows = 0;
    const char *rest = parse_digits(word, 10, &columns);
    rest = rest != NULL && otsc_lower(*rest) == 'x' ? parse_digits(rest + 1, 10, &rows) : NULL;
    if (rest == NULL || columns == 0 || rows == 0 || rows > OTSC_WALL_LARGE) {
        return false;
    }
    const bool may_be_small = columns <= OTSC_WALL_SMALL && rows <= OTSC_WALL_SMALL;
    if (strcmp(rest, "/5") == 0) {
        *value = (uint16_t)((rows - 1) * OTSC_WALL_SMALL + columns);
        return may_be_small;
    }
    *value = (uint16_t)((rows - 1) * OTSC_WALL_LARGE + columns);
    return columns <= OTSC_WALL_LARGE &&
           (strcmp(rest, "/15") == 0 || (*rest == '\0' && (rows == 1 || !may_be_small)));
}

static bool parse_flags(const otsc_field *field, const char *word, uint16_t *value) {
    *value = 0;
    if (otsc_same_name(word, "none")) {
        return true;
    }
    for (const char *at = word;; at++) {
        char name[WORD_MAX];
        otsc_text text = otsc_text_over(name, sizeof name);
        const size_t length = strcspn(at, "+,");
        otsc_text_append(&text, at, length);
        uint16_t flag = 0;
        if (!parse_choice(field, name, &flag)) {
            return false;
        }
        *value |= flag;
        at += length;
        if (*at == '\0') {
            return true;
        }
    }
}

bool otsc_parse_value(const otsc_field *field, const char *word, uint16_t *value) {
    bool parsed = parse_wire_value(field, word, value) || parse_choice(field, word, value);
    if (!parsed && field->kind == OTSC_FIELD_FLAGS) {
        parsed = parse_flags(field, word, value);
    } else if (!parsed && field->is_wall_size) {
        parsed = parse_wall_size(word, value);
    } else if (!parsed && field->kind != OTSC_FIELD_CHOICE) {
        parsed = parse_shown_number(field, word, value);
    }
    return parsed && otsc_field_check(field, *value) == OTSC_VALUE_OK;
}

// "192.0.2.7". These return the number of bytes, or more than OTSC_DATA_MAX if the word is not one.
static size_t parse_ip_address(const char *word, uint8_t *bytes) {
    for (size_t i = 0; i < OTSC_IP_SIZE; i++, word++) {
        int32_t number = 0;
        word = parse_digits(word, 10, &number);
        if (word == NULL || number > UINT8_MAX || *word != (i + 1 < OTSC_IP_SIZE ? '.' : '\0')) {
            return SIZE_MAX;
        }
        bytes[i] = (uint8_t)number;
    }
    return OTSC_IP_SIZE;
}

static size_t parse_dotless(const char *word, uint8_t *bytes) {
    uint8_t address[OTSC_IP_SIZE];
    if (parse_ip_address(word, address) != OTSC_IP_SIZE) {
        return SIZE_MAX;
    }
    for (size_t i = 0; i < OTSC_DOTLESS_SIZE; i++) {
        static const uint8_t places[] = {100, 10, 1};
        bytes[i] = (uint8_t)('0' + address[i / 3] / places[i % 3] % 10);
    }
    return OTSC_DOTLESS_SIZE;
}

// "01FF", "0x01FF", "01 FF", "00:00:5E:00:53:01"
static size_t parse_hex_bytes(const char *word, uint8_t *bytes) {
    size_t size = 0;
    for (word += word[0] == '0' && otsc_lower(word[1]) == 'x' ? 2 : 0; *word != '\0'; size++) {
        const int high = otsc_hex_digit((unsigned char)word[0]);
        const int low = otsc_hex_digit((unsigned char)word[1]);
        if (high < 0 || low < 0 || size == OTSC_DATA_MAX) {
            return SIZE_MAX;
        }
        bytes[size] = (uint8_t)(high * 16 + low);
        word += 2 + strspn(word + 2, " :-");
    }
    return size;
}

static size_t parse_characters(const char *word, size_t width, uint8_t *bytes) {
    const size_t length = strlen(word);
    memset(bytes, ' ', OTSC_DATA_MAX);
    for (size_t i = 0; i < length; i++) {
        if (i == OTSC_DATA_MAX || !otsc_is_printable((unsigned char)word[i])) {
            return SIZE_MAX;
        }
        bytes[i] = (uint8_t)word[i];
    }
    return length > 0 && length < width ? width : length;
}

bool otsc_parse_text(const otsc_layout *layout, const otsc_field *field, const char *word,
                     otsc_frame *frame) {
    uint8_t bytes[OTSC_DATA_MAX];
    size_t size = 0;
    if (field->notation == OTSC_AS_TEXT) {
        const bool needs_padding = !otsc_layout_allows_size(layout, field->offset + strlen(word));
        size = parse_characters(word, needs_padding ? field->width : 0, bytes);
    } else if (field->notation == OTSC_AS_SECRET) {
        const size_t digits = strspn(word, "0123456789");
        size = word[digits] == '\0' && digits >= field->width ? parse_characters(word, 0, bytes)
                                                              : SIZE_MAX;
    } else if (field->notation == OTSC_AS_DOTLESS) {
        size = parse_dotless(word, bytes);
    } else if (field->notation == OTSC_AS_ADDRESS && strchr(word, '.') != NULL) {
        size = parse_ip_address(word, bytes);
    } else {
        size = parse_hex_bytes(word, bytes);
    }
    if (size > OTSC_DATA_MAX || !otsc_layout_allows_size(layout, field->offset + size)) {
        return false;
    }
    memcpy(frame->data + field->offset, bytes, size);
    frame->size = (uint8_t)(field->offset + size);
    return true;
}

// Finds where hex columns end. A text column can look like hex, so it is known by what it shows.
#include "input/text/columns.h"

#include "core/base/printable.h"
#include "input/text/scan.h"

// Spaces count for nothing: tools put them between groups, and editors trim them.
// Returns what follows the bytes and the closer; NULL if the text does not show them.
static const char *after_shown(const char *text, const uint8_t *bytes, size_t size, char closer) {
    for (size_t i = 0; i < size; i++) {
        text = skip_blanks(text);
        const bool printable = bytes[i] > ' ' && bytes[i] < 0x7F;
        if (bytes[i] == ' ') {
            continue;
        }
        if (printable ? *text != (char)bytes[i]
                      : *text == '\0' || is_letter(*text) || is_digit(*text)) {
            return NULL;
        }
        uint32_t character = 0;
        const size_t length = otsc_utf8_decode((const uint8_t *)text, OTSC_UTF8_MAX, &character);
        text += length > 0 ? length : 1;
    }
    if (closer == '\0') {
        return text;
    }
    return *skip_blanks(text) == closer ? skip_blanks(text) + 1 : NULL;
}

// Whether the rest is the bytes as text; `noted` lets someone's note follow.
static bool is_text_column(const hex_columns *columns, bool noted) {
    static const char brackets[][2] = {{'\0', '\0'}, {'|', '|'}, {'>', '<'}};
    for (size_t i = 0; i < sizeof brackets / sizeof *brackets; i++) {
        const char *after = i == 0 || *columns->rest == brackets[i][0]
                                ? after_shown(columns->rest + (i > 0), columns->bytes,
                                              columns->size, brackets[i][1])
                                : NULL;
        if (after != NULL && (*after == '\0' || (noted && is_blank(*after)))) {
            return true;
        }
    }
    return false;
}

// Returns the number of digits that it took; 0 if no group stands here.
static size_t take_group(const char *at, group_style style, hex_columns *columns) {
    const size_t digits = count_while(at, is_hex);
    const bool is_first = columns->size == 0;
    const bool is_octal = is_first ? style.may_be_octal && (digits == 3 || digits == 6)
                                   : columns->group_digits != columns->group_size * 2;
    const size_t size = digits / (is_octal ? 3 : 2);
    const bool fits =
        is_first || (is_octal ? digits == columns->group_digits : digits <= columns->group_digits);
    if (size == 0 || digits > 16 || !fits || digits % (is_octal ? 3 : 2) != 0 ||
        (at[digits] != '\0' && !is_blank(at[digits])) || columns->size + size > COLUMNS_BYTES_MAX) {
        return 0;
    }
    const uint64_t value = digits_value(at, digits, is_octal ? 8 : 16);
    if (is_octal && value >> (8 * size) != 0) {
        return 0;
    }
    for (size_t i = 0; i < size; i++) {
        columns->bytes[columns->size++] =
            (uint8_t)(value >> (8 * (style.swapped ? i : size - 1 - i)));
    }
    if (is_first) {
        columns->group_size = size;
        columns->group_digits = digits;
    }
    return digits;
}

bool columns_read(const char *text, group_style style, hex_columns *columns) {
    columns->size = 0;
    columns->group_size = 0;
    columns->group_digits = 0;
    columns->verified = false;
    columns->rest = skip_blanks(text);
    // Where the columns end by their spacing alone, for a text column that someone has changed.
    const char *wide_gap = NULL;
    size_t size_at_wide_gap = 0;
    size_t usual_gap = 0;
    size_t gap = 0;
    for (size_t digits; (digits = take_group(columns->rest, style, columns)) > 0;) {
        const char *end = columns->rest + digits;
        columns->rest = skip_blanks(end);
        gap = (size_t)(columns->rest - end) + (*end == '\t' ? 2 : 0);
        if ((gap > 1 || *columns->rest == '|') && is_text_column(columns, false)) {
            columns->verified = true;
            return true;
        }
        usual_gap = usual_gap > 0 ? usual_gap : gap;
        if (gap > usual_gap + 1 && wide_gap == NULL) {
            wide_gap = columns->rest;
            size_at_wide_gap = columns->size;
        }
    }
    if (*columns->rest == '\0') {
        return columns->size > 0;
    }
    if (wide_gap != NULL) {
        columns->rest = wide_gap;
        columns->size = size_at_wide_gap;
    }
    size_t shown = 0;
    for (const char *at = columns->rest; *at != '\0'; at++) {
        shown += !is_blank(*at) && ((uint8_t)*at & 0xC0U) != 0x80;
    }
    const bool apart = wide_gap != NULL || gap > usual_gap || is_one_of(*columns->rest, "|>");
    return columns->size > 0 && apart &&
           (shown <= columns->size + 2 || is_text_column(columns, true));
}

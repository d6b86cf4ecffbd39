// Takes words and numbers from a statement, and keeps what the tables need of them.
#include "core/dialect_file/scan.h"

#include "core/base/printable.h"

#include <stdalign.h>
#include <stdarg.h>

enum { QUOTED_MAX = 64, NUMBER_MAX = 100000000 };

bool otsc_refuse(otsc_scanner *scan, const char *format, ...) {
    if (scan->failed) {
        return false;
    }
    char buffer[sizeof scan->error->cause];
    otsc_text cause = otsc_text_over(buffer, sizeof buffer);
    va_list values;
    va_start(values, format);
    otsc_text_vformat(&cause, format, values);
    va_end(values);
    // The cut may have gone through a character.
    otsc_text whole = otsc_text_over(scan->error->cause, sizeof scan->error->cause);
    otsc_text_printable(&whole, buffer, cause.length);
    scan->error->line = scan->line;
    scan->failed = true;
    return false;
}

bool otsc_expected(otsc_scanner *scan, const char *what) {
    if (*scan->at == '\0') {
        return otsc_refuse(scan, "expected %s, but nothing follows", what);
    }
    char buffer[QUOTED_MAX];
    otsc_text found = otsc_text_over(buffer, sizeof buffer);
    otsc_text_printable(&found, scan->at, strlen(scan->at));
    return otsc_refuse(scan, "expected %s, not '%s'", what, buffer);
}

bool otsc_has_room(otsc_scanner *scan, size_t size) {
    return size + alignof(uint64_t) <= scan->memory.left ||
           otsc_refuse(scan,
                       "the dialect files are too large for the memory that is set aside for them");
}

void *otsc_claim(otsc_scanner *scan, size_t size) {
    if (!otsc_has_room(scan, size)) {
        return NULL;
    }
    void *block = scan->memory.next;
    const size_t taken = (size + alignof(uint64_t) - 1) / alignof(uint64_t) * alignof(uint64_t);
    scan->memory.next += taken;
    scan->memory.left -= taken;
    return block;
}

void *otsc_keep(otsc_scanner *scan, const void *bytes, size_t size) {
    void *block = otsc_claim(scan, size);
    return block != NULL ? memcpy(block, bytes, size) : NULL;
}

const char *otsc_keep_text(otsc_scanner *scan, const char *text, size_t most, const char *what) {
    const size_t length = strlen(text);
    const char *kept = NULL;
    if (length == 0) {
        otsc_refuse(scan, "%s is missing", what);
    } else if (length > most) {
        otsc_refuse(scan, "%s may have %u characters at most: '%s'", what, (unsigned)most, text);
    } else {
        kept = otsc_keep(scan, text, length + 1);
    }
    return kept != NULL ? kept : "";
}

const char *otsc_keep_name(otsc_scanner *scan, const char *text, char joint, const char *what) {
    char buffer[2 * OTSC_LABEL_MAX];
    otsc_text name = otsc_text_over(buffer, sizeof buffer);
    for (const char *at = text; *at != '\0'; at++) {
        if (otsc_is_alphanumeric(*at)) {
            if (name.length > 0 && !otsc_is_alphanumeric(at[-1])) {
                otsc_text_char(&name, joint);
            }
            otsc_text_char(&name, otsc_lower(*at));
        }
    }
    if (name.length == 0 && *text != '\0') {
        otsc_refuse(scan, "%s needs letters from a to z or digits, and '%s' has none", what, text);
    }
    return otsc_keep_text(scan, buffer, OTSC_NAME_MAX, what);
}

static bool advance(otsc_scanner *scan, size_t count) {
    for (scan->at += count; *scan->at == ' ';) {
        scan->at++;
    }
    return true;
}

size_t otsc_word_length(const char *text, const char *word) {
    size_t length = 0;
    while (word[length] != '\0' && otsc_lower(text[length]) == word[length]) {
        length++;
    }
    const bool whole = word[length] == '\0' && !otsc_is_alphanumeric(text[length]) &&
                       text[length] != '-' && text[length] != '_';
    return whole ? length : 0;
}

bool otsc_take_word(otsc_scanner *scan, const char *word) {
    const size_t length = otsc_word_length(scan->at, word);
    return length > 0 && advance(scan, length);
}

bool otsc_take_char(otsc_scanner *scan, char c) { return *scan->at == c && advance(scan, 1); }

static bool has_hex_prefix(const char *at) { return at[0] == '0' && otsc_lower(at[1]) == 'x'; }

bool otsc_take_hex(otsc_scanner *scan, uint16_t *value) {
    const bool prefixed = has_hex_prefix(scan->at);
    const char *digits = scan->at + (prefixed ? 2 : 0);
    size_t count = 0;
    unsigned number = 0;
    for (; count < 4 && otsc_hex_digit((unsigned char)digits[count]) >= 0; count++) {
        number = number * 16 + (unsigned)otsc_hex_digit((unsigned char)digits[count]);
    }
    const char *end = digits + count + (otsc_lower(digits[count]) == 'h');
    // Who writes 8, 9, 10 counts in decimal, and must be told.
    if ((prefixed ? count == 0 : count != 2 && count != 4) || otsc_is_alphanumeric(*end)) {
        return false;
    }
    *value = (uint16_t)number;
    return advance(scan, (size_t)(end - scan->at));
}

bool otsc_take_to(otsc_scanner *scan) {
    return otsc_take_word(scan, "to") || otsc_take_char(scan, '-') || otsc_take_char(scan, '~') ||
           (strncmp(scan->at, "..", 2) == 0 && advance(scan, 2));
}

char *otsc_take_until(otsc_scanner *scan, char stop) {
    advance(scan, 0);
    char *start = scan->at;
    char *end = strchr(start, stop);
    end = end != NULL ? end : start + strlen(start);
    scan->at = end;
    advance(scan, *end != '\0');
    while (end > start && end[-1] == ' ') {
        end--;
    }
    *end = '\0';
    return start;
}

bool otsc_need_number(otsc_scanner *scan, int32_t least, int32_t most, int32_t *number) {
    const char *at = scan->at + (*scan->at == '-' || *scan->at == '+');
    const int base = has_hex_prefix(at) ? 16 : 10;
    const char *digits = at + (base == 16 ? 2 : 0);
    int32_t value = 0;
    int digit = 0;
    for (at = digits; (digit = otsc_hex_digit((unsigned char)*at)) >= 0 && digit < base; at++) {
        value = value < NUMBER_MAX ? value * base + digit : value;
    }
    if (base == 10 && digits[0] == '0' && otsc_hex_digit((unsigned char)digits[1]) >= 0) {
        return otsc_expected(scan, "a decimal number such as 10, or hex such as 0x0A");
    }
    *number = *scan->at == '-' ? -value : value;
    if (at == digits || *number < least || *number > most || (*at == '.' && otsc_is_digit(at[1]))) {
        char buffer[QUOTED_MAX];
        otsc_text what = otsc_text_over(buffer, sizeof buffer);
        otsc_text_add(&what, "a whole number from ");
        otsc_text_number(&what, least);
        otsc_text_add(&what, " to ");
        otsc_text_number(&what, most);
        return otsc_expected(scan, buffer);
    }
    return advance(scan, (size_t)(at - scan->at));
}

bool otsc_need_byte(otsc_scanner *scan, uint8_t *byte) {
    char *start = scan->at;
    uint16_t value = 0;
    if (!otsc_take_hex(scan, &value) || value > UINT8_MAX) {
        scan->at = start;
        return otsc_expected(scan, "a byte as two hex digits, such as 0D");
    }
    *byte = (uint8_t)value;
    return true;
}

bool otsc_need_end(otsc_scanner *scan) {
    return *scan->at == '\0' || otsc_expected(scan, "';' or the end of the line");
}

bool otsc_need_one_of(otsc_scanner *scan, const char *const *names, size_t count, size_t *index) {
    for (*index = 0; *index < count; ++*index) {
        if (names[*index] != NULL && otsc_take_word(scan, names[*index])) {
            return true;
        }
    }
    char buffer[2 * QUOTED_MAX];
    otsc_text what = otsc_text_over(buffer, sizeof buffer);
    for (size_t i = 0; i < count; i++) {
        if (names[i] != NULL) {
            const char *separator = i + 1 < count ? ", " : " or ";
            otsc_text_format(&what, "%s%s", what.length > 0 ? separator : "", names[i]);
        }
    }
    return otsc_expected(scan, buffer);
}

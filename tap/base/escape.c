// Keeps text from outside as text.
#include "base/escape.h"

// What one format writes for a printable ASCII character; NULL for the character itself.
typedef const char *replacement_fn(char c);

static bool is_safe(uint32_t point) {
    const bool reorders = point == 0x061C || point == 0x200E || point == 0x200F ||
                          (point >= 0x2028 && point <= 0x202E) ||
                          (point >= 0x2066 && point <= 0x2069);
    const bool no_character =
        (point >= 0xD800 && point <= 0xDFFF) || (point & 0xFFFE) == 0xFFFE || point > 0x10FFFF;
    return point >= 0xA0 && !reorders && !no_character;
}

// The size of the UTF-8 sequence for a harmless character beyond ASCII; 0 if there is none.
static size_t safe_sequence_size(const uint8_t *bytes) {
    static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8) {
        return 0;
    }
    const size_t size = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    uint32_t point = bytes[0] & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        point = point << 6 | (bytes[i] & 0x3FU);
    }
    return point >= LEAST[size] && is_safe(point) ? size : 0;
}

static bool is_printable_ascii(char c) { return c >= ' ' && c <= '~'; }

static inline void write_escaped(writer *out, const char *text, replacement_fn *replace) {
    for (;;) {
        const char *const start = text;
        while (is_printable_ascii(*text) && replace(*text) == NULL) {
            text++;
        }
        write_chars(out, start, (size_t)(text - start));
        if (*text == '\0') {
            return;
        }
        const size_t size = safe_sequence_size((const uint8_t *)text);
        const char *const replacement = replace(*text);
        if (size > 0) {
            write_chars(out, text, size);
            text += size;
        } else if (replacement != NULL) {
            write_string(out, replacement);
            text++;
        } else {
            write_string(out, replace('\\') != NULL ? replace('\\') : "\\");
            write_char(out, 'x');
            write_spaced_hex(out, (const uint8_t *)text++, 1);
        }
    }
}

static const char *in_terminal(char c) {
    (void)c;
    return NULL;
}

static const char *in_json(char c) {
    if (c == '"') {
        return "\\\"";
    }
    return c == '\\' ? "\\\\" : NULL;
}

static const char *in_csv(char c) { return c == '"' ? "\"\"" : NULL; }

static const char *in_markup(char c) {
    switch (c) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '"':
        return "&quot;";
    case '\'':
        return "&#39;";
    default:
        return NULL;
    }
}

void write_printable(writer *out, const char *text) { write_escaped(out, text, in_terminal); }

void write_json_string(writer *out, const char *text) {
    write_char(out, '"');
    write_escaped(out, text, in_json);
    write_char(out, '"');
}

static bool starts_formula(const char *text) {
    text += strspn(text, " \"");
    return *text != '\0' && strchr("=+-@", *text) != NULL;
}

// In many locales a spreadsheet splits at semicolons, whatever the quotes of the first column say.
static bool hides_formula(const char *text) {
    for (text = strchr(text, ';'); text != NULL; text = strchr(text + 1, ';')) {
        if (starts_formula(text + 1)) {
            return true;
        }
    }
    return false;
}

static const char *in_csv_with_formula(char c) { return c == ';' ? ";'" : in_csv(c); }

void write_csv_cell(writer *out, const char *text) {
    const char *const quote = strpbrk(text, "\",;") != NULL ? "\"" : "";
    write_string(out, quote);
    if (starts_formula(text)) {
        write_char(out, '\'');
    }
    write_escaped(out, text, hides_formula(text) ? in_csv_with_formula : in_csv);
    write_string(out, quote);
}

void write_markup(writer *out, const char *text) { write_escaped(out, text, in_markup); }

// Keeps text from outside as text.
#include "base/escape.h"

#include "core/base/printable.h"

// What one format writes for a printable ASCII character; NULL for the character itself.
typedef const char *replacement_fn(char c);

static inline void write_escaped(writer *out, const char *text, replacement_fn *replace) {
    for (;;) {
        const char *const start = text;
        while (otsc_is_printable((uint8_t)*text) && replace(*text) == NULL) {
            text++;
        }
        write_chars(out, start, (size_t)(text - start));
        if (*text == '\0') {
            return;
        }
        const char *const replacement = replace(*text);
        if (replacement != NULL) {
            write_string(out, replacement);
            text++;
            continue;
        }
        const size_t size = otsc_printable_size((const uint8_t *)text, OTSC_UTF8_MAX);
        if (size > 0) {
            write_chars(out, text, size);
            text += size;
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

static const char *in_json_lines(char c) {
    switch (c) {
    case '\n':
        return "\\n";
    case '\r':
        return "\\r";
    case '\t':
        return "\\t";
    default:
        return in_json(c);
    }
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

void write_json_lines(writer *out, const char *text) {
    write_char(out, '"');
    write_escaped(out, text, in_json_lines);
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

// Steps over the punctuation of source text, without knowing its language.
#include "input/code/literal/syntax.h"

#include "input/text/scan.h"

const char *line_start(const char *text, const char *at) {
    const char *start = at;
    while (start > text && at - start < LINE_REACH && !is_line_end(start[-1])) {
        start--;
    }
    return start;
}

const char *line_end(const char *at) {
    const char *end = at;
    while (end - at < LINE_REACH && !is_line_end(*end)) {
        end++;
    }
    return end;
}

char mark_before(const char *text, const char *at) {
    for (const char *last = at; last > text && at - last < LINE_REACH; last--) {
        if (!is_one_of(last[-1], " \t\r\n")) {
            return last[-1];
        }
    }
    return '\0';
}

// The size of what stands for a blank or a line ending here; or 0.
static size_t space_size(const char *at, bool *broke) {
    switch ((uint8_t)*at) {
    case '\n':
    case '\r':
        *broke = true;
        return 1;
    case ' ':
    case '\t':
    case 0xA0: // a no-break space, from a web page
        return 1;
    case 0xC2:
        return (uint8_t)at[1] == 0xA0 ? 2 : 0;
    case '\\': // code that is kept in a JSON string has its line endings escaped
        *broke |= is_one_of(at[1], "nr");
        return is_one_of(at[1], "nrt") ? 2 : is_one_of(at[1], "\r\n");
    case '_':
        return is_one_of(at[1], "\r\n");
    default:
        return 0;
    }
}

const char *skip_space(const char *at, bool *broke) {
    const char *start = at;
    for (size_t size = 0; at - start < LINE_REACH && (size = space_size(at, broke)) > 0;) {
        at += size;
    }
    return at;
}

// Returns `at` if no comment starts there.
static const char *skip_comment(const char *at) {
    if ((at[0] == '/' && at[1] == '/') || (at[0] == '-' && at[1] == '-') ||
        (at[0] == '#' && at[1] != '$' && !is_digit(at[1]))) {
        return line_end(at);
    }
    if (at[0] == '`' && is_one_of(at[1], "\r\n")) { // PowerShell goes on below
        return at + 1;
    }
    if (is_one_of(at[0], "/(") && at[1] == '*') {
        const char closing = at[0] == '/' ? '/' : ')';
        for (const char *end = at + 2; *end != '\0' && end - at < LINE_REACH; end++) {
            if (end[0] == '*' && end[1] == closing) {
                return end + 2;
            }
        }
    }
    return at;
}

const char *skip_space_and_comments(const char *at, bool *broke) {
    enum { COMMENTS_MAX = 4 };
    at = skip_space(at, broke);
    for (size_t i = 0; i < COMMENTS_MAX && skip_comment(at) != at; i++) {
        at = skip_space(skip_comment(at), broke);
    }
    return at;
}

const char *skip_expression(const char *at) {
    size_t depth = 0;
    for (const char *end = line_end(at); at < end; at++) {
        if (depth == 0 && is_one_of(*at, ",;)]}\"")) {
            break;
        }
        depth += is_one_of(*at, "([{");
        depth -= is_one_of(*at, ")]}");
    }
    return at;
}

// The size of an operator that joins strings or lists; or 0.
static size_t join_size(const char *at) {
    if (strncmp(at, "..", 2) == 0 || strncmp(at, "++", 2) == 0) {
        return 2;
    }
    if (*at == '.') {
        return (is_blank(at[-1]) && is_blank(at[1])) || is_one_of(at[1], "$\"'") ||
               starts_with_word(at + 1, "chr(");
    }
    return *at == '+' || (*at == '&' && is_blank(at[1]));
}

const char *string_inside(const char *at) {
    for (size_t i = 0; i < 2 && is_one_of(*at, "bBrRfFu$@"); i++) {
        at++;
    }
    return is_quote(*at) ? at + 1 : NULL;
}

const char *joined_string(const char *at, bool *through_variable) {
    bool broke = false;
    at = skip_space_and_comments(at, &broke);
    const size_t join = join_size(at);
    at = skip_space_and_comments(at + join, &broke);
    *through_variable = string_inside(at) == NULL;
    if (!*through_variable || join == 0) {
        return string_inside(at);
    }
    for (const char *end = line_end(at); at < end && *at != ';'; at++) {
        const char *inside = string_inside(skip_blanks(at + join_size(at)));
        if (join_size(at) > 0 && inside != NULL) {
            return inside;
        }
    }
    return NULL;
}

static bool adds_more(const char *at) {
    bool broke = false;
    const char *next = skip_space(at, &broke);
    if (broke) {
        return *next == '+' || starts_with_word(next, ".concat");
    }
    return (join_size(next) > 0 && strncmp(next, "...", 3) != 0) || *next == '%' ||
           (next == at && *at == '$') || starts_with_word(next, ".concat") ||
           starts_with_word(next, ".format");
}

literal_ending ending_at(const char *at) {
    const char *next = skip_blanks(at);
    if (is_word_char(*at) && (uint8_t)*at < 0x80) {
        return ENDS_IN_CODE;
    }
    // "A6 01 00 00 00 05 01 44 " ends in a blank, and is waiting for more.
    const char *after = next;
    while (after - next < LINE_REACH && is_one_of(*after, "\"'`)]}")) {
        after++;
    }
    if (adds_more(after) || (after > next && is_one_of(*after, "$\\") && is_quote(after[-1]))) {
        return ENDS_IN_CODE;
    }
    const bool is_closed = after > next || is_line_end(*next) || is_one_of(*next, ",;|") ||
                           skip_comment(next) != next || strncmp(next, "</", 2) == 0 ||
                           (next[0] == '\\' && is_one_of(next[1], "\"nr")) ||
                           (*next == '.' && next[1] != '.');
    return is_closed ? ENDS_CLOSED : ENDS_IN_TEXT;
}

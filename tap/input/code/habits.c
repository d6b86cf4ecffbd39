// Looks for telling words. Each test errs to the side on which we report less.
#include "input/code/habits.h"

#include "input/code/literal/syntax.h"
#include "input/text/scan.h"

static const char *const CHECKSUM_WORDS[] = {"^",   "xor", " ~ ", "checksum", "check_sum", "csum",
                                             "chk", "cks", "crc", "lrc",      "bcc",       NULL};

static bool holds_any(const char *at, const char *end, const char *const *words) {
    while (*words != NULL && !holds_word(at, end, *words)) {
        words++;
    }
    return *words != NULL;
}

static bool line_holds_any(const char *text, const char *at, const char *const *words) {
    return holds_any(line_start(text, at), line_end(at), words);
}

// The bit of the name that ends here.
static size_t name_bit(const char *text, const char *end) {
    uint32_t hash = 0;
    for (const char *at = end; at > text && end - at < LINE_REACH && is_word_char(at[-1]); at--) {
        hash = hash * 31 + (uint8_t)at[-1];
    }
    return hash % PATCHED_NAME_BITS;
}

// "frame[9] = xor", but not "byte frame[9] = {" or "frames['on'] = ...".
static void note_store(code_habits *self, const char *bracket) {
    const char *index_end = skip_expression(bracket + 1);
    const char *sign = skip_blanks(index_end + (*index_end != '\0'));
    const char *equals = sign + (*sign == '^');
    if (bracket == self->text || !is_word_char(bracket[-1]) || *index_end != ']' ||
        index_end == bracket + 1 || is_quote(bracket[1]) || *equals != '=' || equals[1] == '=') {
        return;
    }
    bool broke = false;
    const char *value = skip_space(equals + 1, &broke);
    if (is_one_of(*value, "{[") || string_inside(value) != NULL) {
        return;
    }
    const size_t bit = name_bit(self->text, bracket);
    self->patched_names[bit / 8] |= (uint8_t)(1U << bit % 8);
    self->stores_checksum |= holds_any(sign, line_end(sign), CHECKSUM_WORDS) ||
                             holds_word(bracket, index_end, "-") || starts_with_word(value, "cs") ||
                             starts_with_word(value, "sum");
}

void habits_read(code_habits *self, comment_cursor comments) {
    static const char *const display_words[] = {"monitor",  "display", "screen", "signage",
                                                "category", "sicp",    NULL};
    *self = (code_habits){.text = comments.text};
    for (bool goes_on = true; goes_on;) {
        const char *at = comments.end;
        goes_on = comments_next(&comments);
        self->computes_checksum =
            self->computes_checksum || holds_any(at, comments.start, CHECKSUM_WORDS);
        self->speaks_of_displays =
            self->speaks_of_displays || holds_any(at, comments.end, display_words);
        for (; (at = memchr(at, '[', (size_t)(comments.start - at))) != NULL; at++) {
            note_store(self, at);
        }
    }
}

bool is_patched_later(const code_habits *self, const char *start) {
    const char *line = line_start(self->text, start);
    const char *at = start;
    while (at > self->text && start - at < LINE_REACH && *at != '=' && *at != ';' &&
           (at > line || !is_word_char(at[-1]))) {
        at--;
    }
    if (*at != '=') {
        return false;
    }
    // The name may have a size or a type after it: "frame[10] =", "frame: bytes =".
    for (line = line_start(self->text, at); at > line; at--) {
        const size_t bit = name_bit(self->text, at);
        if (is_word_char(at[-1]) && !is_word_char(*at) &&
            (self->patched_names[bit / 8] >> bit % 8 & 1U) != 0) {
            return true;
        }
    }
    return false;
}

// Whether the words before a literal only make bytes of it, and call nothing of the driver's own.
static bool only_converts(const char *at, const char *end) {
    for (size_t length = 0; at<end; at += length> 0 ? length : 1) {
        length = count_while(at, is_word_char);
        if (length > 0 &&
            !is_among(at, length, "b bytes bytearray fromhex buffer from new byte ")) {
            return false;
        }
    }
    return true;
}

bool is_sent_as_written(const char *text, const char *start) {
    static const char *const printers[] = {"printf ", "echo ", NULL};
    static const char *const ports[] = {"/dev/", " nc ", "|nc ", "netcat", "socat", NULL};
    static const char *const calls[] = {".write(", ".write:", ".sendall("};
    const char *line = line_start(text, start);
    for (const char *at = line; at < start; at++) {
        for (size_t i = 0; *at == '.' && i < sizeof calls / sizeof *calls; i++) {
            if (starts_with_word(at, calls[i]) && only_converts(at + strlen(calls[i]), start)) {
                return true;
            }
        }
    }
    const char *end = line_end(start);
    return holds_any(line, start, printers) && holds_any(start, end, ports) &&
           !holds_word(start, end, "$(") && !holds_word(start, end, ";");
}

bool is_used_as_header(const char *text, const char *start) {
    static const char *const before[] = {"header", "hdr", "[0]", "insert(0", "packet(", NULL};
    static const char *const after[] = {"header", NULL};
    enum { NEAR = 32 };
    const char *line = line_start(text, start);
    const char *value = start - (start > line && is_quote(start[-1]));
    const char *end = line_end(start);
    return (value < start || !is_letter(*start)) &&
           is_one_of(mark_before(text, value - (value > line && value[-1] == 'b')), "=:(,[{") &&
           (holds_any(start - line > NEAR ? start - NEAR : line, start, before) ||
            (end - start < NEAR && holds_any(start, end, after)));
}

bool is_marked_to_ignore(const char *text, const char *start) {
    static const char *const words[] = {"otscope-ignore", NULL};
    return line_holds_any(text, start, words);
}

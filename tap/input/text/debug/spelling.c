// Reads a list of numbers or a string as far as it keeps one form, and says how it ends.
#include "input/text/debug/spelling.h"

#include "core/base/printable.h"
#include "input/text/scan.h"
#include "input/text/signs.h"

enum { CLOSERS_TRIED_MAX = 16, GROUP_MAX = 4 };

static bool is_quote(char c) { return c == '\'' || c == '"' || c == '`'; }

static bool is_at_marker(const spelling *how, const char *at) {
    return *how->marker != '\0' && starts_with_word(at, how->marker);
}

// Returns what follows the punctuation and blanks, or NULL if they cannot separate numbers.
static const char *scan_separator(const spelling *how, const char *at, char *separator) {
    const char *start = at;
    size_t marks = 0;
    size_t blanks = 0;
    for (; (*at == ' ' || is_one_of(*at, ",;:-._|/'\"[]{}()<>\\\t")) && !is_at_marker(how, at);
         at++) {
        if (*at == '-' && how->kind == SPELLED_DECIMAL && at > start && is_digit(at[1])) {
            break;
        }
        const size_t index = *at == '"' ? count_while(at + 1, is_digit) : 0;
        if (index > 0 && strncmp(at + 1 + index, "\":", 2) == 0) { // {"0":166,"1":1}, a Uint8Array
            at += index + 2;
            continue;
        }
        if (*at != ' ' && marks == SEPARATOR_MAX) {
            return NULL;
        }
        separator[marks] = *at;
        marks += *at != ' ';
        blanks += *at == ' ';
    }
    separator[marks] = blanks > 0 ? ' ' : '\0';
    separator[marks + 1] = '\0';
    const bool is_balanced =
        (strpbrk(separator, "([{<") == NULL) == (strpbrk(separator, ")]}>") == NULL);
    return at > start && is_balanced && blanks <= (how->kind == SPELLED_PAIRS ? 2U : 4U) ? at
                                                                                         : NULL;
}

const char *spelling_after_separator(const spelling *how, const char *at) {
    char separator[sizeof how->separator];
    at = scan_separator(how, at, separator);
    return at != NULL && strcmp(separator, how->separator) == 0 ? at : NULL;
}

uint64_t spelling_figure(const char *at) {
    const size_t digits = count_while(at, is_digit);
    return digits > 0 && digits < 6 && !is_word_char(at[digits]) ? digits_value(at, digits, 10)
                                                                 : UINT64_MAX;
}

static bool is_before_unit(const char *figure) {
    const char *word = skip_blanks(figure + count_while(figure, is_digit));
    return is_digit(*figure) &&
           is_among(word, count_while(word, is_word_char), "bytes byte octets chars ms more ");
}

// Within "ffffffa60100", only the frame shows that the three FF are a sign and not bytes.
static void drop_sign_extensions(spelled_bytes *out) {
    uint8_t kept[OTSC_FRAME_MAX];
    size_t size = 0;
    size_t at = 0;
    while (at < out->size && size < sizeof kept) {
        const uint8_t *next = out->bytes + at;
        at += out->size - at > 3 && memcmp(next, "\xFF\xFF\xFF", 3) == 0 && next[3] > INT8_MAX ? 3
                                                                                               : 0;
        kept[size++] = out->bytes[at++];
    }
    if (at == out->size && size < at && starts_like_frame(kept, size) &&
        !ends_with_frame(out->bytes, out->size) &&
        (out->bytes[0] == UINT8_MAX || ends_with_frame(kept, size))) {
        memcpy(out->bytes, kept, size);
        out->size = size;
    }
}

// Adds the bytes of one number. Returns its end; NULL if there is none of this spelling.
static const char *take_number(const spelling *how, const char *at, spelled_bytes *out) {
    if (*how->marker != '\0' && !is_at_marker(how, at)) {
        return NULL;
    }
    const bool is_decimal = how->kind == SPELLED_DECIMAL;
    const bool negative = is_decimal && *at == '-';
    at += strlen(how->marker) + negative;
    at += is_decimal || how->group > 1 ? 0 : sign_extension_length(at);
    const size_t digits = count_while(at, is_decimal ? is_digit : is_hex);
    const char *end = at + digits + (!is_decimal && is_one_of(at[digits], "hH"));
    const size_t width = how->kind == SPELLED_PAIRS ? 2 : digits;
    const bool is_fraction = is_one_of(*end, ".:/") && is_digit(end[1]) &&
                             (out->size > 0 || how->separator[0] != '\0') &&
                             *end != how->separator[0];
    const bool is_padded = how->kind == SPELLED_SHORT_HEX && digits == 2 && *at == '0';
    if (digits == 0 || is_padded || digits % width != 0 || width > (is_decimal ? 3U : 2U) ||
        is_fraction || is_letter(*end) || is_digit(*end)) {
        return NULL;
    }
    for (size_t i = 0; i < digits; i += width) {
        const uint64_t value = digits_value(at + i, width, is_decimal ? 10 : 16);
        if (value > (negative ? 128U : UINT8_MAX)) {
            return NULL;
        }
        out->bytes[out->size++] = (uint8_t)(negative ? 0 - value : value);
    }
    return end;
}

static bool is_hex_pair(const char *at) {
    return is_hex(at[0]) && is_hex(at[1]) && !is_word_char(at[2]) && !is_before_unit(at);
}

// Not a verdict in capitals, nor the next key.
static bool is_prose(const char *word) {
    const size_t length = count_while(word, is_word_char);
    const bool is_capitals = length > 1 && word[1] >= 'A' && word[1] <= 'Z';
    return length > 0 && !is_digit(*word) && !is_capitals && word[length] != '=';
}

// One number may be prose.
static bool are_bytes(const char *at) {
    return is_hex_pair(at) && (spelling_figure(at) == UINT64_MAX || is_hex_pair(next_word(at + 2)));
}

// "0O", "XX" or "0BBh" among the bytes, and not "OK", a count or "12ms" after them.
static bool is_slip(const spelled_bytes *read, const char *word) {
    const size_t length = count_while(word, is_word_char);
    if (length <= 2) {
        return length > 0 && spelling_figure(word) != read->size &&
               !is_among(word, length, "ok to on ");
    }
    const bool has_unit = word[length - 1] == 's' || (word[length - 1] == 'B' && length == 3);
    return is_digit(*word) && spelling_figure(word) == UINT64_MAX && !has_unit &&
           count_while(word, is_hex) >= 2 && !is_one_of(word[length], ".:");
}

// For a list whose separator is followed by something that is none of its numbers.
static bytes_ending ending_at_item(const spelled_bytes *read, const char *word) {
    const spelling *how = &read->spelled;
    if (is_before_unit(word) || (how->figure_after && spelling_figure(word) != UINT64_MAX)) {
        return ENDS_CLEANLY;
    }
    const size_t length = count_while(word, is_word_char);
    const char *next = next_word(word + length);
    const bool is_checksum = is_among(word, length, "crc checksum chk sum xor bcc ") &&
                             is_hex_pair(next) && !is_hex_pair(next_word(next + 2));
    if (is_slip(read, word) || is_at_marker(how, word) || (are_bytes(next) && !is_checksum) ||
        (how->separator[0] == ',' && (*word == '\0' || is_digit(*word)))) {
        return ENDS_IN_DOUBT;
    }
    return is_prose(word) ? ENDS_AT_WORD : ENDS_CLEANLY;
}

static bytes_ending ending_of_list(const spelled_bytes *read) {
    const spelling *how = &read->spelled;
    const char *word = next_word(read->end);
    const char *dots = read->end + (*read->end == ' ');
    const size_t blanks = strspn(read->end, " ");
    const bool is_symbol = *word == '\xE2'; // such as a box or a tick
    if (ends_with_frame(read->bytes, read->size) || is_symbol || blanks > 2 ||
        (blanks == 2 && count_while(word, is_word_char) > 2)) {
        return ENDS_CLEANLY;
    }
    if (strncmp(dots, "...", 3) == 0 && dots[3] != '.') {
        return is_hex_pair(word) ? ENDS_IN_DOUBT : ENDS_CUT;
    }
    const char *item = spelling_after_separator(how, read->end);
    if (item != NULL && (item == word || how->separator[0] == ',')) {
        return ending_at_item(read, word);
    }
    const size_t digits = count_while(word, is_hex);
    const bool is_group = word == read->end + 1 && digits > 2 && !is_word_char(word[digits]) &&
                          digits > count_while(word, is_digit) &&
                          digits > count_while(word, is_letter);
    if (how->packed ? is_group : read->size > 1 && are_bytes(word)) {
        return ENDS_IN_DOUBT;
    }
    return skip_blanks(read->end) == word && is_prose(word) ? ENDS_AT_WORD : ENDS_CLEANLY;
}

// The last number may be a count or a time that only looks like a byte.
static bool is_remark(const spelled_bytes *read, const char *last) {
    const char *next = spelling_after_separator(&read->spelled, read->end);
    if (spelling_figure(last) == UINT64_MAX) {
        return false;
    }
    if (read->spelled.figure_after) {
        return (next == NULL || !is_digit(*next)) && !ends_with_frame(read->bytes, read->size);
    }
    return is_before_unit(last) && !ends_with_frame(read->bytes, read->size);
}

// Passes the column in which a dump shows its bytes again, as text.
static const char *after_text_column(const spelled_bytes *read) {
    const char *text = skip_blanks(read->end);
    text += *text == '|';
    for (size_t i = 0; i < read->size; i++) {
        if (text[i] == '\0' || (otsc_is_printable(read->bytes[i]) &&
                                text[i] != (char)read->bytes[i] && text[i] != '.')) {
            return read->end;
        }
    }
    return strncmp(read->end, "  ", 2) == 0 ? text + read->size : read->end;
}

// Adds the next number, and learns the separator from it. Returns where it starts; else NULL.
static const char *take_next_number(spelled_bytes *out, size_t group) {
    spelling tried = out->spelled;
    const bool is_second = tried.separator[0] == '\0';
    const char *at = is_second ? scan_separator(&tried, out->end, tried.separator)
                               : spelling_after_separator(&tried, out->end);
    const size_t size = out->size;
    const char *end = at != NULL ? take_number(&tried, at, out) : NULL;
    // Only the last group may be shorter, and no group is long enough to be a frame.
    if (end == NULL || group > GROUP_MAX || size % group != 0 || out->size - size > group ||
        (is_second && out->size != 2 * group)) {
        out->size = size;
        out->spelled.packed = group > 1 && is_second;
        return NULL;
    }
    tried.group = group;
    out->spelled = tried;
    out->end = end;
    return at;
}

static bool read_list(const char *at, spelled_bytes *out) {
    out->end = take_number(&out->spelled, at, out);
    const size_t group = out->spelled.group > 0 ? out->spelled.group : out->size;
    if (out->end == NULL || out->size > group) {
        return false;
    }
    const char *end_before = at;
    size_t size_before = 0;
    while (!out->spelled.packed) {
        const char *end = out->end;
        const size_t size = out->size;
        const char *next = take_next_number(out, group);
        if (next == NULL) {
            break;
        }
        at = next;
        end_before = end;
        size_before = size;
    }
    if ((size_before > 0 || is_before_unit(at)) && is_remark(out, at)) {
        out->size = size_before;
        out->end = end_before;
    }
    if (out->spelled.packed) {
        drop_sign_extensions(out);
    }
    out->ending = ending_of_list(out);
    out->end = after_text_column(out);
    return out->size > 0;
}

// Adds one escape or character. Returns what follows.
static const char *take_character(const char *at, const char *end, spelled_bytes *out) {
    uint64_t value = 0;
    size_t length = escape_read(at, end, out->spelled.escapes, &value);
    length = value <= UINT8_MAX ? length : 0; // a log may leave its backslashes as they are
    out->has_escape |= length > 0;
    if (length == 0) {
        uint32_t character = 0;
        length = otsc_utf8_decode((const uint8_t *)at, (size_t)(end - at), &character);
        value = length > 0 ? character : (uint8_t)*at;
        length += length == 0;
        out->has_literal = true;
        out->has_letter |= value > 0x7F;
        value = value > UINT8_MAX ? '?' : value;
    }
    out->bytes[out->size++] = (uint8_t)value;
    return at + length;
}

// Where nothing says what ends a string, the first character after a good frame does.
static bool may_close(const spelled_bytes *read, const char *at) {
    const char closer = read->spelled.closer;
    if (closer != '\0' || *at == '\0') {
        return *at == closer || (*at == '\0' && read->spelled.opener == '\0');
    }
    return is_one_of(*at, " \t\",;") ||
           (is_one_of(*at, ".)]") && ends_with_frame(read->bytes, read->size));
}

// A closer may also be a byte, where the log does not escape it. So a good frame may run past one.
static bool read_string(const char *at, spelled_bytes *out) {
    const char *end = at + strlen(at);
    const bool last_closes = is_one_of(out->spelled.closer, "]>)}");
    spelled_bytes best = {0};
    for (size_t tried = 0; at != NULL && tried < CLOSERS_TRIED_MAX;) {
        if (may_close(out, at)) {
            // Editors trim a blank that was the checksum.
            out->bytes[out->size] = ' ';
            out->size += at == end && ends_with_frame(out->bytes, out->size + 1);
            const bool is_whole = ends_with_frame(out->bytes, out->size);
            out->end = at;
            best = tried++ == 0 || is_whole || last_closes ? *out : best;
            const bool may_go_on =
                last_closes || (out->size > 0 && otsc_is_open_frame(out->bytes, out->size));
            tried = is_whole || !may_go_on ? CLOSERS_TRIED_MAX : tried;
        }
        at = at < end ? take_character(at, end, out) : NULL;
    }
    if (best.end == NULL) {
        return false;
    }
    *out = best;
    if (out->spelled.closer == '\0' && ends_with_frame(out->bytes, out->size)) {
        out->spelled.closer = (char)(*out->end != '\0' ? *out->end : '\n');
    }
    const bool is_cut = is_quote(*out->end) && strncmp(out->end + 1, "...", 3) == 0;
    out->ending = is_cut ? ENDS_CUT : ENDS_CLEANLY;
    return out->size > 0;
}

bool spelling_read(const spelling *how, const char *line, const char *at, spelled_bytes *out) {
    *out = (spelled_bytes){.spelled = *how, .start = at, .bytes = out->bytes};
    if (how->kind != SPELLED_AS_STRING) {
        return read_list(at, out);
    }
    const bool opens = how->opener != '\0' ? at > line && at[-1] == how->opener : !is_blank(*at);
    return opens && read_string(at, out);
}

static size_t list_spellings(const char *at, spelling *out) {
    static const spelling marked[] = {{.marker = "0x"}, {.marker = "$"}, {.marker = "\\x"},
                                      {.marker = "&h"}, {.marker = "#"}, {.marker = "x"}};
    spelling list = {0};
    for (size_t i = 0; i < sizeof marked / sizeof *marked; i++) {
        list = is_at_marker(&marked[i], at) ? marked[i] : list;
    }
    size_t count = 0;
    if (is_hex(at[strlen(list.marker)])) {
        out[0] = out[1] = list;
        out[count++].kind = SPELLED_PAIRS;
        out[count++].kind = SPELLED_SHORT_HEX;
    }
    if (*list.marker == '\0' && is_digit(at[*at == '-'])) {
        out[count++] = (spelling){.kind = SPELLED_DECIMAL};
    }
    return count;
}

// Within JSON, a string's backslashes are doubled. Elsewhere two of them are one that was sent.
static bool is_in_json(const char *line, const char *at) {
    const char *key_end = strstr(line, "\":");
    return key_end != NULL && key_end < at;
}

static bool starts_in_style(const char *line, const char *at, escape_style style) {
    const size_t head = otsc_header_kind((uint8_t)*at) != OTSC_NO_DIRECTION || (uint8_t)*at >= 0x80;
    const char *second = at + head + ((uint8_t)*at >= 0xC0 && at[1] != '\0');
    uint64_t value = 0;
    if (*second != escape_mark(style) ||
        escape_read(second, second + length_up_to(second, 8), style, &value) == 0) {
        return false;
    }
    const bool is_doubled = second[0] == '\\' && second[1] == '\\' && is_in_json(line, at);
    return value <= UINT8_MAX && is_doubled == (style == ESCAPES_C_TWICE);
}

// Unless its quote says that it is bytes, a string has an escape first or after its header, or is
// a header alone.
size_t spellings_at(const char *line, const char *at, spelling out[SPELLINGS_MAX]) {
    static const char openers[] = "'\"`[<({";
    static const char closers[] = "'\"`]>)}";
    const char *opener = at > line ? strchr(openers, at[-1]) : NULL;
    spelling string = {.kind = SPELLED_AS_STRING};
    if (opener != NULL) {
        string.opener = *opener;
        string.closer = closers[opener - openers];
    }
    const size_t lists = list_spellings(at, out);
    size_t count = lists;
    for (string.escapes = 0; string.escapes < ESCAPE_STYLES; string.escapes++) {
        out[count] = string;
        count += starts_in_style(line, at, string.escapes);
    }
    const bool is_bytes = is_quote(string.opener) && at - line >= 3 &&
                          ((at[-2] == 'b' && !is_word_char(at[-3])) ||
                           (at - line > 3 && (is_digit(at[-4]) || at[-4] == '>') &&
                            strncmp(at - 3, ", \"", 3) == 0 && !is_in_json(line, at)));
    const bool is_header = otsc_header_kind((uint8_t)*at) != OTSC_NO_DIRECTION && at > line &&
                           !is_word_char(at[-1]) && at[1] == string.closer;
    if (count == lists && (is_bytes || is_header)) {
        string.escapes = ESCAPES_C;
        out[count++] = string;
    }
    return count;
}

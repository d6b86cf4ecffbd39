// Matches a line against a pattern of formats.h, in one pass and without going back.
#include "input/text/formats.h"

#include "input/text/scan.h"

static bool is_name_char(char c) { return is_word_char(c) || is_one_of(c, "/.-"); }

// Each returns the text after what it matched, or NULL.

static const char *match_time(const char *at, bool to_microsecond, line_captures *captures) {
    if (captures->scanned.text != at) {
        captures->scanned = (captured_text){at, written_time_scan(at, &captures->scanned_time)};
    }
    const size_t length = captures->scanned.length;
    const written_time *time = &captures->scanned_time;
    captures->time = *time;
    const bool fits = !to_microsecond || (time->year_first && time->fraction_digits == 6);
    return length > 0 && time->has_time && fits ? at + length : NULL;
}

static const char *match_channel(const char *at, captured_text *channel) {
    *channel = (captured_text){at, count_while(at, is_name_char)};
    const size_t marker = strncmp(at, "0x", 2) == 0 ? 2 : 0;
    const bool may_be_bytes =
        strspn(at + marker, "0123456789abcdefABCDEF.-") + marker >= channel->length;
    return may_be_bytes ? NULL : at + channel->length;
}

static const char *match_digits(const char *at, int64_t *value) {
    enum { DIGITS_MAX = 16 };
    const size_t count = count_while(at, is_digit);
    if (count == 0 || count > DIGITS_MAX) {
        return NULL;
    }
    *value = (int64_t)digits_value(at, count, 10);
    return at + count;
}

// A colon counts only before a space, since addresses and times hold colons too.
static const char *match_up_to(const char *at, char next) {
    return next == ':' ? strstr(at, ": ") : strchr(at, next);
}

static const char *match_field(const char *field, const char *at, line_captures *captures) {
    int64_t unused = 0;
    switch (*field) {
    case 'T':
    case 'U':
        return match_time(at, *field == 'U', captures);
    case 'D':
        captures->lane = *at == '<';
        return is_one_of(*at, "<>") ? at + 1 : NULL;
    case '0':
    case '1':
        captures->lane = *field - '0';
        return at;
    case 'C':
        return match_channel(at, &captures->channel);
    case 'S':
        captures->channel = (captured_text){at, strcspn(at, ":")};
        return at;
    case 'N':
    case 'L':
        return match_digits(at, *field == 'L' ? &captures->count : &unused);
    case 'X':
        captures->byte = at;
        return is_hex(at[0]) && is_hex(at[1]) ? at + 2 : NULL;
    case '?':
        return *at != '\0' ? at + 1 : NULL;
    case '*':
        return match_up_to(at, field[1]);
    default:
        *(*field == 'B' ? &captures->bytes : &captures->rest) = at;
        return at + strlen(at);
    }
}

bool pattern_match(const char *pattern, const char *line, line_captures *captures) {
    *captures = (line_captures){.lane = -1,
                                .count = -1,
                                .scanned = captures->scanned,
                                .scanned_time = captures->scanned_time};
    const char *at = skip_blanks(line);
    for (; *pattern != '\0' && at != NULL; pattern++) {
        if (*pattern == '%') {
            at = match_field(++pattern, at, captures);
        } else if (*pattern == ' ') {
            at = is_blank(*at) ? skip_blanks(at) : NULL;
        } else {
            at = *at == *pattern ? at + 1 : NULL;
        }
    }
    return at != NULL && *at == '\0';
}

// Looks once at each word for any sign of bytes. A false sign only costs time.
#include "input/text/debug/prose.h"

#include "core/frame/frame.h"
#include "input/text/clock.h"
#include "input/text/scan.h"
#include "input/text/sides.h"

enum { WORDS_MIN = 3, LIST_MIN = 3, PACKED_MIN = 8 };

typedef struct {
    prose_filter *filter;
    const char *line;
    const char *at;
    uint64_t number;
    const char *word; // the last
    uint32_t slot;    // of that word
    size_t words;
    size_t listed; // numbers since then that could be bytes
    bool has_time;
} glance;

static bool is_alphanumeric(char c) { return is_letter(c) || is_digit(c); }

static char before(const glance *self, const char *at) {
    return (char)(at > self->line ? at[-1] : ' ');
}

static bool is_header(uint64_t value) {
    return value <= UINT8_MAX && otsc_header_kind((uint8_t)value) != OTSC_NO_DIRECTION;
}

static bool is_before_word(const char *at) {
    return *at == ' ' && count_while(at + 1, is_letter) > 3 && count_while(at + 1, is_hex) < 2;
}

// Passes a time, "20.5" or "192.0.2.7".
static bool pass_figure(glance *self) {
    written_time time;
    const char *at = self->at;
    const size_t length = self->has_time ? 0 : written_time_scan(at, &time);
    if (length > 0 && !(at[length] == ':' && is_hex(at[length + 1]))) {
        self->has_time = time.has_time;
        self->at += length;
        return true;
    }
    size_t groups = 1;
    for (at += count_while(at, is_digit); *at == '.' && is_digit(at[1]); groups++) {
        at += 1 + count_while(at + 1, is_digit);
    }
    const bool is_figure = (groups == 2 || groups == 4) && *self->at != '0' && !is_letter(*at);
    self->at = is_figure ? at : self->at;
    return is_figure;
}

// Each of these passes something, and returns whether it is a sign of bytes.

static bool pass_number(glance *self, size_t length) {
    const char *at = self->at;
    const bool is_decimal = count_while(at, is_digit) == length;
    self->at += length;
    if (!is_decimal && length > 1) {
        return true;
    }
    // "sensor_21" and "21 seconds" are no header, and no list ends so.
    if (self->listed == 0 && length <= 3 &&
        (before(self, at) == '_' || (before(self, at) == ' ' && is_before_word(self->at)))) {
        return false;
    }
    if (length >= PACKED_MIN) { // but for a time since 1970
        return *at != '1' || (length != 10 && length != 13);
    }
    const bool is_marked = is_one_of(before(self, at), "$%#") ||
                           (before(self, at) == '(' && is_letter(before(self, at - 1)));
    if (is_marked || (length % 2 == 0 && is_header(digits_value(at, 2, 16)))) {
        return true;
    }
    if (length > 3) {
        return *at == '0';
    }
    const uint64_t value = digits_value(at, length, 10);
    const bool is_last = *next_word(self->at) == '\0' && self->word != NULL;
    return ++self->listed >= LIST_MIN ||
           is_header(before(self, at) == '-' ? (uint8_t)(0 - value) : value) ||
           (is_last &&
            (*at == '0' ||
             side_of_word(self->word, count_while(self->word, is_letter)).strength >= WORD_NOUN));
}

static bool pass_word(glance *self, size_t length) {
    const char *at = self->at;
    uint32_t hash = 0;
    for (size_t i = 0; i < length && is_letter(at[i]); i++) {
        hash = hash * 31 + (uint8_t)at[i];
    }
    self->at += length;
    self->word = at;
    self->slot = hash % PROSE_SLOTS;
    self->words++;
    self->listed = 0;
    return self->filter->leads_until[self->slot] >= self->number && !is_before_word(self->at);
}

static bool pass_mark(glance *self) {
    const char *at = self->at++;
    return *at == '\\' || (*at == '*' && (at[1] == '/' || before(self, at) == '/')) ||
           (is_header((uint8_t)*at) && !is_alphanumeric(before(self, at))) ||
           ((*at == '\'' || *at == '"') &&
            (before(self, at) == 'b' ||
             (at[1] != '\0' && at[1] != ':' && at[1] != ',' && at[2] == *at)));
}

static bool pass_next(glance *self) {
    const char *at = self->at;
    if (!is_alphanumeric(*at)) {
        return pass_mark(self);
    }
    if (is_digit(*at) && pass_figure(self)) {
        return false;
    }
    const size_t length = count_while(at, is_alphanumeric);
    const size_t digits = count_while(at, is_hex);
    if (digits == length &&
        (length <= 2 || length % 2 == 0 || count_while(at, is_letter) < length)) {
        return pass_number(self, length);
    }
    // 0xA6, xA6, A6h and 166u8, or a slip of the finger among digits.
    if (is_digit(*at) ? at[1] == 'x' || at[1] == 'X' || !is_among(at + length - 1, 1, "s ")
                      : (digits >= 2 && (is_digit(at[1]) || length == 3)) ||
                            (*at == 'x' && is_hex(at[1]) && is_hex(at[2]))) {
        self->at += length;
        return true;
    }
    return pass_word(self, length);
}

prose_kind prose_kind_of(prose_filter *self, const char *line, uint64_t number) {
    glance look = {.filter = self, .line = line, .at = line, .number = number};
    while (*look.at != '\0') {
        if (pass_next(&look)) {
            return PROSE_NONE;
        }
    }
    if (look.words < WORDS_MIN) {
        return PROSE_NONE;
    }
    return look.has_time ? PROSE_TIMED : PROSE_UNTIMED;
}

void prose_learn(prose_filter *self, const char *line, uint64_t number, uint64_t until) {
    glance look = {.filter = self, .line = line, .at = line, .number = number};
    while (*look.at != '\0') {
        if (pass_next(&look) && self->leads_until[look.slot] < until) {
            self->leads_until[look.slot] = until;
        }
    }
}

// Tells the times, addresses, numbers and words of a log line apart.
#include "input/text/debug/label.h"

#include "core/frame/frame.h"
#include "input/text/scan.h"

enum { WORK_MAX = 1024 * 1024 };

// What the hashes take in place of a text.
enum { AS_FIGURE = 1, AS_SIDE, AS_LEVEL, AS_BYTES };

static uint64_t mixed(uint64_t hash, unsigned value) {
    return (hash ^ value) * UINT64_C(0x100000001B3);
}

uint64_t hash_of_bytes(const void *bytes, size_t size) {
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (size_t i = 0; i < size; i++) {
        hash = mixed(hash, ((const uint8_t *)bytes)[i]);
    }
    return hash;
}

static void mix(label *self, unsigned value) {
    self->key = mixed(self->key, value);
    self->shape = mixed(self->shape, value);
}

static bool is_alphanumeric(char c) { return is_letter(c) || is_digit(c); }
static bool is_not_ascii(char c) { return (uint8_t)c >= 0x80; }
static bool is_host_char(char c) { return is_alphanumeric(c) || c == '.' || c == '-' || c == '_'; }
static bool is_path_char(char c) { return is_host_char(c) || c == '/'; }
static bool is_ipv6_char(char c) { return is_hex(c) || c == ':'; }
static bool is_arrow_char(char c) { return c == '<' || c == '>' || c == '-' || c == '='; }

static char before(const label *self) { return (char)(self->at > self->line ? self->at[-1] : ' '); }

label label_start(const char *line) {
    const uint64_t basis = hash_of_bytes("", 0);
    return (label){.line = line,
                   .at = skip_blanks(line),
                   .key = basis,
                   .shape = basis,
                   .steps_left = WORK_MAX / (strlen(line) + 1)};
}

static void pass_figure(label *self, size_t length) {
    mix(self, AS_FIGURE);
    self->figures++;
    self->at += length;
}

static bool take_time(label *self) {
    written_time time;
    const size_t length = written_time_scan(self->at, &time);
    if (length > 0) {
        self->time = self->time.has_time ? self->time : time;
        pass_figure(self, length);
    }
    return length > 0;
}

// The length of so many numbers with the mark between them; else 0.
static size_t numbers_length(const char *at, size_t count, char mark) {
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t digits = count_while(at + length, is_digit);
        length += digits;
        if (digits == 0 || digits > 5 || (at[length] == mark) != (i + 1 < count)) {
            const bool ends_sentence = digits > 0 && digits <= 5 && i + 1 == count;
            return ends_sentence && !is_hex(at[length + 1]) ? length : 0;
        }
        length += i + 1 < count;
    }
    return length;
}

static label_address scan_network_address(const label *self) {
    const char *at = self->at;
    const size_t ipv4 = numbers_length(at, 4, '.');
    size_t host = ipv4 > 0 || is_host_char(before(self)) ? ipv4 : count_while(at, is_host_char);
    if (*at == '[' && at[1 + count_while(at + 1, is_ipv6_char)] == ']') {
        host = count_while(at + 1, is_ipv6_char) + 2;
    }
    const size_t digits = host > 0 && at[host] == ':' ? count_while(at + host + 1, is_digit) : 0;
    const size_t whole = host + 1 + digits;
    if (digits == 4 && digits_value(at + host + 1, digits, 10) == OTSC_TCP_PORT) {
        return (label_address){at, whole, ADDRESS_OUR_PORT};
    }
    // Two digits after the colon are more likely a byte than a port.
    return (label_address){at, ipv4 > 0 && digits > 2 && digits < 6 ? whole : ipv4, ADDRESS_PLAIN};
}

static label_address scan_address(const label *self) {
    const char *at = self->at;
    const size_t digits = count_while(at, is_digit);
    size_t length = 0;
    if (before(self) == '(' && digits > 0 && is_one_of(at[digits], ",<)") &&
        self->at - 1 > self->line && is_letter(at[-2]) && self->address_count == 0 &&
        (self->side.strength >= WORD_WEAK_VERB ? at[digits] != ')'
                                               : (self->hints & HINT_CLOSE) != 0)) {
        return (label_address){at, digits, ADDRESS_DESCRIPTOR};
    }
    if (strncmp(at, "/dev/", 5) == 0) {
        length = count_while(at, is_path_char);
    } else if (strncmp(at, "COM", 3) == 0 && is_digit(at[3])) {
        length = 3 + count_while(at + 3, is_digit);
    } else if (before(self) == '[' && digits > 0) {
        length = numbers_length(at, 3, ':');
        length = at[length] == ']' ? length : 0;
    }
    if (length > 0) {
        return (label_address){at, length, ADDRESS_PLAIN};
    }
    length = is_letter(*at) && !is_host_char(before(self)) ? count_while(at, is_host_char) : 0;
    if (length > 3 && is_digit(at[length - 1]) && at[length - 2] == '.' &&
        is_letter(at[length - 3])) {
        return (label_address){at, length, ADDRESS_INSTANCE};
    }
    return scan_network_address(self);
}

static bool take_address(label *self) {
    const label_address found = scan_address(self);
    if (found.length > 0) {
        if (self->address_count < LABEL_ADDRESSES_MAX) {
            label_address *kept = &self->addresses[self->address_count++];
            *kept = found;
            kept->length -= found.kind == ADDRESS_OUR_PORT ? strlen(":5000") : 0;
        }
        pass_figure(self, found.length);
    }
    return found.length > 0;
}

// Of two verbs the later one counts, since a logger's name comes first. Of two nouns the earlier
// one does: "reply to command".
static void note_side(label *self, side_word word, uint64_t origin) {
    if (word.strength > self->side.strength ||
        (word.strength == self->side.strength && word.strength >= WORD_WEAK_VERB)) {
        self->side = word;
        self->by_arrow = !is_letter(*self->at);
        self->origin = origin;
    }
}

static unsigned hint_of_word(const char *word, size_t length) {
    static const char *const lists[] = {
        "debug dbg info inf warn warning wrn error err trace verbose notice silly ",
        "invalid bad wrong failed failure unexpected unknown mismatch discarding ignoring ",
        "timeout timed unanswered waiting ",
        "retry retrying resend resending resent again ",
        ("queue queued queueing queuing enqueue enqueued built building prepared preparing execve "
         "loaded registered configured "),
        "expected expecting ",
        "close ",
    };
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        if (is_among(word, length, lists[i])) {
            return 1U << i;
        }
    }
    return 0;
}

// "onDataReceived" has three parts.
static size_t part_length(const char *at) {
    size_t length = 1;
    while (is_letter(at[length]) && (at[length] >= 'a' || at[length - 1] < 'a')) {
        length++;
    }
    return length;
}

static void pass_part(label *self, size_t length, uint64_t origin) {
    const side_word word = side_of_word(self->at, length);
    const unsigned hint = hint_of_word(self->at, length);
    const uint64_t shape = self->shape;
    note_side(self, word, origin);
    self->hints |= hint;
    for (size_t i = 0; i < length; i++) {
        mix(self, (uint8_t)otsc_lower(*self->at++));
    }
    if (word.side != SIDE_NONE || hint == HINT_LEVEL) {
        self->wording += hash_of_bytes(self->at - length, length);
        self->shape = mixed(shape, hint == HINT_LEVEL ? AS_LEVEL : AS_SIDE);
    }
}

// Seconds or milliseconds since 1970, in this century's first third.
static void note_epoch(label *self, size_t digits, size_t length) {
    enum { SECONDS_DIGITS = 10, MILLISECONDS_DIGITS = 13 };
    char text[32] = "";
    if ((digits == SECONDS_DIGITS || digits == MILLISECONDS_DIGITS) && *self->at == '1' &&
        length < sizeof text && self->epoch_ns == 0 && (length > digits) == (digits == 10)) {
        memcpy(text, self->at, length);
        ticks_parse(text, digits == SECONDS_DIGITS ? 1 : 1000, &self->epoch_ns);
    }
}

static void note_plain_word(label *self) {
    const char *at = self->at;
    size_t length = count_while(at, is_host_char);
    if (!is_letter(*at) || is_host_char(before(self)) || self->plain_count == LABEL_WORDS_MAX ||
        count_while(at, is_hex) == length || side_of_word(at, length).side != SIDE_NONE ||
        hint_of_word(at, length) != 0 || holds_word(at, at + length, "thread") ||
        holds_word(at, at + length, "worker")) {
        return;
    }
    if (at[length] == ' ' && is_digit(at[length + 1]) &&
        is_among(at, length, "display screen monitor tv panel device ")) {
        length += 1 + count_while(at + length + 1, is_digit);
    }
    self->plain[self->plain_count++] = (label_word){at, length, hash_of_bytes(at, length)};
}

// A word with a digit in it is an id or a count, and may change from line to line.
static void take_word(label *self) {
    const char *at = self->at;
    const size_t letters = count_while(at, is_letter);
    size_t length = count_while(at, is_alphanumeric);
    note_plain_word(self);
    if (count_while(at, is_hex) < length &&
        (letters == length || side_of_word(at, letters).side != SIDE_NONE)) {
        for (const uint64_t origin = self->shape; self->at < at + letters;) {
            pass_part(self, part_length(self->at), origin);
        }
        self->at = at + length;
        self->words++;
        return;
    }
    while (is_digit(*at) && at[length] == '.' && is_digit(at[length + 1])) {
        length += 1 + count_while(at + length + 1, is_alphanumeric);
    }
    note_epoch(self, count_while(at, is_digit), length);
    pass_figure(self, length);
}

// "<Buffer" and "<info>" hold no arrow.
static bool take_arrow(label *self) {
    const char *at = self->at;
    const size_t length = count_while(at, is_arrow_char);
    const bool right = memchr(at, '>', length) != NULL;
    const bool stands_free =
        is_one_of(before(self), " \t[]:") &&
        (at[length] == '\0' || is_one_of(at[length], " \t]:") || (right && self->words == 0));
    if (length == 0 || right == (memchr(at, '<', length) != NULL) ||
        (!stands_free && (length == 1 || (!right && *at != '<')))) {
        return false;
    }
    note_side(self, (side_word){right ? SIDE_OUT : SIDE_IN, WORD_WEAK_VERB}, self->shape);
    self->key = mixed(self->key, right ? '>' : '<');
    self->shape = mixed(self->shape, AS_SIDE);
    self->words++;
    self->at += length;
    return true;
}

void label_step(label *self) {
    self->steps_left--;
    if (is_blank(*self->at)) {
        self->at = skip_blanks(self->at);
    } else if (is_not_ascii(*self->at)) {
        self->words++;
        while (is_not_ascii(*self->at)) {
            mix(self, (uint8_t)*self->at++);
        }
    } else if (is_alphanumeric(*self->at)) {
        if (!take_time(self) && !take_address(self)) {
            take_word(self);
        }
    } else if (!(is_one_of(*self->at, "/[") && take_address(self)) && !take_arrow(self)) {
        mix(self, (uint8_t)*self->at++);
    }
}

void label_pass_bytes(label *self, const char *end) {
    self->steps_left--;
    mix(self, AS_BYTES);
    self->at = end;
    self->figures++;
    self->side = (side_word){SIDE_NONE, WORD_NONE};
    self->hints &= ~(unsigned)HINT_EXPECTED;
}

uint64_t label_key_after_figure(const label *self) { return mixed(self->key, AS_FIGURE); }

char label_last_mark(const label *self) {
    const char *at = self->at;
    while (at > self->line && is_blank(at[-1])) {
        at--;
    }
    return (char)(at == self->line || is_word_char(at[-1]) ? 'w' : at[-1]);
}

bool label_is_at_prose(const label *self) {
    const char *at = self->at;
    const bool is_word = is_letter(at[0]) && is_letter(at[1]) && is_letter(at[2]) &&
                         is_letter(at[3]) && !(is_hex(at[0]) && is_hex(at[1]));
    return (is_word || is_blank(*at)) && !is_one_of(before(self), "'\"`[<({");
}

bool label_encloses(const label *self) {
    return is_one_of(label_last_mark(self), "[({'\"") || before(self) == '<';
}

const label_address *label_peer(const label *self) {
    const label_address *best = NULL;
    for (size_t i = 0; i < self->address_count; i++) {
        best = best == NULL || self->addresses[i].kind >= best->kind ? &self->addresses[i] : best;
    }
    return best;
}

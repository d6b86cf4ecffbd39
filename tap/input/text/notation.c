// Picks the bytes out of a line of free text, and says so where it must choose or cannot.
#include "input/text/notation.h"

#include <stdlib.h>

#include "base/memory.h"
#include "input/text/lines.h"
#include "input/text/run.h"
#include "input/text/scan.h"
#include "input/text/sides.h"
#include "input/text/signs.h"

enum { NO_LANE = -1, RUNS_MAX = 256, LIST_MIN = 4 };

typedef struct {
    run numbers;
    int lane;
} data_run;

typedef struct {
    notation *self;
    transcript *to;
    const token *first; // after the times that open the line
    const token *end;
    bool was_open; // the line before left a frame unfinished
    data_run runs[RUNS_MAX];
    size_t run_count;
} line_state;

static int text_length(run numbers) {
    const token *last = numbers.end - 1;
    return quoted_length((size_t)(last->text + last->length - numbers.first->text));
}

static bool refuse(transcript *to, const token *bad) {
    const char *cause = "is not a byte";
    if (bad->kind == TOKEN_STRING) {
        cause = "holds an unknown escape, or a letter that is not ASCII";
    } else if (token_is_data(bad) && bad->length > 3 && bad->length % 2 != 0) {
        cause = "has an odd number of hex digits";
    } else if (token_is_data(bad) && bad->length < 3) {
        cause = "is hex, but other numbers beside it are decimal";
    }
    transcript_fault(to, "\"%.*s\" %s", quoted_length(bad->length), bad->text, cause);
    return false;
}

// In C and in AMX, a list with 0xA6 or $A6 in it has its bare numbers in decimal.
static bool is_source_list(run numbers) {
    bool has_marked = false;
    for (const token *at = numbers.first; at < numbers.end; at++) {
        has_marked |= at->kind == TOKEN_MARKED;
    }
    return has_marked && (numbers.first[1].gap & GAP_COMMA) != 0;
}

static bool has_kind(run numbers, token_kind kind) {
    const token *at = numbers.first;
    while (at < numbers.end && at->kind != kind) {
        at++;
    }
    return at < numbers.end;
}

// The value of "10100110" or "0b10100110"; UINT64_MAX for any other token.
static uint64_t binary_value(const token *number) {
    const size_t marker = strncmp(number->text, "0b", 2) == 0 ? 2 : 0;
    const bool fits = number->kind == TOKEN_BARE && number->length == marker + 8;
    return fits ? digits_value(number->text + marker, 8, 2) : UINT64_MAX;
}

// A SICP frame may begin like one in either base. Only hex has a zero before its one-digit size.
static void add_in_either_base(transcript *to, const otsc_chunk *hex, const uint8_t *decimal,
                               const token *first) {
    if (to->in->options.base == NUMBER_BASE_AUTO && to->base == NUMBER_BASE_AUTO &&
        otsc_starts_like_sicp(hex->bytes, hex->size) && otsc_starts_like_sicp(decimal, hex->size) &&
        hex->bytes[0] == decimal[0]) {
        transcript_add(to, hex->kind, first->text[0] == '0' ? hex->bytes : decimal, hex->size);
    } else {
        transcript_add_either(to, hex->kind, hex->bytes, decimal, hex->size);
    }
}

// Binary digits would pass for hex, and give junk.
static bool refuse_binary(transcript *to, run numbers) {
    const uint64_t first = binary_value(numbers.first);
    if (first == UINT64_MAX || otsc_header_kind((uint8_t)first) == OTSC_NO_DIRECTION ||
        (numbers.first->length == 8 && binary_value(numbers.first + 1) == UINT64_MAX)) {
        return false;
    }
    transcript_fault(to, "the bytes are written in binary; log or export them as hex");
    to->given_up = true;
    return true;
}

static bool add_run(notation *self, transcript *to, otsc_chunk_kind kind, run numbers) {
    if (refuse_binary(to, numbers)) {
        return false;
    }
    const size_t most = (size_t)(numbers.end->text - numbers.first->text) + 1;
    if (most > self->readings_size) {
        self->readings_size = 2 * most;
        self->readings = must_resize(self->readings, 2, self->readings_size);
    }
    uint8_t *hex = self->readings;
    uint8_t *decimal = self->readings + most;
    const token *not_hex = NULL;
    const token *not_decimal = NULL;
    const size_t hex_size = run_bytes(numbers, NUMBER_BASE_HEX, hex, most, &not_hex);
    const size_t size = run_bytes(numbers, NUMBER_BASE_DECIMAL, decimal, most, &not_decimal);
    const number_base forced = to->in->options.base;
    const bool is_bare = has_kind(numbers, TOKEN_BARE);
    if (not_hex != NULL && (not_decimal != NULL || forced == NUMBER_BASE_HEX)) {
        const bool mostly_decimal = forced != NUMBER_BASE_HEX && not_decimal > not_hex;
        return refuse(to, mostly_decimal ? not_decimal : not_hex);
    }
    if (not_decimal != NULL && forced == NUMBER_BASE_DECIMAL) {
        transcript_fault(to, "\"%.*s\" is not a decimal byte, but --base decimal was given",
                         quoted_length(not_decimal->length), not_decimal->text);
        return false;
    }
    if (forced == NUMBER_BASE_AUTO && (is_bare || is_source_list(numbers))) {
        if (not_decimal != NULL) {
            to->base = NUMBER_BASE_HEX;
        } else if (not_hex != NULL || is_source_list(numbers)) {
            to->base = NUMBER_BASE_DECIMAL;
            not_hex = numbers.first;
        }
    }
    const bool is_lua =
        !is_bare && (forced == NUMBER_BASE_DECIMAL ||
                     starts_like_frame(decimal, size) > starts_like_frame(hex, hex_size));
    if (not_decimal == NULL && (not_hex != NULL || is_lua)) {
        transcript_add(to, kind, decimal, size);
    } else if (not_decimal != NULL || !is_bare) {
        transcript_add(to, kind, hex, hex_size);
    } else {
        add_in_either_base(to, &(otsc_chunk){.kind = kind, .bytes = hex, .size = size}, decimal,
                           numbers.first);
    }
    return true;
}

static int lane_of_word(const token *word) {
    const side_word meaning = side_of_word(word->text, word->length);
    if (strncmp(word->text, "peer0_", 6) == 0 || strncmp(word->text, "peer1_", 6) == 0) {
        return word->text[4] - '0'; // Follow Stream's C arrays
    }
    return meaning.strength >= WORD_NOUN ? meaning.side == SIDE_IN : NO_LANE;
}

// The direction that the word or arrow before a token gives.
static int lane_before(const line_state *line, const token *at) {
    const token *word = at;
    while (
        word > line->first && at - word < 3 &&
        (token_is_data(word - 1) || is_among(word[-1].text, word[-1].length, "bytes data hex "))) {
        word--;
    }
    if (word > line->first && lane_of_word(word - 1) != NO_LANE) {
        return lane_of_word(word - 1);
    }
    const unsigned arrow = at == line->first ? at->gap & (GAP_RIGHT | GAP_LEFT) : 0;
    if (arrow == GAP_RIGHT || arrow == GAP_LEFT) {
        return arrow == GAP_LEFT;
    }
    return NO_LANE;
}

static bool looks_like_bytes(run numbers) {
    for (const token *at = numbers.first; at < numbers.end; at++) {
        if (at->kind == TOKEN_BARE && at->length % 2 != 0) {
            return false;
        }
    }
    return true;
}

// "0O", "0xAG", "A6O10000": what a scan or a slip of the finger makes of a byte.
static bool looks_botched(const token *word) {
    size_t hex = 0;
    for (size_t i = 0; i < word->length; i++) {
        hex += is_hex(word->text[i]) || (word->length <= 2 && is_one_of(word->text[i], "OXx"));
    }
    const bool is_marked = is_one_of(word->text[0], "$%") || starts_with_word(word->text, "0x");
    return word->kind == TOKEN_WORD && word->length > 0 && lane_of_word(word) == NO_LANE &&
           (is_marked || (word->length <= 2 && hex > 0 && !starts_with_word(word->text, "ok")) ||
            (word->length >= 3 && hex + 1 + word->length / 8 >= word->length &&
             memchr(word->text, '.', word->length) == NULL &&
             memchr(word->text, '0', word->length) != NULL));
}

// The word within a frame that should have been a byte; or NULL.
static const token *find_botch(const line_state *line, run numbers, bool is_data) {
    enum { FRAME_TOKENS = 6 };
    const token *before = numbers.first - 1;
    if (numbers.first > line->first && !token_is_data(before) && looks_botched(before) &&
        run_count(numbers) >= FRAME_TOKENS && (numbers.first->gap & GAP_COLON) == 0 &&
        !run_starts_frame(numbers)) {
        return before;
    }
    const token *word = numbers.end;
    if (word == line->end || word->kind != TOKEN_WORD || run_ends_frame(numbers)) {
        return NULL;
    }
    const run after = run_from(word + 1);
    const bool is_hex_byte =
        run_count(after) == 1 && (after.first->kind != TOKEN_BARE ||
                                  count_while(after.first->text, is_digit) < after.first->length);
    const bool goes_on = (run_count(after) > 1 || is_hex_byte) &&
                         (after.first->gap & GAP_COLON) == 0 && !run_starts_frame(after);
    if (!is_data) {
        const bool is_long = run_count(numbers) + run_count(after) >= FRAME_TOKENS;
        return goes_on && is_long && run_starts_with_header(numbers) ? word : NULL;
    }
    const bool is_listed = (word->gap & GAP_COMMA) != 0 && (word->gap & GAP_CLOSES) == 0 &&
                           (word[-1].gap & GAP_COMMA) != 0;
    return goes_on || is_listed || looks_botched(word) ? word : NULL;
}

// What no layout of a debug log has taken is a frame, a line of bytes alone, or prose.
static bool is_data_in_log(const line_state *line, run numbers) {
    if (run_starts_frame(numbers) ||
        (run_count(numbers) > LIST_MIN && run_sniff(numbers) > OTSC_SIGN_PARTIAL)) {
        return true;
    }
    const bool is_expected =
        line->was_open || line->self->announced || run_starts_with_header(numbers);
    return numbers.first == line->self->list.tokens && numbers.end == line->end &&
           (is_expected ? run_count(numbers) > 1 || numbers.first->length > 1
                        : run_count(numbers) >= LIST_MIN);
}

static bool is_data(const line_state *line, run numbers, bool after_label) {
    const bool opens_line = numbers.first == line->first;
    const bool ends_line = numbers.end == line->end;
    const token *first = numbers.first;
    if (!opens_line && first->kind == TOKEN_MARKED && first->length >= POINTER_DIGITS_MIN &&
        first->length <= POINTER_DIGITS_MAX && !line->was_open &&
        run_sniff(numbers) <= OTSC_SIGN_PARTIAL) {
        return false;
    }
    if (line->self->in_log) {
        return is_data_in_log(line, numbers);
    }
    if (opens_line && ends_line) {
        return true;
    }
    if (run_starts_frame(numbers) ||
        (run_sniff(numbers) != OTSC_SIGN_NOTHING &&
         (looks_like_bytes(numbers) || run_count(numbers) > LIST_MIN))) {
        return true;
    }
    const bool is_list_start =
        (numbers.first->gap & GAP_OPENS) != 0 && ends_line && numbers.end->gap == GAP_COMMA;
    const bool is_marked = !has_kind(numbers, TOKEN_BARE) && !has_kind(numbers, TOKEN_NEGATIVE) &&
                           (run_count(numbers) > 1 || numbers.first->kind == TOKEN_STRING);
    const bool is_label = (numbers.end->gap & (GAP_COLON | GAP_EQUALS)) != 0;
    const bool is_directed = ends_line && lane_before(line, numbers.first) != NO_LANE;
    const bool is_only = line->self->is_pasted && ends_line && line->run_count == 0 &&
                         (after_label || (numbers.first->gap & (GAP_COLON | GAP_EQUALS)) != 0) &&
                         run_count(numbers) > 1;
    const bool goes_on = opens_line && line->was_open && !is_label &&
                         (numbers.first->length == 2 || numbers.first->kind != TOKEN_BARE);
    return is_list_start || is_marked || is_only ||
           (looks_like_bytes(numbers) && (is_directed || goes_on));
}

static void note_label(const line_state *line, run numbers, const char *role) {
    context_report(line->to->in, INPUT_NOTICE, line->to->stamp.packet,
                   "\"%.*s\" is taken as part of a %s, not as bytes", text_length(numbers),
                   numbers.first->text, role);
}

// Numbers in prose are passed over in silence; what looks like a list of bytes is not.
static bool pass_over(const line_state *line, run numbers) {
    const token *first = numbers.first;
    const bool is_long = first->length >= 4 * LIST_MIN;
    if (is_long && first->length % 2 != 0) {
        token even = *first;
        even.length--;
        if (run_starts_with_header((run){&even, &even + 1})) {
            return refuse(line->to, first);
        }
    }
    if (line->self->in_log) {
        return true;
    }
    if (is_long || (run_count(numbers) >= LIST_MIN && looks_like_bytes(numbers)) ||
        (line->was_open && line->run_count == 0 && first->kind == TOKEN_MARKED)) {
        context_report(line->to->in, line->self->is_pasted ? INPUT_ERROR : INPUT_NOTICE,
                       line->to->stamp.packet,
                       "\"%.*s\" is skipped: it is not a frame, and there are words around it. "
                       "Put it on a line of its own to have it read",
                       text_length(numbers), first->text);
    }
    return true;
}

static bool keep_run(line_state *line, run numbers) {
    for (const token *at = numbers.first + 1; at < numbers.end; at++) {
        if ((at->gap & GAP_OMITS) != 0) {
            transcript_fault(line->to, "bytes are left out before \"%.*s\"",
                             quoted_length(at->length), at->text);
            return false;
        }
    }
    if (line->run_count == RUNS_MAX) {
        transcript_fault(line->to, "the line has more than %d lists of bytes", RUNS_MAX);
        return false;
    }
    line->runs[line->run_count++] = (data_run){numbers, lane_before(line, numbers.first)};
    return true;
}

// Returns the token after those that it has dealt with; NULL after an error.
static const token *sort_run(line_state *line, run whole) {
    const bool opens_line = whole.first == line->first;
    const bool follows_word = !opens_line && whole.first->gap == GAP_BLANK &&
                              !token_is_data(whole.first - 1) &&
                              lane_of_word(whole.first - 1) == NO_LANE;
    seam head = SEAM_NONE;
    seam tail = SEAM_NONE;
    run numbers = whole;
    numbers.first = run_after_label(whole, follows_word, opens_line && line->was_open, &head);
    numbers.end = run_before_remark(numbers, &tail);
    const bool labels_line = opens_line && head != SEAM_NONE && numbers.end == line->end;
    const bool wanted = labels_line || is_data(line, numbers, head != SEAM_NONE);
    const bool is_prose = line->self->in_log && !wanted &&
                          !(run_starts_with_header(numbers) &&
                            (!is_digit(*numbers.first->text) || run_count(numbers) > 2));
    const token *botch = is_prose ? NULL : find_botch(line, numbers, wanted);
    if (botch != NULL) {
        refuse(line->to, botch);
        return NULL;
    }
    if (head == SEAM_LIKELY) {
        note_label(line, (run){whole.first, numbers.first}, "label");
    }
    if (tail == SEAM_LIKELY && run_sniff((run){numbers.end, whole.end}) == OTSC_SIGN_NOTHING) {
        note_label(line, (run){numbers.end, whole.end}, "remark");
    }
    return (wanted ? keep_run(line, numbers) : pass_over(line, numbers)) ? numbers.end : NULL;
}

static bool find_runs(line_state *line) {
    for (const token *at = line->first; at < line->end;) {
        if (token_is_data(at)) {
            at = sort_run(line, run_from(at));
        } else if (at->length >= 2 * OTSC_FRAME_MIN && looks_botched(at) &&
                   (!line->self->in_log || otsc_header_kind((uint8_t)digits_value(
                                               at->text, 2, 16)) != OTSC_NO_DIRECTION)) {
            return refuse(line->to, at);
        } else {
            at++;
        }
        if (at == NULL) {
            return false;
        }
    }
    return true;
}

// A line's time and direction hold on until its frame is whole. A title's date holds for nothing.
static void set_stamp(line_state *line) {
    notation *self = line->self;
    transcript *to = line->to;
    const token *tokens = self->list.tokens;
    const int lane = line->run_count == 0 ? lane_before(line, line->end) : NO_LANE;
    const bool announces = line->run_count == 0 && (lane != NO_LANE || line->first == line->end);
    const token *last = line->run_count > 0 ? line->runs[0].numbers.first : line->first;
    if (line->run_count == 0 && !announces) {
        return;
    }
    if (!line->was_open && !self->announced && !self->keeps_stamp) {
        to->stamp.time_ns = OTSC_NO_TIME;
        to->lane = 0;
    }
    for (const token *at = tokens; at < last; at++) {
        written_time time;
        if (at->kind == TOKEN_TIME && written_time_scan(at->text, &time) > 0 && time.has_time) {
            transcript_set_time(to, &time);
            break;
        }
    }
    to->lane = lane != NO_LANE ? (uint8_t)lane : to->lane;
    self->announced = announces;
}

void notation_line(notation *self, transcript *to, const char *text) {
    line_state line;
    line.self = self;
    line.to = to;
    line.was_open = transcript_is_open(to);
    line.run_count = 0;
    tokens_split(&self->list, text, line.was_open);
    line.first = self->list.tokens;
    line.end = line.first + self->list.count;
    while (line.first->kind == TOKEN_TIME) {
        line.first++;
    }
    if (self->list.count == 0 || !find_runs(&line)) {
        return;
    }
    set_stamp(&line);
    for (size_t i = 0; i < line.run_count; i++) {
        if (line.runs[i].lane != NO_LANE) {
            to->lane = (uint8_t)line.runs[i].lane;
        }
        if (!add_run(self, to, OTSC_CHUNK_BYTES, line.runs[i].numbers)) {
            return;
        }
    }
}

bool notation_field(notation *self, transcript *to, otsc_chunk_kind kind, const char *field) {
    tokens_split(&self->list, field, true);
    const run numbers = run_from(self->list.tokens);
    if (numbers.end < self->list.tokens + self->list.count) {
        return refuse(to, numbers.end);
    }
    return run_count(numbers) == 0 || add_run(self, to, kind, numbers);
}

void notation_free(notation *self) {
    tokens_free(&self->list);
    free(self->readings);
}

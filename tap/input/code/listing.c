// Goes by what stands on the lines of the frames. A log has times or sides there, and says the
// same words again and again. A list has another label for each frame, and source has its syntax.
#include "input/code/listing.h"

#include <stdio.h>

#include "input/code/comments.h"
#include "input/code/literal/syntax.h"
#include "input/text/clock.h"
#include "input/text/scan.h"
#include "input/text/table.h"

enum { LABELS_KEPT = 64, EPOCH_DIGITS = 10 };

typedef struct {
    const char *text;
    size_t frames;
    size_t replies;
    size_t timed;
    size_t sided;
    size_t coded;
    size_t labelled;
    size_t out_of_turn; // replies that do not follow a command, and commands that do
    size_t turns;       // from commands to replies or back
    otsc_direction last;
    const char *last_end;
    size_t label_count;
    uint32_t labels[LABELS_KEPT]; // the hashes of those that differ
} survey;

// The kernel's: "[ 2103.000120]".
static bool is_uptime(const char *at) {
    at += count_while(at, is_digit);
    return *at == '.' && count_while(at + 1, is_digit) == 6 && at[7] == ']';
}

static bool holds_time(const char *at, const char *end) {
    for (; at < end; at += 1 + (is_digit(*at) ? count_while(at + 1, is_digit) : 0)) {
        written_time time;
        if (is_digit(*at) &&
            ((written_time_scan(at, &time) > 0 && time.has_time) ||
             (*at == '1' && count_while(at, is_digit) >= EPOCH_DIGITS) || is_uptime(at))) {
            return true;
        }
    }
    return false;
}

static bool names_a_side(const char *at, const char *end) {
    if ((is_one_of(*skip_blanks(at), "<>") && !is_letter(skip_blanks(at)[1])) ||
        holds_word(at, end, "<buffer ")) { // as Node prints it
        return true;
    }
    for (; at < end; at += 1 + (is_letter(*at) ? count_while(at + 1, is_letter) : 0)) {
        if (is_among(at, count_while(at, is_letter),
                     "tx txd rx rxd sent sending wrote recv received receiving got peer debug "
                     "sendto recvfrom ")) {
            return true;
        }
    }
    return false;
}

// strace ends each line with the call's result.
static bool ends_in_result(const char *at, const char *end) {
    while (at < end && *at != '=') {
        at++;
    }
    return end - at > 2 && is_one_of(at[-2], ") ") && (is_digit(at[2]) || at[2] == '-');
}

// An assignment, a row of a table, an XML element, or a member of JSON.
static bool is_code_line(const char *line, const char *start, const char *end) {
    const char *first = skip_blanks(line);
    const char *last = end + strspn(end, "\"')]} ");
    return *first == '|' || (*first == '<' && is_letter(first[1])) ||
           holds_word(first, start, " = ") || (last > end && is_one_of(*last, ",;"));
}

// The hash of its letters; 0 if it has none.
static uint32_t label_hash(uint32_t hash, const char *at, const char *end) {
    for (; at < end; at++) {
        hash = is_letter(*at) || (uint8_t)*at >= 0x80 ? hash * 31 + (uint8_t)*at : hash;
    }
    return hash;
}

static void note_label(survey *self, const char *line, const char *start, const char *end) {
    const char *from = self->last_end > line ? self->last_end : line;
    uint32_t hash = label_hash(label_hash(0, from, start), end, line_end(end));
    if (hash == 0 && line - self->last_end < LINE_REACH) {
        hash = label_hash(0, line_end(self->last_end), line); // a title above it
    }
    size_t at = 0;
    while (at < self->label_count && self->labels[at] != hash) {
        at++;
    }
    if (hash != 0 && self->label_count < LABELS_KEPT) {
        self->labelled++;
        self->labels[at] = hash;
        self->label_count += at == self->label_count;
    }
}

static void note_frame(void *context, const found_frame *found) {
    survey *self = context;
    const char *start = literal_start(found->written);
    const char *end = literal_end(found->written);
    const char *line = line_start(self->text, start);
    const char *above = line > self->text ? line_start(self->text, line - 1) : line;
    const bool is_bare = label_hash(0, line, start) == 0;
    const char *lead = is_bare && above >= self->last_end ? above : line;
    if (found->in_comment) {
        return;
    }
    self->frames++;
    self->replies += found->direction == OTSC_REPLY;
    self->timed += holds_time(lead, start) || holds_time(end, line_end(end));
    self->sided +=
        names_a_side(line, start) || names_a_side(lead, line) || ends_in_result(end, line_end(end));
    self->coded += is_code_line(line, start, end);
    self->out_of_turn += (found->direction == OTSC_REPLY) != (self->last == OTSC_COMMAND);
    self->turns += self->last != OTSC_NO_DIRECTION && found->direction != self->last;
    self->last = found->direction;
    note_label(self, line, start, end);
    self->last_end = end;
}

static bool opens_a_statement(const char *line) {
    line += *line == '#';
    const size_t length = count_while(line, is_word_char);
    return is_one_of(line[length], " (\t") &&
           (!is_letter(*line) || *line >= 'a' || line[1] < 'a') &&
           is_among(line, length,
                    "import def class function func fn var let const local static using package "
                    "include define public private void return param string_function "
                    "define_function ");
}

static bool has_statements(const char *text) {
    size_t count = strncmp(text, "#!", 2) == 0 ? 2 : 0;
    for (const char *line = text; count < 2 && *line != '\0'; line += strspn(line, "\r\n")) {
        count += opens_a_statement(skip_blanks(line));
        line += strcspn(line, "\r\n");
    }
    return count >= 2;
}

static bool takes_turns(const survey *self) { return self->out_of_turn * 4 <= self->frames; }

// A driver's own words for the sides come again and again.
static bool repeats_labels(const survey *self) { return self->label_count * 2 <= self->labelled; }

static bool is_source(const survey *self, const char *name) {
    const bool is_document =
        text_kind_of(name) == TEXT_PROSE || strstr(self->text, "\n```") != NULL;
    const bool is_coded = self->frames > 1 && self->coded * 2 > self->frames;
    return text_kind_of(name) == TEXT_SOURCE || (is_document && !takes_turns(self)) ||
           (is_coded && !(takes_turns(self) && repeats_labels(self)));
}

static bool is_list(const survey *self) {
    const size_t commands = self->frames - self->replies;
    if (self->frames < 2 || self->sided > 0 || takes_turns(self)) {
        return false;
    }
    if (self->labelled * 4 >= (self->frames < LABELS_KEPT ? self->frames : LABELS_KEPT) * 3) {
        return !repeats_labels(self) && (self->label_count > 2 || self->replies == 0);
    }
    // All the commands, and then some replies that they might get.
    return self->turns == 1 && self->last == OTSC_REPLY && self->replies > 1 &&
           commands > self->replies;
}

static bool opens_with_csv_header(const char *text) {
    char line[LINE_REACH];
    snprintf(line, sizeof line, "%.*s", (int)strcspn(text, "\r\n"), text);
    return table_owns(&(table){0}, line);
}

listing_kind listing_kind_of(const code_text *text, const otsc_catalog *catalog) {
    survey self = {.text = text->chars, .last_end = text->chars};
    const code_survey found = find_frames(text, catalog, note_frame, &self);
    if (self.frames == 0) {
        const int signs = (text_kind_of(text->name) == TEXT_SOURCE) + has_statements(text->chars) +
                          (found.building_line > 0);
        return signs >= 2 ? LISTING_SOURCE : LISTING_NONE;
    }
    if (self.timed * 2 > self.frames || opens_with_csv_header(text->chars)) {
        return LISTING_NONE;
    }
    if (has_statements(text->chars)) {
        return LISTING_SOURCE;
    }
    // Source has words such as tx too. Wireshark saves a conversation as C arrays.
    const bool may_be_log = text_kind_of(text->name) != TEXT_SOURCE ||
                            strstr(text->chars, "peer0_") != NULL ||
                            (takes_turns(&self) && self.replies > 0);
    if (self.sided * 2 >= self.frames && may_be_log) {
        return LISTING_NONE;
    }
    if (is_source(&self, text->name)) {
        return LISTING_SOURCE;
    }
    return is_list(&self) ? LISTING_FRAMES : LISTING_NONE;
}

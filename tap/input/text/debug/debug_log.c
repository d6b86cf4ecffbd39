// Holds lines back until enough is learnt to read them, and hands them to the right reader.
#include "input/text/debug/debug_log.h"

#include <stdlib.h>

#include "base/memory.h"
#include "input/text/debug/prose.h"
#include "input/text/debug/study.h"
#include "input/text/debug/traffic.h"
#include "input/text/scan.h"

// The frames that a line in doubt waits for, before and after both sides have been seen.
enum { FRAMES_AWAITED_AT_FIRST = 12, FRAMES_AWAITED_LATER = 2, FRAMES_OF_ONE_SIDE = 48 };

// A short file is read in full. In a long one, a stub's next piece may be so many lines away.
enum { LINES_READ_IN_FULL = 200, LINES_TO_NEXT_PIECE = 32 };

typedef enum {
    LINE_BARE,  // it has no label
    LINE_PLAIN, // no later line can make bytes of it
    LINE_IN_DOUBT,
} line_state;

typedef struct held_line {
    struct held_line *next;
    text_line line;
    line_state state;
    uint64_t due; // the count of frames at which it waits no longer
    char text[];
} held_line;

struct debug_log {
    layouts known;
    log_traffic traffic;
    line_fields fields;
    const char *fields_of; // the line that `fields` are of, as of what is known now
    held_line *first;
    held_line *last;
    held_line *given;
    line_state given_state;
    size_t lines_held;
    size_t bytes_held;
    uint64_t judged_at;  // the count of frames when the first held line was last in doubt, plus one
    uint64_t tool_line;  // the last; no line before it waits
    prose_filter *prose; // apart, since a fuzzer pays dearly for each block over 128 KB
    held_line *headings[HEADING_LINES_MAX]; // the last lines of prose, in case bytes follow them
    size_t heading_count;
    bool is_source_next; // in a traceback of Python's
};

debug_log *debug_log_new(number_base base) {
    debug_log *self = must_allocate(1, sizeof *self);
    self->known.base = base;
    self->prose = must_allocate(1, sizeof *self->prose);
    return self;
}

static void drop_headings(debug_log *self, size_t kept) {
    const size_t dropped = self->heading_count > kept ? self->heading_count - kept : 0;
    for (size_t i = 0; i < self->heading_count; i++) {
        if (i < dropped) {
            free(self->headings[i]);
        } else {
            self->headings[i - dropped] = self->headings[i];
        }
    }
    self->heading_count -= dropped;
}

void debug_log_free(debug_log *self) {
    drop_headings(self, 0);
    while (self->first != NULL) {
        held_line *next = self->first->next;
        free(self->first);
        self->first = next;
    }
    free(self->given);
    free(self->prose);
    layouts_free(&self->known);
    free(self);
}

static bool is_certain(debug_log *self, const char *text) {
    fields_find(&self->known, text, &self->fields);
    self->fields_of = text;
    return self->fields.is_certain;
}

static uint64_t frames_awaited(const layouts *known) {
    const bool has_both =
        known->directions == (direction_bit(OTSC_COMMAND) | direction_bit(OTSC_REPLY));
    return known->frames >= (has_both ? FRAMES_AWAITED_AT_FIRST : FRAMES_OF_ONE_SIDE)
               ? FRAMES_AWAITED_LATER
               : FRAMES_AWAITED_AT_FIRST;
}

static held_line *copy_of(const text_line *line, line_state state) {
    const size_t size = strlen(line->text) + 1;
    held_line *held = must_allocate(1, sizeof *held + size);
    held->line = *line;
    held->line.text = memcpy(held->text, line->text, size);
    held->state = state;
    return held;
}

static void hold(debug_log *self, held_line *held) {
    held->due = self->known.frames + frames_awaited(&self->known);
    *(self->first != NULL ? &self->last->next : &self->first) = held;
    self->last = held;
    self->lines_held++;
    self->bytes_held += strlen(held->text) + 1;
}

static bool is_first_ready(debug_log *self) {
    const held_line *first = self->first;
    if (first->state != LINE_IN_DOUBT || first->line.number < self->tool_line ||
        self->known.frames >= first->due || self->lines_held >= DEBUG_LOG_LINES_HELD ||
        self->bytes_held >= DEBUG_LOG_BYTES_HELD) {
        return true;
    }
    const bool has_news = self->judged_at != self->known.frames + 1;
    self->judged_at = self->known.frames + 1;
    return has_news && is_certain(self, first->text);
}

static line_state study(debug_log *self, const text_line *line) {
    const char *text = line->text;
    const uint64_t frames = self->known.frames;
    if (*text == '\0' || length_up_to(text, SPELLING_LINE_MAX) == SPELLING_LINE_MAX ||
        study_is_bare(&self->known, text)) {
        return LINE_BARE;
    }
    if (!study_line(&self->known, text)) {
        return LINE_PLAIN;
    }
    const bool has_frame = self->known.frames > frames;
    prose_learn(self->prose, text, has_frame ? line->number : UINT64_MAX,
                has_frame ? UINT64_MAX : line->number + LINES_TO_NEXT_PIECE);
    return LINE_IN_DOUBT;
}

// Prose counts only as the heading of some bytes, and one with a time ends the heading before it.
static bool pass_over(debug_log *self, const text_line *line, line_owner owner) {
    const char *text = skip_blanks(line->text);
    const bool is_source = self->is_source_next && text > line->text;
    self->is_source_next = strncmp(text, "File \"", 6) == 0 && strstr(text, "\", line ") != NULL;
    if (is_source && !self->is_source_next) {
        return true;
    }
    const prose_kind kind = owner == OWNER_NONE && line->number > LINES_READ_IN_FULL
                                ? prose_kind_of(self->prose, text, line->number)
                                : PROSE_NONE;
    if (kind != PROSE_NONE) {
        drop_headings(self, kind == PROSE_TIMED ? 0 : HEADING_LINES_MAX - 1);
        self->headings[self->heading_count++] = copy_of(line, LINE_PLAIN);
    }
    return kind != PROSE_NONE;
}

bool debug_log_put(debug_log *self, const text_line *line, line_owner owner) {
    if (pass_over(self, line, owner)) {
        return false;
    }
    for (size_t i = 0; i < self->heading_count; i++) {
        hold(self, self->headings[i]);
    }
    self->heading_count = 0;
    const bool is_of_tool = owner == OWNER_TOOL;
    const line_state state = is_of_tool ? LINE_BARE : study(self, line);
    self->tool_line = is_of_tool ? line->number : self->tool_line;
    self->fields_of = NULL;
    if (self->first == NULL && (state != LINE_IN_DOUBT || is_certain(self, line->text))) {
        self->given_state = state;
        return true;
    }
    hold(self, copy_of(line, state));
    return false;
}

bool debug_log_release(debug_log *self, bool file_has_ended, text_line *line) {
    free(self->given);
    self->given = NULL;
    self->fields_of = NULL;
    if (self->first == NULL || !(file_has_ended || is_first_ready(self))) {
        return false;
    }
    self->given = self->first;
    self->first = self->given->next;
    self->lines_held--;
    self->bytes_held -= strlen(self->given->text) + 1;
    self->judged_at = 0;
    self->given_state = self->given->state;
    *line = self->given->line;
    return true;
}

bool debug_log_follow_heading(debug_log *self, transcript *to) {
    return traffic_follow_heading(&self->traffic, to);
}

bool debug_log_take(debug_log *self, const text_line *line, notation *free_text, transcript *to) {
    bool is_logged = self->known.is_log;
    const char *doubt = NULL;
    free_text->list.in_comment &= !is_logged;
    if (self->given_state == LINE_BARE) {
        if (traffic_follow_heading(&self->traffic, to)) {
            free_text->announced = true;
            if (to->stamp.time_ns != OTSC_NO_TIME) {
                transcript_trust(to);
            }
        }
    } else if (!free_text->list.in_comment) {
        const label *whole = &self->fields.whole;
        if (self->fields_of != line->text) {
            fields_find(&self->known, line->text, &self->fields);
        }
        // What a traced program prints is not on the wire.
        const bool is_printed = label_is_of_system_call(whole) && whole->addresses[0].length == 1 &&
                                is_one_of(*whole->addresses[0].text, "012");
        if (!is_printed) {
            traffic_add(&self->traffic, &self->known, &self->fields, line->was_cleaned, to);
        }
        if (self->fields.count > 0 ||
            (label_is_of_system_call(whole) && (is_logged || is_printed))) {
            free_text->announced = false;
            return true;
        }
        doubt = self->fields.doubt;
        is_logged |= label_has_time(whole) && whole->words > 0 && !free_text->keeps_stamp &&
                     !free_text->is_pasted;
    }
    free_text->in_log = is_logged && !free_text->takes_any;
    const uint64_t before = to->total + to->in->messages[INPUT_ERROR];
    notation_line(free_text, to, line->text);
    if (doubt != NULL && to->total + to->in->messages[INPUT_ERROR] == before) {
        transcript_fault(to, "cannot tell whether \"%.*s\" holds more bytes",
                         quoted_length(strlen(doubt)), doubt);
    }
    return false;
}

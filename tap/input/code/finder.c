// Reads a text twice. The first pass learns how its author writes frames, such as with or without
// their checksums, and the second reads each literal in that light.
#include "input/code/finder.h"

#include "input/code/habits.h"
#include "input/code/literal/syntax.h"
#include "input/code/scanner.h"
#include "input/text/scan.h"

// Of the commands outside comments.
typedef struct {
    size_t sealed; // with a right checksum that is no filler
    size_t bodies; // right but for a missing checksum
    size_t blanks; // with a filler in its place
    size_t stubs;  // that stop earlier
} census;

typedef struct {
    const code_text *text;
    const otsc_catalog *catalog;
    bool has_sure_frame;
    likeness_level sicp; // of the literal that is most like it
    bool has_lone_header;
    const char *first_head; // of a command, outside comments
    census commands;
    code_habits habits;
    const char *counted; // `place` is that of this character
    text_place place;
} finder;

static text_place place_of(finder *self, const char *at) {
    for (; self->counted < at; self->counted++) {
        const char *c = self->counted;
        if (*c == '\n' || (*c == '\r' && c[1] != '\n')) {
            self->place = (text_place){self->place.line + 1, 1};
        } else {
            self->place.column += ((uint8_t)*c & 0xC0U) != 0x80U || (uint8_t)c[-1] < 0x80;
        }
    }
    return self->place;
}

static void count_command(census *commands, const literal *written, const likeness *like) {
    if (like->form == FORM_GOOD) {
        commands->sealed += written->bytes[written->size - 1] != 0;
    } else if (like->form == FORM_OTHER) {
        commands->bodies += like->missing == 1 && otsc_fits(like->as_body);
        commands->blanks += like->missing <= 0 && like->ends_in_blank;
        commands->stubs += like->missing > 1;
    }
}

// Whether code may start a command with it.
static bool is_head(const finder *self, const scanner *scan) {
    const literal *found = &scan->found;
    if (scan->like.form == FORM_HEADER) {
        return is_used_as_header(self->text->chars, literal_start(found));
    }
    const written_byte *first = found->written;
    const bool is_marked =
        first->start < first->digits || is_quote(mark_before(self->text->chars, first->start));
    return first->radix == 16 && is_marked && found->size <= OTSC_FRAME_MIN &&
           (scan->like.form == FORM_HEAD || scan->like.form == FORM_TEMPLATE);
}

// False if the text has nothing for a second pass.
static bool take_census(finder *self) {
    const char *chars = self->text->chars;
    scanner scan = {.text = chars, .at = chars, .catalog = self->catalog};
    comment_cursor comments = comments_of(self->text->name, chars);
    while (scanner_next(&scan)) {
        const char *start = literal_start(&scan.found);
        const bool is_first_head = self->first_head == NULL && is_head(self, &scan);
        self->has_sure_frame |= scan.like.level == LIKE_SURELY && !scan.like.is_sicp;
        self->sicp =
            scan.like.is_sicp && scan.like.level > self->sicp ? scan.like.level : self->sicp;
        self->has_lone_header |= scan.like.form == FORM_HEADER;
        if (scan.like.direction == OTSC_COMMAND &&
            (!scan.like.is_sicp || self->sicp > LIKE_MAYBE) &&
            (is_first_head || scan.like.form != FORM_HEADER) && !is_in_comment(&comments, start)) {
            count_command(&self->commands, &scan.found, &scan.like);
            self->first_head = is_first_head ? start : self->first_head;
        }
    }
    scanner_free(&scan);
    return self->has_sure_frame || self->sicp > LIKE_MAYBE || self->first_head != NULL;
}

static bool appends_checksums(const finder *self) {
    return self->commands.bodies > self->commands.sealed ||
           (self->habits.computes_checksum && self->commands.sealed == 0 &&
            self->commands.bodies > 0);
}

// Its checksum or its values are only there to be overwritten.
static bool is_filled_in_later(const finder *self, const literal *written, const likeness *like) {
    const code_habits *habits = &self->habits;
    if (is_patched_later(habits, literal_start(written))) {
        return habits->computes_checksum || like->ends_in_blank;
    }
    return habits->computes_checksum && like->ends_in_blank &&
           (habits->stores_checksum || self->commands.blanks >= self->commands.sealed);
}

// It has as many bytes as its Length says or more, and is not good.
static literal_role role_of_full(const finder *self, const literal *written, const likeness *like) {
    if (written->ending == ENDS_IN_CODE) {
        return ROLE_PART;
    }
    if (like->closes) {
        return ROLE_WHOLE;
    }
    const bool is_body = like->as_body > like->as_whole ||
                         (like->as_body == like->as_whole && self->commands.sealed == 0);
    if (like->direction == OTSC_COMMAND && appends_checksums(self) && is_body) {
        return ROLE_BODY; // whose Length is too small
    }
    return is_filled_in_later(self, written, like) ? ROLE_PART : ROLE_WHOLE;
}

// Nothing in the file could finish it, and the others are whole or it goes straight out.
static bool is_left_unfinished(const finder *self, const literal *written, size_t alike) {
    return written->ending == ENDS_CLOSED && !self->habits.computes_checksum &&
           (self->commands.sealed > alike ||
            is_sent_as_written(self->text->chars, literal_start(written)));
}

static literal_role role_of_one_short(const finder *self, const literal *written,
                                      const likeness *like) {
    const bool is_valid = otsc_fits(like->as_body);
    if (like->closes && !is_valid && written->ending != ENDS_IN_CODE) {
        return ROLE_WHOLE;
    }
    if (like->direction != OTSC_COMMAND) {
        return ROLE_PART; // to compare the start of a reply with
    }
    if (is_left_unfinished(self, written, self->commands.bodies)) {
        return ROLE_WHOLE;
    }
    // Zeros that are not valid hold the places of values.
    const bool may_change = written->ending != ENDS_CLOSED || like->ends_in_blank ||
                            is_patched_later(&self->habits, literal_start(written));
    if (is_valid || may_change) {
        return is_valid ? ROLE_BODY : ROLE_PART;
    }
    // A checksum of ours would hide that its last byte is one, and that another is missing.
    const bool may_be_body =
        appends_checksums(self) || (self->habits.computes_checksum && self->commands.sealed == 0);
    return may_be_body ? ROLE_BODY : ROLE_WHOLE;
}

static literal_role role_of_stub(const finder *self, const literal *written, const likeness *like) {
    if (written->ending == ENDS_IN_CODE) {
        return ROLE_PART;
    }
    if (like->closes && !otsc_fits(like->as_prefix) &&
        (like->direction == OTSC_COMMAND || otsc_fits(like->as_whole))) {
        return ROLE_WHOLE;
    }
    if (like->direction != OTSC_COMMAND || written->ending != ENDS_CLOSED) {
        return ROLE_PART;
    }
    if (otsc_fits(like->as_body) && like->as_prefix < OTSC_FIT_WRONG_VALUE) {
        return ROLE_BODY; // whose Length is too large
    }
    const bool has_data = written->size > otsc_wire_size(OTSC_COMMAND, 0);
    return has_data && is_left_unfinished(self, written, self->commands.stubs) ? ROLE_WHOLE
                                                                               : ROLE_PART;
}

// Code may put a header before bytes that lack one, unless their checksum leaves it out too.
static bool may_get_header(const finder *self, const literal *written) {
    const char *chars = self->text->chars;
    return is_one_of(mark_before(chars, literal_start(written)), ",+.&") ||
           ((self->has_lone_header || self->habits.computes_checksum) &&
            otsc_xor(written->bytes, written->size) != 0);
}

static literal_role role_of(const finder *self, const literal *written, const likeness *like) {
    if (like->form == FORM_HEAD || like->form == FORM_TEMPLATE) {
        return ROLE_PART;
    }
    if (written->has_odd_digit) {
        const char *after = literal_end(written) + 1;
        return ending_at(after) == ENDS_CLOSED && like->missing <= 1 ? ROLE_ODD : ROLE_PART;
    }
    if (like->form == FORM_GOOD) {
        return ROLE_WHOLE;
    }
    if (like->form == FORM_DISGUISED) {
        return like->missing > 0 && may_get_header(self, written) ? ROLE_PART : ROLE_WHOLE;
    }
    if (like->missing <= 0) {
        return role_of_full(self, written, like);
    }
    return like->missing == 1 ? role_of_one_short(self, written, like)
                              : role_of_stub(self, written, like);
}

static bool has_sicp(const finder *self) {
    return self->sicp == LIKE_SURELY ||
           (self->sicp == LIKE_LIKELY && self->habits.speaks_of_displays);
}

static uint64_t visit_frames(finder *self, found_frame_fn *visit, void *context) {
    const char *chars = self->text->chars;
    scanner scan = {.text = chars, .at = chars, .catalog = self->catalog};
    comment_cursor comments = comments_of(self->text->name, chars);
    const bool is_source =
        text_kind_of(self->text->name) == TEXT_SOURCE || self->commands.sealed == 0;
    uint64_t building_line = 0;
    while (scanner_next(&scan)) {
        const char *start = literal_start(&scan.found);
        if (!(scan.like.is_sicp ? has_sicp(self) : self->has_sure_frame) ||
            scan.like.form == FORM_HEADER || is_marked_to_ignore(chars, start)) {
            continue;
        }
        found_frame found = {
            .written = &scan.found,
            .role = role_of(self, &scan.found, &scan.like),
            .direction = scan.like.direction,
            .is_sicp = scan.like.is_sicp,
            .in_comment = is_in_comment(&comments, start),
            .start = place_of(self, start),
        };
        found.end = place_of(self, literal_end(&scan.found));
        const bool is_built = self->habits.computes_checksum
                                  ? found.role == ROLE_PART || found.role == ROLE_BODY
                                  : found.role == ROLE_PART && is_source;
        if (building_line == 0 && is_built && found.direction == OTSC_COMMAND &&
            !found.in_comment) {
            building_line = found.start.line;
        }
        visit(context, &found);
    }
    scanner_free(&scan);
    return building_line;
}

static void rewind_place(finder *self) {
    const char *chars = self->text->chars;
    self->counted = chars + (strncmp(chars, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    self->place = (text_place){self->text->lines_before + 1, 1};
    if (((uint8_t)*self->counted & 0xC0U) == 0x80U) { // so that counting can look back
        self->counted++;
        self->place.column++;
    }
}

code_survey find_frames(const code_text *text, const otsc_catalog *catalog, found_frame_fn *visit,
                        void *context) {
    finder self = {.text = text, .catalog = catalog};
    code_survey survey = {0};
    if (!take_census(&self)) {
        return survey;
    }
    habits_read(&self.habits, comments_of(text->name, text->chars));
    survey.computes_checksum = self.habits.computes_checksum;
    if (self.has_sure_frame || has_sicp(&self)) {
        rewind_place(&self);
        survey.building_line = visit_frames(&self, visit, context);
    }
    if (survey.building_line == 0 && self.first_head != NULL && self.habits.computes_checksum &&
        self.habits.speaks_of_displays) {
        rewind_place(&self);
        survey.building_line = place_of(&self, self.first_head).line;
    }
    survey.building_line = text_kind_of(text->name) == TEXT_PROSE ? 0 : survey.building_line;
    return survey;
}

void *open_excerpt(chunk_sink sink, const char *name) {
    const link_info info = {.name = name,
                            .address = name,
                            .traits = {.start = OTSC_START_CLEAN, .written = true},
                            .is_excerpt = true};
    return sink.open(sink.context, &info);
}

void feed_alone(const found_frame *found, const char *name, chunk_sink sink) {
    uint8_t bytes[LITERAL_MAX + 1];
    size_t size = found->written->size;
    memcpy(bytes, found->written->bytes, size);
    size = found->role == ROLE_BODY ? seal_bytes(bytes, size) : size;
    void *link = open_excerpt(sink, name);
    const otsc_chunk chunk = {.kind = OTSC_CHUNK_BYTES,
                              .stamp = {.time_ns = OTSC_NO_TIME, .packet = found->start.line},
                              .bytes = bytes,
                              .size = size};
    sink.feed(sink.context, link, &chunk);
    sink.end(sink.context, link);
}

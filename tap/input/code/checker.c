// Hands each literal to the core, and adds its place and its corrected text to the record.
#include "input/code/checker.h"

#include <stdlib.h>

#include "base/memory.h"
#include "input/code/literal/rewrite.h"
#include "input/code/literal/syntax.h"
#include "input/code/scanner.h"
#include "session/session.h"

struct checker {
    const otsc_catalog *catalog;
    otsc_dialect_set dialect;
    checked_fn *on_record;
    void *context;
    session *session;
    otsc_fit_cache *fits;
    uint64_t records;
    writer replacement;
    writer fix;
    // Of the call at hand.
    const code_text *text;
    file_verdict *verdict;
    const found_frame *found;
    bool has_literals;
    bool has_sicp_note;
    otsc_dialect_set spoken;
    otsc_dialect_set draft;
    uint64_t bodies;
    bool has_record; // of that literal
};

static otsc_fit_sets fits_of(checker *self, otsc_dialect_set also, const otsc_frame *frame) {
    if (self->fits == NULL) {
        self->fits = must_allocate(1, sizeof *self->fits);
    }
    otsc_fit_sets fits =
        otsc_judge_among(self->fits, self->catalog, self->catalog->usual | also, frame, NULL);
    otsc_judge_elsewhere(&fits, self->catalog, frame, NULL);
    return fits;
}

// The first pass, which learns the file's dialect from what is not damaged.
static void weigh_frame(void *context, const found_frame *found) {
    checker *self = context;
    otsc_frame frame;
    self->has_literals = true;
    if (!found->in_comment && intact_frame(found->written, found->role != ROLE_WHOLE, &frame)) {
        const otsc_fit_sets fits = fits_of(self, self->dialect & self->catalog->all, &frame);
        verdict_weigh(self->verdict, self->catalog, &fits, found->start.line);
    }
}

// One frame alone may be too little to call up the dialect that its file is written for.
static void read_in_files_dialect(checker *self, otsc_record *record) {
    const otsc_catalog *catalog = self->catalog;
    const otsc_dialect_set own = (self->draft != 0 ? self->draft : self->spoken) & ~catalog->usual;
    const otsc_finding_set misfits = otsc_finding_bit(OTSC_FINDING_UNKNOWN_COMMAND) |
                                     otsc_finding_bit(OTSC_FINDING_PAYLOAD_SIZE) |
                                     otsc_finding_bit(OTSC_FINDING_VALUE_RANGE);
    if (own == 0 || self->dialect != 0 || record->findings == 0 ||
        (record->findings & ~misfits) != 0) {
        return;
    }
    const otsc_fit_sets fits = fits_of(self, own, &record->piece.frame);
    const otsc_fit least = self->draft != 0 ? OTSC_FIT_LOOSE : OTSC_FIT_WRONG_VALUE;
    if ((fits.at_least[least] & own) == 0) {
        return;
    }
    record->advice = (otsc_advice){.outcome = OTSC_NO_ADVICE};
    if (self->draft != 0) { // it is used only when named, but we must not advise against it
        record->circumstances.drafts = own;
        return;
    }
    otsc_readings readings;
    const bool is_valid = (fits.at_least[OTSC_FIT_LOOSE] & own) != 0;
    record->findings = is_valid ? 0 : otsc_finding_bit(OTSC_FINDING_VALUE_RANGE);
    record->candidates |= own;
    record->dialects = record->known = own;
    otsc_record_readings(record, &readings);
    record->op = readings.items[0].op;
}

// Whether the replacement, in the literal's place, gives these bytes.
static bool reads_back(const checker *self, const uint8_t *bytes, size_t size) {
    const literal *old = self->found->written;
    const char *line = line_start(self->text->chars, literal_start(old));
    const size_t lead = (size_t)(literal_start(old) - line);
    writer text = writer_to(WRITER_TO_MEMORY);
    write_chars(&text, line, lead);
    write_chars(&text, self->replacement.chars, self->replacement.length);
    write_chars(&text, literal_end(old), (size_t)(line_end(literal_end(old)) - literal_end(old)));
    const char *chars = writer_string(&text);
    scanner scan = {.text = chars, .at = chars + lead, .catalog = self->catalog};
    const bool is_same = scanner_next(&scan) && scan.found.size >= size &&
                         memcmp(scan.found.bytes, bytes, size) == 0;
    scanner_free(&scan);
    writer_free(&text);
    return is_same;
}

static void add_fix(checker *self, const otsc_record *record, const otsc_frame *fix,
                    source_place *place) {
    const literal *written = self->found->written;
    uint8_t bytes[OTSC_FRAME_MAX + LITERAL_MAX];
    const size_t frame_size = otsc_frame_write(fix, bytes) - place->lacks_checksum;
    size_t size = frame_size;
    // What follows the frame in its literal is not the fix's concern.
    for (size_t at = record->piece.size; at < written->size; at++) {
        bytes[size++] = written->bytes[at];
    }
    self->replacement.length = self->fix.length = 0;
    write_replacement(&self->replacement, written, bytes, size);
    if (reads_back(self, bytes, frame_size)) {
        write_for_showing(&self->fix, self->text->chars, written, bytes, size);
        place->replacement = writer_string(&self->replacement);
    } else {
        write_spaced_hex(&self->fix, bytes, frame_size);
    }
    place->fix = writer_string(&self->fix);
}

// Whatever the digits were meant to be, no frame can be read from them.
static void make_unreadable(otsc_record *record, source_place *place) {
    const otsc_piece piece = record->piece;
    record->type = OTSC_RECORD_JUNK;
    record->op = OTSC_NO_OP;
    record->findings = otsc_finding_bit(OTSC_FINDING_JUNK);
    record->piece = (otsc_piece){
        .bytes = piece.bytes, .size = piece.size, .stamp = piece.stamp, .shape = OTSC_SHAPE_JUNK};
    place->end.column++;
    place->cause = "This begins like a frame, but has an odd number of hex digits. Each byte needs "
                   "two: one digit is missing, or there is one too many.";
}

// Whether a damaged frame has bytes after it, other than padding and a line ending.
static bool runs_on(const otsc_record *record, const literal *written) {
    for (size_t at = record->piece.size; at < written->size; at++) {
        if (strchr("\r\n", written->bytes[at]) == NULL) {
            return record->piece.shape != OTSC_SHAPE_GOOD;
        }
    }
    return false;
}

static void take_record(void *context, const otsc_record *judged) {
    checker *self = context;
    const found_frame *found = self->found;
    const bool is_first = !self->has_record;
    // Numbers after a frame may be its size, a time-out or padding.
    if (!is_first && (found->role != ROLE_WHOLE || judged->piece.shape != OTSC_SHAPE_LINE_ENDING)) {
        return;
    }
    otsc_record record = *judged;
    source_place place = {
        .file = self->text->name,
        .start = found->start,
        .end = found->end,
        .in_comment = found->in_comment,
        .lacks_checksum = found->role == ROLE_BODY,
    };
    record.n = ++self->records;
    self->has_record = true;
    if (found->role == ROLE_ODD) {
        make_unreadable(&record, &place);
    } else if (is_first && record.type == OTSC_RECORD_FRAME && runs_on(&record, found->written)) {
        record.findings = otsc_finding_bit(OTSC_FINDING_LENGTH);
        place.cause = "There are more bytes than Length says, and the checksum fits neither size. "
                      "What was meant cannot be told.";
    }
    if (!otsc_is_sicp(&record.piece.frame)) {
        read_in_files_dialect(self, &record);
    } else if (otsc_has_finding(record.findings, OTSC_FINDING_SICP_NOTE)) { // once a file is enough
        record.findings = self->has_sicp_note || found->in_comment ? 0 : record.findings;
        self->has_sicp_note |= !found->in_comment;
    }
    self->verdict->sicp_frames += is_first && !found->in_comment && found->is_sicp;
    otsc_frame fix;
    if (place.cause == NULL && otsc_record_mend(&record, &fix)) {
        add_fix(self, &record, &fix, &place);
    }
    self->verdict->frames += is_first && !found->in_comment;
    self->on_record(self->context, &record, &place);
}

static void take_frame(void *context, const found_frame *found) {
    checker *self = context;
    if (self->session == NULL) { // most runs find nothing
        self->session = session_new(self->catalog, self->dialect, 0, take_record, self);
    }
    self->found = found;
    self->has_record = false;
    self->bodies +=
        found->role == ROLE_BODY && !found->in_comment && found->written->ending == ENDS_CLOSED;
    if (found->role != ROLE_PART) {
        feed_alone(found, self->text->name, session_sink(self->session));
    } else if (!found->in_comment) {
        self->verdict->templates++;
    }
}

checker *checker_new(const otsc_catalog *catalog, otsc_dialect_set dialect, checked_fn *on_record,
                     void *context) {
    checker *self = must_allocate(1, sizeof *self);
    *self = (checker){.catalog = catalog,
                      .dialect = dialect,
                      .on_record = on_record,
                      .context = context,
                      .replacement = writer_to(WRITER_TO_MEMORY),
                      .fix = writer_to(WRITER_TO_MEMORY)};
    return self;
}

void checker_free(checker *self) {
    session_free(self->session);
    writer_free(&self->replacement);
    writer_free(&self->fix);
    free(self->fits);
    free(self);
}

void checker_check(checker *self, const code_text *text, file_verdict *verdict) {
    self->text = text;
    self->verdict = verdict;
    self->bodies = 0;
    self->has_literals = self->has_sicp_note = false;
    const code_survey survey = find_frames(text, self->catalog, weigh_frame, self);
    if (self->has_literals) {
        self->spoken = verdict_dialects(verdict, self->catalog);
        self->draft = verdict_draft(verdict, self->catalog);
        find_frames(text, self->catalog, take_frame, self);
    }
    verdict->bare_bodies += survey.computes_checksum ? 0 : self->bodies;
    verdict->building_line =
        verdict->building_line > 0 ? verdict->building_line : survey.building_line;
}

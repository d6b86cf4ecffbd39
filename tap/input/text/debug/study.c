// Finds the frames in a log's lines, and makes a layout of the label before each.
#include "input/text/debug/study.h"

#include "input/text/debug/guess.h"
#include "input/text/scan.h"
#include "input/text/signs.h"

enum { LONG_LIST = 8 };

// A driver may read a frame's head and then its body, and log them under two labels.
static bool study_body(layouts *self, const label *place, spelled_bytes *read) {
    const layout head = *self->last_open;
    uint8_t joined[2 * OTSC_FRAME_MAX];
    if (place->words == 0 || !layout_read(&head, place, read) || read->size < 2 ||
        read->ending != ENDS_CLEANLY ||
        otsc_good_frame_size(joined, layout_join(&head, place, read, joined)) !=
            head.open_size + read->size) {
        return false;
    }
    self->last_open->proof = PROOF_GOOD;
    self->last_open->open_size = 0;
    layout *body = layouts_find_or_add(self, place->key);
    memcpy(body->open, head.open, head.open_size);
    body->open_size = head.open_size;
    body->open_peer = head.open_peer;
    layouts_note_bytes(self, body, place, read);
    return true;
}

// "AG 01 00 00 00" is a slip of the finger, and no frame without a header.
static bool follows_slip(const label *place) {
    const char *at = place->at;
    return at - place->line >= 3 && at[-1] == ' ' && is_word_char(at[-2]) && is_word_char(at[-3]) &&
           (at - place->line == 3 || !is_word_char(at[-4])) && !is_digit(at[-3]) &&
           side_of_word(at - 3, 2).side == SIDE_NONE;
}

// Among thousands of pointers, ids and hashes, one looks like a damaged frame by chance.
static bool may_be_id(const label *place, const spelled_bytes *read) {
    if (!read->spelled.packed) {
        return false;
    }
    const bool is_announced =
        place->side.strength >= WORD_WEAK_VERB ||
        (place->side.strength == WORD_NOUN && is_one_of(label_last_mark(place), ":'"));
    if (otsc_starts_like_sicp(read->bytes, read->size)) { // a few digits say little by themselves
        return !is_announced && place->at > place->line;
    }
    const bool is_telling = first_direction(read->bytes, read->size) != OTSC_NO_DIRECTION ||
                            (read->size / 2 >= OTSC_FRAME_MIN && is_hex((char)read->bytes[0]));
    return otsc_strongest_sign(read->bytes, read->size) < OTSC_SIGN_MISTAKE ||
           !(is_announced || is_telling);
}

static bool may_be_pointer(const spelled_bytes *read) {
    const size_t digits =
        strncmp(read->start, "0x", 2) == 0 ? count_while(read->start + 2, is_hex) : 0;
    return digits >= POINTER_DIGITS_MIN && digits <= POINTER_DIGITS_MAX;
}

// Whether bytes that no proven layout reads are worth a new one.
static bool teaches(layouts *self, const label *place, const spelled_bytes *read,
                    layout_proof proof) {
    if (otsc_starts_like_sicp(read->bytes, read->size) && may_be_id(place, read)) {
        return false;
    }
    if (proof == PROOF_GOOD || read->ending == ENDS_IN_DOUBT) {
        return read->ending != ENDS_IN_DOUBT && (starts_like_frame(read->bytes, read->size) ||
                                                 !layouts_have_better_next(self, place));
    }
    if (proof == PROOF_NONE || layouts_have_better_next(self, place)) {
        return false;
    }
    if (otsc_header_kind(read->bytes[0]) != OTSC_NO_DIRECTION) {
        return proof == PROOF_DAMAGED || read->ending != ENDS_AT_WORD ||
               spelling_figure(read->start) == UINT64_MAX;
    }
    return !follows_slip(place) && !may_be_id(place, read) &&
           (place->side.side != SIDE_NONE || layouts_have_spelling(self, &read->spelled) ||
            (label_is_logged(place) && read->size >= OTSC_FRAME_MIN));
}

static bool may_be_traffic(const label *place, const spelled_bytes *read) {
    const bool is_list =
        !read->spelled.packed && !read->has_literal && read->spelled.separator[0] != '.';
    if (place->side.strength >= WORD_NOUN) {
        return read->has_escape || (is_list && read->size > 1) || read->ending == ENDS_CLEANLY;
    }
    const bool is_mac = read->size == 6 && read->spelled.separator[0] == ':';
    return read->has_escape ||
           (read->size >= FRAME_OPENING && !is_mac &&
            (is_list || (read->spelled.packed && *next_word(read->end) == '\0')));
}

typedef struct {
    label place;
    const char *tried_until; // a long list that held no frame is not tried again from within
    const char *figure_end;  // of a number that was passed over, though it could be a byte
    bool may_hold_bytes;
} study;

// Returns the end of the bytes that it has learnt from; NULL if there are none.
static const char *study_new(layouts *self, study *line, bool only_good) {
    const label *place = &line->place;
    spelled_bytes read;
    layout_proof proof = guess_bytes(self, place, &read);
    if (read.size == 0 || (proof != PROOF_GOOD && (only_good || may_be_pointer(&read)))) {
        return NULL;
    }
    line->may_hold_bytes |= proof != PROOF_NONE || may_be_traffic(place, &read);
    const lead leading = guess_lead(place, &read);
    if (leading != LEAD_IS_BYTES) {
        line->figure_end = leading == LEAD_IS_FIGURE
                               ? next_word(place->at + count_while(place->at, is_hex))
                               : NULL;
        return NULL;
    }
    if (proof > PROOF_STUB && !only_good) {
        guess_figure_after(place, false, &read);
    }
    if (!teaches(self, place, &read, proof)) {
        line->tried_until = read.size >= LONG_LIST && read.ending != ENDS_IN_DOUBT &&
                                    proof == PROOF_NONE && (read.has_escape || !read.has_literal)
                                ? read.end
                                : line->tried_until;
        return NULL;
    }
    layout *known = layouts_find_or_add(self, place->key);
    known->open_size = proof == PROOF_STUB ? 0 : known->open_size;
    known->after_figure =
        line->figure_end == place->at && (known->lines == 0 || known->after_figure);
    layouts_note_bytes(self, known, place, &read);
    return known->proof > PROOF_STUB ? read.end : NULL;
}

// A good frame in another spelling changes the layout's; but hex in a string is text that was sent.
static const char *study_known(layouts *self, study *line, layout *known, spelled_bytes *read) {
    const label *place = &line->place;
    if (layouts_proof_in(read->bytes, read->size) != PROOF_GOOD &&
        (known->spelled.kind == SPELLED_AS_STRING
             ? read->has_escape
             : known->proof != PROOF_GOOD || read->ending == ENDS_IN_DOUBT)) {
        const char *end = study_new(self, line, true);
        if (end != NULL) {
            return end;
        }
        layout_read(known, place, read);
    }
    if (!known->spelled.figure_after) {
        guess_figure_after(place, known->proof == PROOF_GOOD, read);
    } else if (ends_with_frame(read->bytes, read->size) && !is_digit(*next_word(read->end))) {
        read->spelled.figure_after = false;
    }
    known->after_figure &= line->figure_end == place->at;
    layouts_note_bytes(self, known, place, read);
    return read->end;
}

// A frame's first byte does not show its spelling, so the next piece may have any.
static bool study_piece(layouts *self, layout *stub, const label *place, spelled_bytes *read) {
    spelling spellings[1 + SPELLINGS_MAX] = {stub->spelled};
    const size_t count = 1 + spellings_at(place->line, place->at, spellings + 1);
    size_t best = count;
    size_t best_score = 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t joined[2 * OTSC_FRAME_MAX];
        if (!spelling_read(&spellings[i], place->line, place->at, read) ||
            read->ending != ENDS_CLEANLY ||
            (read->has_literal && !read->has_escape && read->size > 1) ||
            layout_join(stub, place, read, joined) == 0) {
            continue;
        }
        const size_t score = (size_t)(read->end - read->start) +
                             (layouts_have_spelling(self, &spellings[i]) ? SPELLING_LINE_MAX : 0);
        best = score > best_score ? i : best;
        best_score = score > best_score ? score : best_score;
    }
    if (best < count) {
        spelling_read(&spellings[best], place->line, place->at, read);
        layouts_note_bytes(self, stub, place, read);
    }
    return best < count;
}

static const char *study_place(layouts *self, study *line) {
    const label *place = &line->place;
    if (label_is_at_prose(place)) {
        return NULL;
    }
    spelled_bytes read = {.bytes = self->bytes[0]};
    layout *known = layouts_read(self, place, &read);
    if (known != NULL) {
        return study_known(self, line, known, &read);
    }
    known = layouts_find(self, place->key);
    if (known != NULL && known->open_size > 0 && study_piece(self, known, place, &read)) {
        line->may_hold_bytes = true;
        line->tried_until = read.end;
        return known->proof > PROOF_STUB ? read.end : NULL;
    }
    written_time time;
    if (place->side.strength < WORD_NOUN && written_time_scan(place->at, &time) > 0) {
        return NULL; // 21:01:00
    }
    const char *end = study_new(self, line, known != NULL && known->proof == PROOF_GOOD);
    if (end == NULL && self->last_open != NULL && self->last_open->key != place->key &&
        study_body(self, place, &read)) {
        return read.end;
    }
    return end;
}

bool study_is_bare(layouts *self, const char *line) {
    const size_t first = count_while(line, is_hex);
    const bool is_epoch = first > 2 && line[first] != '\0' && is_digit(line[first - 1]);
    if (!is_epoch && line[strspn(line, "0123456789abcdefABCDEF \t")] == '\0') {
        self->frames += first > 0;
        return true;
    }
    label place = label_start(line);
    if (starts_comment(place.at) || strncmp(place.at, "/*", 2) == 0) {
        return true;
    }
    for (; !label_is_at_end(&place) && place.words + place.figures == 0; label_step(&place)) {
        spelled_bytes read;
        written_time time;
        const size_t time_length = written_time_scan(place.at, &time);
        if (time_length > 0) {
            return place.at[time_length] == '\0' && time.date_mark == '\0' &&
                   time.fraction_digits == 0;
        }
        const layout_proof proof = guess_bytes(self, &place, &read);
        if (read.size > 0 && read.has_literal && read.spelled.escapes >= ESCAPES_DOLLAR) {
            return proof <= PROOF_STUB && layouts_find(self, place.key) == NULL;
        }
        if (read.size > 0 &&
            (proof > PROOF_STUB || *next_word(read.end) == '\0' || read.has_escape)) {
            self->frames += proof > PROOF_STUB;
            return true;
        }
    }
    return false;
}

bool study_line(layouts *self, const char *line) {
    study state = {.place = label_start(line), .tried_until = line};
    bool has_bytes = false;
    self->lines++;
    while (!label_is_at_end(&state.place) && !(has_bytes && starts_comment(state.place.at))) {
        const char *end = state.place.at >= state.tried_until ? study_place(self, &state) : NULL;
        if (end != NULL) {
            label_pass_bytes(&state.place, end);
            has_bytes = true;
        } else {
            label_step(&state.place);
        }
    }
    return has_bytes || state.may_hold_bytes;
}

// Judges each way to read a place by the frames that it gives.
#include "input/text/debug/guess.h"

#include "input/text/scan.h"
#include "input/text/signs.h"

static bool fits_base(const layouts *self, const spelling *how) {
    return self->base == NUMBER_BASE_AUTO || how->kind == SPELLED_AS_STRING ||
           *how->marker != '\0' ||
           (how->kind == SPELLED_DECIMAL) == (self->base == NUMBER_BASE_DECIMAL);
}

// The string of a system call is what was sent, and so is one that goes on with an escape.
static bool is_text_sent(const label *place, const spelled_bytes *read) {
    return read->spelled.kind != SPELLED_AS_STRING &&
           (label_is_of_system_call(place) ||
            (place->at > place->line && place->at[-1] == '\'' && *read->end == '\\' &&
             *read->spelled.marker == '\0'));
}

// "5, 1, 0, 51, 55" is a good SICP frame in either base, and hex is seldom written so.
static bool is_unpadded_hex(const spelled_bytes *read) {
    return read->spelled.kind != SPELLED_DECIMAL && *read->spelled.marker == '\0' &&
           is_digit(read->start[0]) && !is_hex(read->start[1]);
}

// Of equal proofs the one that the log has used wins, and then the longest.
layout_proof guess_bytes(layouts *self, const label *place, spelled_bytes *best) {
    spelling spellings[SPELLINGS_MAX];
    const size_t count = spellings_at(place->line, place->at, spellings);
    size_t best_score = 0;
    layout_proof best_proof = PROOF_NONE;
    *best = (spelled_bytes){.bytes = self->bytes[0]};
    for (size_t i = 0; i < count; i++) {
        spelled_bytes read = {.bytes = self->bytes[best->bytes == self->bytes[0]]};
        if (!fits_base(self, &spellings[i]) ||
            !spelling_read(&spellings[i], place->line, place->at, &read) ||
            is_text_sent(place, &read)) {
            continue;
        }
        if (best_proof != PROOF_NONE && read.has_literal && read.end == best->end) {
            continue; // b'a601' is more likely hex than text; fields.c may know better
        }
        const layout_proof proof = layouts_proof_in(read.bytes, read.size);
        const size_t score = proof * 8U + (read.ending != ENDS_IN_DOUBT) * 4U +
                             layouts_have_spelling(self, &read.spelled) * 2U +
                             !(proof == PROOF_GOOD && is_unpadded_hex(&read));
        if (score > best_score || (score == best_score && proof <= PROOF_STUB &&
                                   read.size + read.has_escape > best->size)) {
            best_score = score;
            best_proof = proof;
            *best = read;
        }
    }
    return best_proof;
}

lead guess_lead(const label *place, const spelled_bytes *read) {
    const spelling *how = &read->spelled;
    const char *at = read->start;
    if (how->kind == SPELLED_AS_STRING || how->separator[0] == '\0' || *how->marker != '\0' ||
        label_encloses(place) || starts_like_frame(read->bytes, read->size)) {
        return LEAD_IS_BYTES;
    }
    const bool is_narrow = spelling_figure(at) < 10 && how->kind == SPELLED_SHORT_HEX &&
                           (size_t)(read->end - at) == 3 * read->size - 2;
    if (is_narrow || spelling_figure(at) == read->size - 1 || read->bytes[0] == read->size - 1) {
        return LEAD_IS_COUNT;
    }
    for (size_t i = 1; i <= LEADING_BYTES_MAX && i < read->size && at != NULL; i++) {
        if (spelling_figure(at) > INT8_MAX || spelling_figure(at) == 0 ||
            how->separator[0] != ' ') {
            break;
        }
        if (starts_like_frame(read->bytes + i, read->size - i)) {
            return LEAD_IS_FIGURE;
        }
        at = spelling_after_separator(how, at + count_while(at, is_digit));
    }
    return LEAD_IS_BYTES;
}

void guess_figure_after(const label *place, bool only_count, spelled_bytes *read) {
    spelling how = read->spelled;
    if (how.kind == SPELLED_AS_STRING || how.separator[0] == '\0' || label_encloses(place)) {
        return;
    }
    const char *next = spelling_after_separator(&how, read->end);
    const char *last = read->end;
    while (last > read->start && is_word_char(last[-1])) {
        last--;
    }
    const size_t size = read->size;
    if (next != NULL && is_digit(*next)) {
        how.figure_after =
            (!only_count && ends_with_frame(read->bytes, size)) || spelling_figure(next) == size;
    } else {
        how.figure_after =
            spelling_figure(last) == size - 1 && size > 2 && read->bytes[size - 2] != '\r' &&
            !otsc_is_open_frame(read->bytes, size - 1) && !ends_with_frame(read->bytes, size) &&
            (!only_count || ends_with_frame(read->bytes, size - 1));
    }
    if (how.figure_after) {
        spelling_read(&how, place->line, place->at, read);
    }
}

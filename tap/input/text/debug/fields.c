// Reads a line as its proven layout says, or else as the layouts that it is like.
#include "input/text/debug/fields.h"

#include "input/text/scan.h"
#include "input/text/signs.h"

// With so many lines, a layout has shown all that it is going to.
enum { LINES_ENOUGH = 4, FRAMES_FOR_NAMES = 16, BYTES_TELLING = 3, BYTES_LISTED = 4 };

static size_t models_of_side(const layouts *known, log_side side) {
    size_t count = 0;
    for (size_t i = 0; i < known->model_count; i++) {
        count += known->models[i].side == side;
    }
    return count;
}

static bool is_figure(const spelled_bytes *read) {
    return read->start + strspn(read->start, "0123456789 ,") >= read->end;
}

static bool are_bytes(const spelled_bytes *read) {
    return read->size >= BYTES_LISTED && !is_figure(read) &&
           !(read->has_literal && otsc_is_printable(read->bytes[0]));
}

// At a wrong baud rate, "Received:" is never followed by a frame. It is known by its twin, "Sent:".
static bool is_twin(const layouts *known, const layout_model *model, const label *place,
                    const spelled_bytes *read) {
    const bool is_verb = place->side.strength >= WORD_WEAK_VERB;
    const bool is_padded = read->start[0] == '0' && is_digit(read->start[1]);
    return model->shape == place->shape && place->side.side != SIDE_NONE &&
           (read->size >= BYTES_TELLING || (is_verb && (is_padded || !is_figure(read)))) &&
           (model->side == place->side.side ? is_verb
                                            : models_of_side(known, place->side.side) == 0);
}

// The same logger's reply in other words, where no one wording is the rule for replies.
static bool is_other_reply(const layouts *known, const layout_model *model, const label *place,
                           const spelled_bytes *read) {
    const bool starts_oddly = read->has_literal ? otsc_is_printable(read->bytes[0])
                                                : spelling_figure(read->start) == read->size - 1 ||
                                                      read->bytes[0] == read->size - 1;
    return !starts_oddly && model->origin == place->origin &&
           model->lead == label_last_mark(place) && place->side.side == SIDE_IN &&
           read->ending == ENDS_CLEANLY && read->size >= BYTES_TELLING &&
           (read->size >= BYTES_LISTED || !read->spelled.packed) &&
           !(read->spelled.packed && is_figure(read)) && models_of_side(known, SIDE_IN) != 1;
}

static bool read_as_alike(const layouts *known, const label *place, line_fields *out,
                          spelled_bytes *read) {
    const bool has_replies = (known->directions & direction_bit(OTSC_REPLY)) != 0;
    for (size_t i = 0; i < known->model_count && (place->side.side != SIDE_NONE || !has_replies);
         i++) {
        const layout_model *model = &known->models[i];
        if (!spelling_read(&model->spelled, place->line, place->at, read) ||
            (read->has_literal && !read->has_escape)) {
            continue;
        }
        if ((read->ending != ENDS_AT_WORD && is_twin(known, model, place, read)) ||
            is_other_reply(known, model, place, read)) {
            return true;
        }
        const bool is_named = place->side.side == SIDE_IN && place->side.strength >= WORD_NOUN;
        const bool is_placed = (place->side.strength >= WORD_WEAK_VERB || !has_replies) &&
                               model->lead == label_last_mark(place);
        if (out->others == NULL && known->is_log && (is_named || is_placed) && are_bytes(read)) {
            out->others = place->at;
        }
    }
    return false;
}

// A frame's first bytes that nothing completes, such as a command that was cut at its first 00.
static layout *read_as_stub(layouts *known, const label *place, spelled_bytes *read) {
    layout *stub = layouts_find(known, place->key);
    if (stub == NULL || stub->proof != PROOF_STUB ||
        !spelling_read(&stub->spelled, place->line, place->at, read) || read->size < 2 ||
        !otsc_is_open_frame(read->bytes, read->size) ||
        (known->model_count > 0 && !layouts_have_spelling(known, &read->spelled))) {
        return NULL;
    }
    if (known->model_count > 0 && read->spelled.packed && place->side.strength < WORD_NOUN) {
        return NULL; // an id such as a6f3
    }
    const bool is_decimal_prose = is_figure(read) && read->spelled.kind == SPELLED_DECIMAL &&
                                  otsc_header_kind(read->bytes[0]) == OTSC_REPLY;
    return (place->side.side != SIDE_NONE || !is_figure(read)) && !is_decimal_prose &&
                   (read->ending != ENDS_AT_WORD || !is_figure(read))
               ? stub
               : NULL;
}

static bool is_quoted_hex(const line_field *field) {
    const char *at = field->place.at;
    return field->read.spelled.kind == SPELLED_PAIRS && at - field->place.line >= 2 &&
           is_one_of(at[-1], "'\"") && !is_one_of(at[-2], ":=") && *field->read.end == at[-1];
}

static bool gives_count(const char *line, size_t count) {
    for (const char *at = line; *at != '\0'; at++) {
        if ((at == line || !is_word_char(at[-1])) && spelling_figure(at) == count &&
            (starts_with_word(at + count_while(at, is_digit), " bytes") ||
             (at - line >= 4 && starts_with_word(at - 4, "len=")))) {
            return true;
        }
    }
    return false;
}

// b'A601...' is text that was sent if the log counts its characters as bytes, or shows the other
// side's bytes as escapes in the same way. Python's hexlify() writes no capitals.
static bool is_text_sent(const layouts *known, const line_field *field) {
    const size_t length = (size_t)(field->read.end - field->read.start);
    const bool has_capitals = strcspn(field->read.start, "ABCDEF") < length;
    for (size_t i = 0; i < known->model_count && field->place.side.side != SIDE_IN; i++) {
        const layout_model *model = &known->models[i];
        if (model->spelled.opener == *field->read.end && model->side == SIDE_IN &&
            (model->shape == field->place.shape || has_capitals)) {
            return true;
        }
    }
    return gives_count(field->place.line, length);
}

// "read 9 bytes:" may be followed by the whole buffer, with what was in it before.
static void drop_padding(line_field *field) {
    spelled_bytes *read = &field->read;
    const size_t size = otsc_good_frame_size(read->bytes, read->size);
    if (size > 0 && size < read->size && !gives_count(field->place.line, read->size) &&
        !starts_like_frame(read->bytes + size, read->size - size) &&
        gives_count(field->place.line, size)) {
        read->size = size;
    }
}

static bool is_certain(const line_field *field) {
    const layout *known = field->known;
    const spelled_bytes *read = &field->read;
    if (known == NULL || known->proof == PROOF_STUB) {
        return false;
    }
    const bool may_be_text = read->spelled.kind == SPELLED_AS_STRING
                                 ? read->spelled.escapes >= ESCAPES_BRACES || read->has_letter
                                 : is_quoted_hex(field);
    const bool may_be_figure = known->after_figure || (known->proof != PROOF_GOOD &&
                                                       !starts_like_frame(read->bytes, read->size));
    return known->lines >= LINES_ENOUGH ||
           (known->is_logged && !may_be_text && !may_be_figure && known->is_original &&
            (field->place.hints & HINT_PLAN) == 0);
}

// A label that a person has written once proves no layout.
static bool is_ours(const layouts *known, const line_field *field) {
    const label *place = &field->place;
    const bool is_proven =
        field->known == NULL || (field->known->lines > 1 && field->known->proof == PROOF_GOOD);
    return field->read.ending != ENDS_IN_DOUBT && (known->is_log || label_is_logged(place) ||
                                                   is_proven || place->words + place->figures == 0);
}

// Adds the field at the label's place, if there is one. Returns it.
static line_field *read_field(layouts *known, line_fields *out, size_t used) {
    const label *place = &out->whole;
    line_field *field = &out->fields[out->count];
    field->read.bytes = out->bytes + used;
    field->known = layouts_read(known, place, &field->read);
    field->known = field->known != NULL ? field->known : read_as_stub(known, place, &field->read);
    if (field->known == NULL &&
        (is_blank(*place->at) || !read_as_alike(known, place, out, &field->read))) {
        return NULL;
    }
    field->place = *place;
    if (is_quoted_hex(field) && is_text_sent(known, field)) {
        const char quote = *field->read.end;
        const spelling text = {
            .kind = SPELLED_AS_STRING, .escapes = ESCAPES_C, .opener = quote, .closer = quote};
        spelling_read(&text, place->line, place->at, &field->read);
    }
    drop_padding(field);
    out->count++;
    return field;
}

void fields_find(layouts *known, const char *line, line_fields *out) {
    label *place = &out->whole;
    size_t used = 0;
    *place = label_start(line);
    out->count = 0;
    out->others = NULL;
    out->doubt = NULL;
    out->is_certain =
        known->names.has_twins == known->names.are_displays || known->frames > FRAMES_FOR_NAMES;
    while (!label_is_at_end(place) && !(out->count > 0 && starts_comment(place->at))) {
        const line_field *field = label_is_at_prose(place) ? NULL : read_field(known, out, used);
        if (field == NULL) {
            label_step(place);
        } else if (out->count == LINE_FIELDS_MAX || !is_ours(known, field)) {
            out->doubt = field->known != NULL && known->is_log ? field->read.end : NULL;
            out->count = 0;
            break;
        } else {
            out->is_certain &= is_certain(field);
            used += field->read.size;
            label_pass_bytes(place, field->read.end);
        }
    }
    out->is_certain &= out->count > 0;
}

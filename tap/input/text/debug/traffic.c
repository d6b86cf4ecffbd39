// Feeds a line's bytes to the transcript, unless they are a copy or of another device.
#include "input/text/debug/traffic.h"

#include "input/text/debug/copies.h"
#include "input/text/debug/route.h"
#include "input/text/scan.h"
#include "input/text/signs.h"

static bool set_time(transcript *to, const label *from) {
    if (from->time.has_time) {
        transcript_set_time(to, &from->time);
    } else if (from->epoch_ns != 0) {
        to->stamp.time_ns = from->epoch_ns;
    }
    return label_has_time(from);
}

static bool follows_heading(const log_traffic *self, const transcript *to) {
    return self->heading_line != 0 && to->stamp.packet - self->heading_line <= HEADING_LINES_MAX;
}

bool traffic_follow_heading(log_traffic *self, transcript *to) {
    if (!follows_heading(self, to)) {
        return false;
    }
    if (!set_time(to, &self->heading)) {
        to->stamp.time_ns = OTSC_NO_TIME;
    }
    to->lane = self->heading.side.side == SIDE_IN;
    to->info.traits.lane0 = OTSC_COMMAND;
    self->heading_line = 0;
    return true;
}

// A terminal may show each message as text, which loses bytes, and again as hex.
static bool is_text_beside_hex(const taking *now) {
    const line_field *field = now->field;
    const spelling *how = &field->read.spelled;
    if (how->kind != SPELLED_AS_STRING ||
        (how->escapes < ESCAPES_BRACES && !field->read.has_letter) ||
        (field->known != NULL && (!field->known->has_literal || field->known->has_been_new))) {
        return false;
    }
    for (size_t i = 0; i < now->known->model_count; i++) {
        const layout_model *model = &now->known->models[i];
        if (model->spelled.kind != SPELLED_AS_STRING &&
            (model->side == field->place.side.side || model->side == SIDE_NONE ||
             field->read.has_letter)) {
            return true;
        }
    }
    return false;
}

static bool is_not_sent(const taking *now) {
    const label *place = &now->field->place;
    const layout *known = now->field->known;
    // A decoded field may hold a frame by chance, and what else it holds is no traffic for that.
    const bool is_field =
        known != NULL && known->proof > PROOF_STUB && !known->is_original &&
        place->side.strength < WORD_WEAK_VERB &&
        known->directions != (direction_bit(OTSC_COMMAND) | direction_bit(OTSC_REPLY)) &&
        layouts_proof_in(now->bytes, now->size) == PROOF_NONE;
    return is_field || (place->hints & HINT_EXPECTED) != 0 ||
           (label_is_plan(place) && now->known->sends_commands) || is_text_beside_hex(now);
}

// A system call's result says how much was really written. False if it failed.
static bool take_result(taking *now) {
    const char *result = strrchr(now->field->read.end, '=');
    if (result != NULL && strncmp(result, "= -1", 4) == 0) {
        context_report(now->to->in, INPUT_NOTICE, now->to->stamp.packet,
                       "the call failed, so these bytes were not sent: %s", result + 2);
        return false;
    }
    const uint64_t count = result != NULL ? spelling_figure(skip_blanks(result + 1)) : UINT64_MAX;
    now->size = count < now->size && count > 0 ? (size_t)count : now->size;
    return true;
}

// The code page is not known, so only a checksum can vouch for a letter.
static bool check_letters(const taking *now, bool was_cleaned) {
    const spelled_bytes *read = &now->field->read;
    if (!read->has_letter && !(was_cleaned && read->spelled.escapes >= ESCAPES_BRACES)) {
        return true;
    }
    if (!ends_with_frame(now->bytes, now->size)) {
        transcript_fault(now->to, "the log shows bytes above 7F as letters, which may have lost "
                                  "them; log the bytes as hex");
        return false;
    }
    if (!now->self->told_of_letters && read->has_letter) {
        now->self->told_of_letters = true;
        context_report(now->to->in, INPUT_NOTICE, now->to->stamp.packet,
                       "each letter is taken as one byte; only a log in hex shows whether the "
                       "program sent it as two, in UTF-8");
    }
    return true;
}

static void feed(const taking *now, size_t had) {
    transcript *to = now->to;
    layout *known = now->field->known;
    const spelling *how = &now->field->read.spelled;
    if (known != NULL && known->after_figure && !known->told) {
        known->told = true;
        context_report(to->in, INPUT_NOTICE, to->stamp.packet,
                       "the number before the frame is taken as part of a label, not as a byte");
    }
    if (to->in->options.base == NUMBER_BASE_AUTO && how->kind != SPELLED_AS_STRING) {
        to->base = how->kind == SPELLED_DECIMAL ? NUMBER_BASE_DECIMAL : NUMBER_BASE_HEX;
    }
    if (now->side.side != SIDE_NONE) {
        to->info.traits.lane0 = OTSC_COMMAND;
    }
    transcript_add(to, OTSC_CHUNK_BYTES, now->bytes + had, now->size - had);
    to->has_sign |= now->size > 1 && otsc_is_open_frame(now->bytes, now->size);
    transcript_tail(to)->writer = now->field->place.key;
    transcript_tail(to)->was_sent_aloud = to->lane == COMMAND_LANE && is_sent_aloud(now);
    if (known != NULL) {
        known->has_been_new = true;
    }
    if (now->field->read.ending == ENDS_CUT) {
        context_report(to->in, INPUT_NOTICE, to->stamp.packet, "the log leaves out some bytes");
        transcript_add(to, OTSC_CHUNK_GAP, NULL, 0);
    }
    // A log of the faulty replies alone does not show that the others are missing.
    if (to->lane == REPLY_LANE && (now->field->place.hints & HINT_FAULT) != 0 &&
        !now->known->logs_every_reply) {
        transcript_end_link(to);
    }
}

static void tell_of_others(log_traffic *self, transcript *to, const char *text) {
    if (!self->told_of_others) {
        self->told_of_others = true;
        context_report(to->in, INPUT_NOTICE, to->stamp.packet,
                       "\"%.*s\" is skipped, as are later bytes like it: no frame has its label "
                       "and address",
                       quoted_length(strlen(text)), text);
    }
}

// Some log viewers put the newest line first. Read in that order, every reply would come too early.
static bool check_order(log_traffic *self, transcript *to) {
    const int64_t now = to->stamp.time_ns;
    if (now == OTSC_NO_TIME || self->runs_forwards) {
        return true;
    }
    if (self->times == 0 || now != self->last_time) {
        self->runs_forwards = self->times > 0 && now > self->last_time;
        self->first_time = self->times++ == 0 ? now : self->first_time;
        self->last_time = now;
    }
    if (self->runs_forwards || self->times < 3 || self->first_time - now < OTSC_NS_PER_S) {
        return true;
    }
    context_report(to->in, INPUT_ERROR, to->stamp.packet,
                   "the times run backwards, so the log has its newest line first; put the "
                   "lines in the other order, as 'tac FILE | otscope read -' does");
    to->given_up = true;
    return false;
}

static void take_field(taking *now, bool was_cleaned) {
    transcript *to = now->to;
    const label *place = &now->field->place;
    if (is_not_sent(now) || (label_is_of_system_call(place) && !take_result(now))) {
        return;
    }
    transcript_trust(to);
    if (!route_to_link(now)) {
        if (!label_is_of_system_call(place)) {
            tell_of_others(now->self, to, now->field->read.start);
        }
        return;
    }
    const uint8_t last_lane = to->lane;
    const layout *known = now->field->known;
    if (now->side.side == SIDE_NONE && known != NULL && !known->is_original &&
        copy_is_of_tail(now, transcript_tail(to))) { // of either side
        copy_note(now, transcript_tail(to));
        return;
    }
    const label_address *port = to->has_port_a_wire ? label_peer(place) : NULL;
    if (port != NULL && !transcript_set_lane(to, port->text, port->length)) {
        return;
    }
    const uint8_t lane = to->lane = port != NULL ? to->lane : route_lane(now);
    const bool goes_on = lane == last_lane && transcript_is_open(to);
    if (!set_time(to, place) && !set_time(to, &now->line->whole) &&
        !traffic_follow_heading(now->self, to) && !goes_on) {
        to->stamp.time_ns = OTSC_NO_TIME;
    }
    to->lane = lane;
    if (!check_order(now->self, to)) {
        return;
    }
    const lane_tail *tail = transcript_tail(to);
    if (copy_is_of_tail(now, tail)) {
        copy_note(now, tail);
    } else if (check_letters(now, was_cleaned)) {
        feed(now, copy_size_had(now, tail));
    }
}

// "received b''" or "read 0 bytes" after a command: the log would have shown a reply.
static void take_empty_read(const label *whole, transcript *to) {
    static const char *const endings[] = {"''",        "\"\"",     "[]",    "'')",
                                          "<Buffer >", " 0 bytes", " None", " null"};
    if (whole->side.side != SIDE_IN || whole->side.strength < WORD_NOUN ||
        (whole->hints & (HINT_FAULT | HINT_TIMEOUT)) != 0) {
        return;
    }
    const size_t length = strlen(whole->line);
    bool is_empty = false;
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        const size_t size = strlen(endings[i]);
        is_empty |= size <= length && strcmp(whole->line + length - size, endings[i]) == 0;
    }
    if (!is_empty || (label_peer(whole) != NULL && !route_to_open_link(label_peer(whole), to))) {
        return;
    }
    const lane_tail *sent = &to->peer->tails[COMMAND_LANE];
    if (sent->in_turn > 0 && to->stamp.packet - sent->stamp.packet <= HEADING_LINES_MAX) {
        set_time(to, whole);
        to->lane = REPLY_LANE;
        transcript_hear_lane(to);
    }
}

static void take_prose(log_traffic *self, const line_fields *line, transcript *to) {
    const label *whole = &line->whole;
    if (label_is_of_system_call(whole) && (whole->hints & HINT_CLOSE) != 0) {
        if (route_to_open_link(label_peer(whole), to)) {
            transcript_forget_peer(to);
        }
    } else if (line->others != NULL && !label_is_of_system_call(whole)) {
        tell_of_others(self, to, line->others);
    }
    take_empty_read(whole, to);
    if (whole->side.strength >= WORD_NOUN) {
        self->heading =
            (label){.side = whole->side, .time = whole->time, .epoch_ns = whole->epoch_ns};
        self->heading_line = to->stamp.packet;
    } else if (label_has_time(whole)) {
        self->heading_line = 0;
    }
}

void traffic_add(log_traffic *self, layouts *known, const line_fields *line, bool was_cleaned,
                 transcript *to) {
    if (line->count == 0) {
        take_prose(self, line, to);
    } else if (copy_is_double(self, line, to)) {
        return;
    }
    for (size_t i = 0; i < line->count; i++) {
        const line_field *field = &line->fields[i];
        taking now = {
            self, known, line, field, to, field->place.side, field->read.bytes, field->read.size};
        if (now.side.side == SIDE_NONE && line->count == 1) {
            // In JSON and in key=value, the side may come after the bytes.
            const bool is_keyed = strpbrk(field->read.end, ":=") != NULL;
            now.side = follows_heading(self, to) ? self->heading.side : now.side;
            now.side = is_keyed && line->whole.side.side != SIDE_NONE ? line->whole.side : now.side;
        }
        take_field(&now, was_cleaned);
        self->heading_line = 0;
    }
}

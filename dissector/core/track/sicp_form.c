// Goes by the lane for the sender, and by the request, the code and the past for the form.
#include "core/track/sicp_form.h"

#include "core/frame/sicp.h"
#include "core/track/protocols.h"

typedef struct {
    otsc_analyzer *analyzer;
    const otsc_link *link;
    const otsc_framings *known;
    const otsc_piece *piece;
    uint8_t lane;
} question;

typedef struct {
    otsc_frame frame;
    otsc_fit fit;
    const otsc_waiting *asked; // a command that it would answer
    bool exists;
    bool is_guess;
} reading;

static bool is_status(const otsc_frame *frame) {
    return frame->code == OTSC_STATUS_CODE && frame->size == 1 &&
           otsc_is_sicp_status(frame->data[0]);
}

static const otsc_waiting *request_for(const otsc_link *link, const otsc_frame *reply) {
    for (size_t i = link->waiting_count; i > 0; i--) {
        const otsc_frame *command = &link->waiting[i - 1].request.frame;
        if (command->kind == OTSC_COMMAND && command->framing == reply->framing &&
            (command->monitor == reply->monitor || !otsc_is_to_one(command)) &&
            ((command->code == reply->code && reply->size > 0) || is_status(reply))) {
            return &link->waiting[i - 1];
        }
    }
    return NULL;
}

static reading read_as(const question *self, otsc_direction kind, otsc_framing framing) {
    reading out = {.frame = self->piece->frame};
    out.frame.kind = (uint8_t)kind;
    out.exists = otsc_sicp_recast(&out.frame, framing);
    if (!out.exists) {
        return out;
    }
    const otsc_fit_sets fits = otsc_judge_sicp(self->analyzer, self->known, &out.frame, NULL);
    while (out.fit < OTSC_FIT_LOOSE && fits.at_least[out.fit + 1] != 0) {
        out.fit++;
    }
    // Small numbers are common, so the code 00 says little unless a status follows it.
    if (out.frame.code == OTSC_STATUS_CODE && !is_status(&out.frame)) {
        out.fit = out.fit < OTSC_FIT_WRONG_SIZE ? out.fit : OTSC_FIT_WRONG_SIZE;
    }
    out.asked = kind == OTSC_REPLY ? request_for(self->link, &out.frame) : NULL;
    return out;
}

static reading by_fit(const question *self, reading with, reading without) {
    const uint8_t before =
        self->known->answers_sicp != 0 ? self->known->answers_sicp : self->known->asked_in;
    const reading habitual = before == OTSC_FRAMING_SICP_NO_GROUP ? without : with;
    const bool both_fit = with.fit >= OTSC_FIT_WRONG_VALUE && without.fit >= OTSC_FIT_WRONG_VALUE;
    // What is damaged fits the other form only by chance.
    if (before != 0 && (both_fit || self->piece->shape != OTSC_SHAPE_GOOD)) {
        return habitual;
    }
    if (with.fit == without.fit) {
        reading guess = habitual;
        guess.is_guess = both_fit;
        return guess;
    }
    return with.fit > without.fit ? with : without;
}

static reading read_from(const question *self, otsc_direction kind) {
    const reading with = read_as(self, kind, OTSC_FRAMING_SICP);
    const reading without = read_as(self, kind, OTSC_FRAMING_SICP_NO_GROUP);
    if (!with.exists || !without.exists) {
        return with.exists ? with : without;
    }
    if (kind == OTSC_COMMAND) {
        return with.frame.group < OTSC_SICP_FIRST_CODE ? with : by_fit(self, with, without);
    }
    if (with.asked != NULL || without.asked != NULL) {
        return without.asked == NULL || (with.asked != NULL && with.asked > without.asked)
                   ? with
                   : without;
    }
    if (is_status(&with.frame) || is_status(&without.frame)) {
        return is_status(&with.frame) ? with : without;
    }
    return by_fit(self, with, without);
}

static bool same_bytes(const otsc_frame *a, const otsc_frame *b) {
    otsc_frame like = *b;
    like.kind = a->kind;
    return otsc_is_sicp(a) && otsc_sicp_recast(&like, a->framing) && otsc_frame_equal(a, &like);
}

// A log may call the sides by the wrong names, and a raw file has both on one lane.
static otsc_direction firm_role(const question *self) {
    const otsc_link *link = self->link;
    const otsc_lane *lane = &link->lanes[self->lane];
    const bool has_sides =
        link->lanes[1 - self->lane].kinds_seen != 0 ||
        (link->traits.tcp && link->traits.lane0 != OTSC_NO_DIRECTION && lane->kinds_seen != 0);
    return has_sides ? lane->role : OTSC_NO_DIRECTION;
}

// Get model may well be followed by Get firmware, which looks like a model name of one character.
static bool is_next_item(const reading *command, const reading *reply) {
    return reply->asked->request.frame.size == command->frame.size && command->frame.size > 0 &&
           reply->asked->request.frame.code == command->frame.code;
}

// The 2.03 document prints the Gets of the volume limits with three zeros, and people paste them.
static bool is_get_of_the_document(const otsc_frame *frame) {
    enum { SPEAKER_LIMITS = 0xB6, AUDIO_OUT_LIMITS = 0xB7 };
    return (frame->code == SPEAKER_LIMITS || frame->code == AUDIO_OUT_LIMITS) &&
           frame->group == 0 && frame->size == 3 &&
           (frame->data[0] | frame->data[1] | frame->data[2]) == 0;
}

static bool is_reply(const question *self, const reading *command, const reading *reply) {
    const otsc_lane *lane = &self->link->lanes[self->lane];
    const otsc_frame *last = &self->link->lanes[1 - self->lane].last;
    const otsc_direction role = firm_role(self);
    const bool answers =
        reply->asked != NULL && !same_bytes(&reply->asked->request.frame, &reply->frame);
    // An old display's NACK to Get serial number has that Get's very bytes, and is no echo.
    if (last->kind != OTSC_NO_DIRECTION && same_bytes(last, &reply->frame) &&
        !(last->kind == OTSC_COMMAND ? is_status(&reply->frame) : otsc_fits(command->fit))) {
        return last->kind == OTSC_REPLY; // an echo
    }
    if (role != OTSC_NO_DIRECTION) {
        return role == OTSC_REPLY;
    }
    if (otsc_fits(command->fit) && otsc_fits(reply->fit)) {
        const bool is_due = answers && !reply->asked->passed && !is_next_item(command, reply);
        return is_due || (lane->kinds_seen == 0 && lane->role == OTSC_REPLY);
    }
    if (!answers && is_get_of_the_document(&reply->frame)) {
        return false;
    }
    // A Get may come with its report's data, and a Set without its data is an old status.
    const bool is_new_status =
        is_status(&reply->frame) && reply->frame.framing == OTSC_FRAMING_SICP;
    const bool is_from_controller =
        self->lane == 0 && self->link->traits.lane0 == OTSC_COMMAND && lane->role == OTSC_COMMAND;
    if (is_from_controller && !answers && !is_new_status) {
        return false;
    }
    return reply->fit != command->fit
               ? reply->fit > command->fit
               : answers || (lane->kinds_seen == 0 && lane->role == OTSC_REPLY);
}

void otsc_settle_sicp_form(otsc_analyzer *analyzer, const otsc_link *link, uint8_t lane,
                           otsc_piece *piece) {
    if (!piece->has_code) {
        piece->frame.kind = link->lanes[lane].role == OTSC_REPLY ? OTSC_REPLY : OTSC_COMMAND;
        return;
    }
    const otsc_display *display = otsc_find_display(link->address, piece->frame.monitor);
    const question self = {analyzer, link, otsc_framings_for(link->address, display, &piece->frame),
                           piece, lane};
    const reading command = read_from(&self, OTSC_COMMAND);
    const reading reply = read_from(&self, OTSC_REPLY);
    const reading *chosen = is_reply(&self, &command, &reply) ? &reply : &command;
    piece->frame = chosen->frame;
    piece->form_is_guess = chosen->is_guess;
}

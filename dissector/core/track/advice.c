// Weighs what faulty bytes may have meant, and lets through at most one frame to send in their
// place.
#include "core/track/advice.h"

#include "core/table/translate.h"
#include "core/track/command_check.h"
#include "core/track/protocols.h"

enum { CANDIDATES_MAX = 6 };

typedef struct {
    otsc_slip slip;
    otsc_frame wanted;       // in the display's dialect, if it can be said there
    otsc_dialect_set spoken; // the dialects in which the slip's frame is read
    otsc_dialect_set shown;  // the display's
    bool is_foreign;
    bool is_sayable;
    bool is_vague; // a value in it is made up
    bool was_sent;
} candidate;

typedef struct {
    otsc_analyzer *analyzer;
    const otsc_record *record;
    otsc_advice *advice;
    size_t count; // of the nearest so far; it may pass CANDIDATES_MAX
    candidate nearest[CANDIDATES_MAX];
} inquiry;

static const otsc_display *addressee(const inquiry *self, const otsc_frame *frame) {
    return otsc_find_display(self->record->link->address, frame->monitor);
}

static const otsc_framings *framings_of(const inquiry *self, const otsc_frame *frame) {
    return otsc_framings_for(self->record->link->address, addressee(self, frame), frame);
}

static otsc_fit_sets judge(const inquiry *self, const otsc_frame *frame) {
    if (otsc_is_sicp(frame)) {
        return otsc_judge_sicp(self->analyzer, framings_of(self, frame), frame, NULL);
    }
    return otsc_judge_among(&self->analyzer->fit_cache, self->record->catalog,
                            self->record->candidates, frame, NULL);
}

static otsc_command_check check(const inquiry *self, const otsc_frame *frame) {
    const otsc_settings *settings = &self->analyzer->settings;
    const otsc_display *display = addressee(self, frame);
    const otsc_fit_sets fits = judge(self, frame);
    if (frame->kind == OTSC_COMMAND) {
        return otsc_check_command(settings, self->record->link->address, display, frame, &fits);
    }
    const bool is_sicp = otsc_is_sicp(frame);
    otsc_command_check out = {.shown = is_sicp ? fits.among : otsc_a6_dialects(settings, display)};
    out.dialects = otsc_valid_in(&fits, is_sicp ? 0 : settings->dialect) & out.shown;
    if (out.dialects == 0) {
        out.findings =
            otsc_finding_bit(otsc_read_misfit(&fits, out.shown, out.shown, &out.dialects));
    }
    return out;
}

static bool was(const inquiry *self, const otsc_frame *frame, otsc_sent_flag flag) {
    const otsc_display *display = addressee(self, frame);
    return display != NULL && frame->kind == OTSC_COMMAND &&
           otsc_sent_has(&display->sent, frame, flag);
}

// Bytes that were typed have been on no line, and noise does not strike the same bit twice.
static bool may_be_noise(const inquiry *self, const otsc_slip *slip) {
    const otsc_record *record = self->record;
    const otsc_display *display = addressee(self, &slip->frame);
    const bool serial = record->link->traits.serial;
    if (record->link->traits.written || was(self, &record->piece.frame, OTSC_SENT_DAMAGED)) {
        return false;
    }
    if (slip->at == OTSC_PART_MONITOR) {
        return was(self, &slip->frame, OTSC_SENT_WHOLE) ||
               (serial && display != NULL && record->display == NULL);
    }
    if (slip->frame.kind == OTSC_REPLY) {
        return serial || record->piece.stamp.time_ns != OTSC_NO_TIME;
    }
    // A controller that has sealed this command rightly before is unlikely to have a stale
    // checksum.
    return serial ||
           (display != NULL && otsc_sent_has_like(&display->sent, &slip->frame, OTSC_SENT_WHOLE));
}

// Data bytes that nothing vouches for are known only where the table reserves them.
static bool fill_unproven(const inquiry *self, otsc_slip *slip, size_t dialect) {
    const size_t first = slip->at - otsc_data_offset(&slip->frame);
    const otsc_reading reading = otsc_decode(self->record->catalog, dialect, &slip->frame, NULL);
    size_t reserved = 0;
    for (size_t i = 0; reading.layout != NULL && i < reading.layout->field_count; i++) {
        const otsc_field *field = &reading.layout->fields[i];
        if (field->offset >= first && field->offset < first + slip->unproven) {
            otsc_field_put(field, &slip->frame, field->usual);
            reserved += otsc_field_is_reserved(field) && field->mask == 0;
        }
    }
    slip->unproven = reserved == slip->unproven ? 0 : slip->unproven;
    slip->guessed = slip->unproven > 0;
    return otsc_decode(self->record->catalog, dialect, &slip->frame, NULL).fit == OTSC_FIT_EXACT;
}

// The same SICP command with or without a group byte.
static otsc_frame in_form(otsc_frame frame, otsc_framing form) {
    frame.framing = otsc_is_sicp(&frame) && form != OTSC_FRAMING_A6 && frame.group == 0
                        ? (uint8_t)form
                        : frame.framing;
    return frame;
}

static void translate(const inquiry *self, candidate *source) {
    const otsc_frame *meant = &source->slip.frame;
    otsc_translations said;
    otsc_translate(self->record->catalog, meant, source->spoken, source->shown, &said);
    source->is_sayable = said.is_exact;
    if (said.is_exact) {
        source->wanted = in_form(said.items[0].frame, otsc_sicp_form_for(&self->analyzer->settings,
                                                                         framings_of(self, meant)));
    }
}

static void enter(inquiry *self, const candidate *next) {
    if (self->count > 0 && next->slip.distance > self->nearest[0].slip.distance) {
        return;
    }
    if (self->count > 0 && next->slip.distance < self->nearest[0].slip.distance) {
        self->count = 0;
    }
    for (size_t i = 0; i < self->count && i < CANDIDATES_MAX; i++) {
        // Where nothing tells whether a SICP frame had a group byte, most have.
        const otsc_frame grouped = in_form(self->nearest[i].wanted, OTSC_FRAMING_SICP);
        if (!otsc_frame_equal(&grouped, &self->nearest[i].wanted) &&
            otsc_frame_equal(&grouped, &next->wanted)) {
            self->nearest[i] = *next;
            return;
        }
        const otsc_frame alike = in_form(next->wanted, self->nearest[i].wanted.framing);
        if (otsc_frame_equal(&self->nearest[i].wanted, &alike)) {
            self->nearest[i].is_vague |= next->is_vague;
            return;
        }
    }
    if (self->count++ < CANDIDATES_MAX) {
        self->nearest[self->count - 1] = *next;
    }
}

static void consider(inquiry *self, const otsc_slip *slip) {
    const otsc_command_check found = check(self, &slip->frame);
    const bool is_plain = slip->kind <= OTSC_SLIP_NO_CHECKSUM || slip->kind == OTSC_SLIP_ZEROS;
    const bool is_native = (found.findings & ~otsc_finding_bit(OTSC_FINDING_BROADCAST_GET)) == 0;
    if (!is_native && found.foreign == 0) {
        if (is_plain && slip->distance == OTSC_NEAR &&
            self->advice->meant.kind == OTSC_NO_DIRECTION) {
            *self->advice = (otsc_advice){.outcome = OTSC_ADVICE_INVALID,
                                          .slip = (uint8_t)slip->kind,
                                          .meant = slip->frame,
                                          .spoken = found.dialects,
                                          .shown = found.shown};
        }
        return;
    }
    // One guess is enough: that the driver is also for another display is not guessed on top of it.
    if (!is_native && ((slip->unproven > 0 && slip->at != OTSC_PART_MONITOR) ||
                       slip->kind == OTSC_SLIP_FLIPPED_BIT)) {
        return;
    }
    candidate next = {.slip = *slip,
                      .wanted = slip->frame,
                      .spoken = is_native ? found.dialects : found.foreign,
                      .shown = found.shown,
                      .is_foreign = !is_native,
                      .is_sayable = is_native,
                      .is_vague = slip->unproven > 0,
                      .was_sent = was(self, &slip->frame, OTSC_SENT_WHOLE)};
    // Bits that the manual calls unused are seldom meant.
    if (slip->kind != OTSC_SLIP_WRAPPING && slip->distance == OTSC_NEAR &&
        (judge(self, &slip->frame).at_least[OTSC_FIT_EXACT] & next.spoken) == 0) {
        next.slip.distance = OTSC_UNLIKELY;
    }
    if (!is_native) {
        translate(self, &next);
    }
    enter(self, &next);
}

// Where only SICP has answered, damaged A6 bytes are more likely part of a damaged SICP frame,
// unless they have a command's header and the id of a display there.
static bool may_be_sicp_data(const inquiry *self, const otsc_frame *meant) {
    const otsc_framings *heard = &self->record->link->address->framings;
    const otsc_shape shape = self->record->piece.shape;
    if (otsc_is_sicp(meant) || shape == OTSC_SHAPE_GOOD || heard->answers_sicp == 0 ||
        heard->answers_a6) {
        return false;
    }
    const otsc_display *display = addressee(self, meant);
    return meant->kind == OTSC_REPLY || shape == OTSC_SHAPE_NO_HEADER || display == NULL ||
           !display->has_answered;
}

static void take_slip(void *context, const otsc_slip *given) {
    inquiry *self = context;
    otsc_slip slip = *given;
    const uint8_t form = framings_of(self, &slip.frame)->answers_sicp;
    if (otsc_is_sicp(&slip.frame) && form != 0 && slip.frame.framing != form &&
        self->record->piece.shape != OTSC_SHAPE_GOOD) {
        return; // it is not the form that the display has answered in
    }
    if (may_be_sicp_data(self, &slip.frame)) {
        return;
    }
    if (slip.kind == OTSC_SLIP_FLIPPED_BIT && !may_be_noise(self, &slip)) {
        if (slip.at == OTSC_PART_MONITOR) {
            return;
        }
        slip.distance = OTSC_UNLIKELY;
    }
    const bool lacks_data = slip.unproven > 0 && slip.at > OTSC_PART_MONITOR &&
                            (slip.kind == OTSC_SLIP_LEFT_OUT || slip.kind == OTSC_SLIP_PADDING);
    if (!lacks_data) {
        consider(self, &slip);
        return;
    }
    const otsc_dialect_set sized = judge(self, &slip.frame).at_least[OTSC_FIT_WRONG_VALUE];
    for (size_t d = 0; d < self->record->catalog->count; d++) {
        slip = *given;
        // Only Length can say that a value is missing.
        if (otsc_set_has(sized, d) && fill_unproven(self, &slip, d) &&
            (slip.distance == OTSC_NEAR || slip.unproven == 0)) {
            consider(self, &slip);
        }
    }
}

static bool needs_another_input(const inquiry *self, const otsc_command *row,
                                const otsc_frame *frame) {
    const otsc_display *display = addressee(self, frame);
    const otsc_choice *input =
        display != NULL ? otsc_display_input(display, self->record->catalog) : NULL;
    return row->needs_input != NULL && input != NULL &&
           !otsc_same_name(otsc_choice_family(input), row->needs_input);
}

// Whether the bytes, as they stand, ask for something. With a byte left out any value may stand in
// the code's place, so it counts only if the rest fits too.
static bool looks_like_a_get(const inquiry *self, const candidate *source) {
    const otsc_fit_sets fits = judge(self, &self->record->piece.frame);
    const otsc_fit least =
        source->slip.kind == OTSC_SLIP_LEFT_OUT ? OTSC_FIT_LOOSE : OTSC_FIT_WRONG_SIZE;
    return self->record->piece.has_code && (fits.gets & fits.at_least[least] & source->shown) != 0;
}

static bool is_riskier(const inquiry *self, const candidate *source, const otsc_reading *reading,
                       const otsc_frame *frame) {
    const otsc_catalog *catalog = self->record->catalog;
    const otsc_display *display = addressee(self, frame);
    const bool is_drastic = otsc_is_drastic(reading, frame);
    const bool is_delicate = is_drastic || reading->command->risk == OTSC_RISK_LOCK;
    if (source->slip.guessed &&
        (is_delicate || (reading->op == OTSC_SET && looks_like_a_get(self, source)))) {
        return true;
    }
    // SICP's factory reset has the shape of a Get, so it may be one with a slip in its code.
    if (otsc_is_sicp(&source->slip.frame) && reading->command->risk == OTSC_RISK_RESET) {
        return true;
    }
    if (!source->is_foreign) {
        return false;
    }
    const otsc_reading meant =
        otsc_decode(catalog, otsc_set_first(source->spoken), &source->slip.frame, NULL);
    // A lock is changed only for a controller that has shown that it speaks another dialect.
    const bool is_proven =
        otsc_is_sicp(frame) != otsc_is_sicp(&source->slip.frame) ||
        (display != NULL && (otsc_controller_dialects(display, catalog) & source->shown) == 0);
    return reading->op != meant.op ||
           (is_drastic && !otsc_is_drastic(&meant, &source->slip.frame)) ||
           (!is_proven && reading->command->risk == OTSC_RISK_LOCK);
}

// The gate itself: OTSC_ADVICE_MEND, or what speaks against sending the frame for that candidate.
static otsc_advice_outcome admit(const inquiry *self, const candidate *source,
                                 const otsc_frame *frame) {
    const otsc_catalog *catalog = self->record->catalog;
    const otsc_command_check found = check(self, frame);
    if (found.findings != 0) {
        return otsc_has_finding(found.findings, OTSC_FINDING_BROADCAST_GET) ? OTSC_ADVICE_NEEDS_ID
                                                                            : OTSC_ADVICE_NO_TWIN;
    }
    if (frame->kind == OTSC_REPLY) {
        return OTSC_ADVICE_MEND;
    }
    const bool is_proven = was(self, frame, OTSC_SENT_ACCEPTED);
    // The dialect that the user names does not make the display take a frame.
    const otsc_dialect_set taking = judge(self, frame).at_least[OTSC_FIT_LOOSE] &
                                    otsc_display_allows(addressee(self, frame), catalog);
    if (!is_proven &&
        (was(self, frame, OTSC_SENT_REFUSED) ||
         (taking == 0 && self->analyzer->settings.dialect != 0 && !otsc_is_sicp(frame)))) {
        return OTSC_ADVICE_WOULD_BE_REFUSED;
    }
    otsc_readings readings;
    otsc_decode_all(catalog, source->is_foreign ? source->shown : found.dialects, frame, NULL,
                    &readings);
    for (size_t i = 0; i < readings.count; i++) {
        const otsc_reading *reading = &readings.items[i];
        if (!otsc_fits(reading->fit)) {
            continue;
        }
        if (is_riskier(self, source, reading, frame)) {
            return OTSC_ADVICE_RISKY;
        }
        if (needs_another_input(self, reading->command, frame) ||
            (!is_proven && readings.count == 1 &&
             otsc_not_applicable(reading->layout, frame) != NULL)) {
            return OTSC_ADVICE_WOULD_BE_REFUSED;
        }
    }
    return OTSC_ADVICE_MEND;
}

static bool passes(const inquiry *self, const candidate *source) {
    return source->is_sayable && !source->is_vague &&
           admit(self, source, &source->wanted) == OTSC_ADVICE_MEND;
}

// Of several that are equally near, the controller means the one that it has sent before. But one
// bit from that may be noise or a new value with the old checksum, so that stays open.
static void prefer_the_familiar(inquiry *self) {
    size_t familiar = 0;
    size_t index = 0;
    for (size_t i = 0; i < self->count && i < CANDIDATES_MAX; i++) {
        index = self->nearest[i].was_sent && familiar++ == 0 ? i : index;
    }
    const candidate first = self->nearest[0];
    self->nearest[0] = self->nearest[index];
    self->nearest[index] = first;
    const bool stays_open = first.slip.kind == OTSC_SLIP_NO_CHECKSUM ||
                            (first.slip.kind == OTSC_SLIP_WRAPPING && index > 0);
    if (familiar == 1 && self->count <= CANDIDATES_MAX && !stays_open) {
        self->count = 1;
    }
}

static void offer_parts(const inquiry *self, const candidate *source) {
    otsc_translations said;
    otsc_translate(self->record->catalog, &source->slip.frame, source->spoken, source->shown,
                   &said);
    for (size_t i = 0; i < said.count; i++) {
        const otsc_frame *part = &said.items[i].frame;
        const bool is_in_form =
            !otsc_is_sicp(part) ||
            part->framing == otsc_sicp_form_for(&self->analyzer->settings, framings_of(self, part));
        if (is_in_form && admit(self, source, part) == OTSC_ADVICE_MEND) {
            self->advice->passed |= (uint8_t)(1U << i);
        }
    }
}

static void conclude(inquiry *self) {
    prefer_the_familiar(self);
    const candidate *best = &self->nearest[0];
    otsc_advice *advice = self->advice;
    *advice = (otsc_advice){.slip = (uint8_t)best->slip.kind,
                            .at = best->slip.at,
                            .is_foreign = best->is_foreign,
                            .was_sent = best->was_sent,
                            .spoken = best->spoken,
                            .shown = best->shown,
                            .meant = best->slip.frame,
                            .frame = best->wanted};
    const candidate *rival = NULL;
    for (size_t i = 1; i < self->count && i < CANDIDATES_MAX && rival == NULL; i++) {
        rival = self->nearest[i].is_vague && best->is_vague ? NULL : &self->nearest[i];
    }
    if (rival != NULL) {
        advice->outcome = OTSC_ADVICE_OPEN;
        advice->frame = rival->slip.frame;
        advice->rival_spoken = rival->spoken;
        advice->count = (uint8_t)self->count;
        advice->passed = (uint8_t)((!best->is_foreign && passes(self, best)) |
                                   (!rival->is_foreign && passes(self, rival)) << 1);
        advice->vague = (uint8_t)(best->is_vague | rival->is_vague << 1);
    } else if (best->is_vague) {
        advice->outcome = OTSC_ADVICE_VAGUE;
    } else if (best->is_sayable) {
        advice->outcome = (uint8_t)admit(self, best, &best->wanted);
    } else {
        advice->outcome = OTSC_ADVICE_NO_TWIN;
        offer_parts(self, best);
    }
}

// Bytes that some dialect would send as they stand may be meant, although this display refuses
// them.
static bool is_idle_guess(const inquiry *self) {
    const candidate *best = &self->nearest[0];
    return best->slip.kind == OTSC_SLIP_FLIPPED_BIT && !best->was_sent &&
           self->advice->outcome == OTSC_ADVICE_INVALID &&
           judge(self, &self->advice->meant).at_least[OTSC_FIT_EXACT] != 0;
}

void otsc_advise(otsc_analyzer *analyzer, otsc_record *record) {
    inquiry self;
    self.analyzer = analyzer;
    self.record = record;
    self.advice = &record->advice;
    self.count = 0;
    otsc_list_slips(&record->piece, take_slip, &self);
    if (self.count > 0 && !is_idle_guess(&self)) {
        conclude(&self);
    }
}

static bool doubts_protocol(const otsc_analyzer *analyzer, const otsc_record *record) {
    const otsc_request *request = &record->request;
    if (request->damaged || request->frame.kind != OTSC_COMMAND || request->in_other_protocol ||
        record->display == NULL) {
        return false;
    }
    if (record->type != OTSC_RECORD_EVENT) {
        return otsc_is_other_protocol(&analyzer->settings, &record->display->framings,
                                      &request->frame);
    }
    // A command that did not arrive shows nothing, and nor does one display among others of SICP.
    return otsc_is_sicp(&request->frame) && request->delivery != OTSC_DELIVERY_RESENT &&
           !otsc_speaks_sicp(&analyzer->settings, &record->link->address->framings);
}

void otsc_blame_protocol(otsc_analyzer *analyzer, otsc_record *record) {
    if (!doubts_protocol(analyzer, record)) {
        return;
    }
    record->findings |= otsc_finding_bit(OTSC_FINDING_SICP);
    inquiry self = {.analyzer = analyzer, .record = record, .advice = &record->advice, .count = 1};
    const otsc_frame *request = &record->request.frame;
    candidate *twin = &self.nearest[0];
    *twin = (candidate){
        .slip.frame = *request,
        .wanted = *request,
        .spoken = record->request.dialects & judge(&self, request).at_least[OTSC_FIT_LOOSE],
        .shown = otsc_is_sicp(request) ? otsc_a6_dialects(&analyzer->settings, record->display)
                                       : record->known,
        .is_foreign = true};
    if (twin->spoken != 0) {
        translate(&self, twin);
        conclude(&self);
    }
}

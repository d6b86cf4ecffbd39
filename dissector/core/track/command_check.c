// Holds a command against what the display and its controller have shown of themselves.
#include "core/track/command_check.h"

#include "core/table/translate.h"
#include "core/track/candidates.h"
#include "core/track/protocols.h"

typedef struct {
    const otsc_catalog *catalog;
    const otsc_display *display;
    const otsc_frame *command;
    const otsc_fit_sets *fits;
    otsc_dialect_set shown;
    otsc_dialect_set controller;
} setting;

otsc_finding otsc_read_misfit(const otsc_fit_sets *fits, otsc_dialect_set pool,
                              otsc_dialect_set likely, otsc_dialect_set *closest) {
    const otsc_dialect_set knowing = fits->at_least[OTSC_FIT_WRONG_SIZE] & pool;
    if (knowing == 0) {
        *closest = pool;
        return OTSC_FINDING_UNKNOWN_COMMAND;
    }
    const otsc_dialect_set near = otsc_set_prefer(knowing, likely);
    *closest = otsc_set_prefer(near, fits->at_least[OTSC_FIT_WRONG_VALUE]);
    return (near & fits->at_least[OTSC_FIT_WRONG_VALUE]) != 0 ? OTSC_FINDING_VALUE_RANGE
                                                              : OTSC_FINDING_PAYLOAD_SIZE;
}

bool otsc_only_breaks_a_rule(const otsc_catalog *catalog, const otsc_frame *command,
                             const otsc_fit_sets *fits, otsc_dialect_set shown) {
    const otsc_dialect_set near = fits->at_least[OTSC_FIT_WRONG_VALUE] & shown;
    if (near == 0 || (fits->at_least[OTSC_FIT_LOOSE] & shown) != 0) {
        return false;
    }
    const otsc_reading reading = otsc_decode(catalog, otsc_set_first(near), command, NULL);
    return reading.layout != NULL && reading.culprit == NULL;
}

// What a display has done, it knows, whatever its manual says.
static bool was_accepted(const setting *self) {
    const otsc_sent *sent = &self->display->sent;
    const bool size_is_foreign = (self->fits->at_least[OTSC_FIT_WRONG_VALUE] & self->shown) == 0;
    return otsc_sent_has(sent, self->command, OTSC_SENT_ACCEPTED) ||
           (size_is_foreign && otsc_sent_has_like(sent, self->command, OTSC_SENT_ACCEPTED));
}

// A display may lack commands of its own manual, and accept some that are not in it. So unless a
// report has ruled a dialect out, only a command that the display has refused is called foreign.
static bool is_only_suspected(const setting *self, otsc_dialect_set valid) {
    return (valid & otsc_score_within(&self->display->own, self->catalog, OTSC_WEIGHT_FRAME)) !=
               0 &&
           !otsc_sent_has_like(&self->display->sent, self->command, OTSC_SENT_REFUSED);
}

static bool translates_to(const otsc_catalog *catalog, otsc_frame *frame, otsc_dialect_set from,
                          otsc_dialect_set to) {
    otsc_translations found;
    otsc_translate(catalog, frame, from, to, &found);
    *frame = found.is_exact ? found.items[0].frame : *frame;
    return found.is_exact;
}

// 1C 01 unlocks an iiyama's remote control, and locks the keypad of a qx.
static bool means_something_else(const setting *self, otsc_dialect_set meant,
                                 otsc_dialect_set taken) {
    const otsc_frame *command = self->command;
    const otsc_reading ours = otsc_decode(self->catalog, otsc_set_first(meant), command, NULL);
    const otsc_reading theirs = otsc_decode(self->catalog, otsc_set_first(taken), command, NULL);
    if (ours.op != OTSC_SET || ours.command->undocumented || theirs.command->undocumented) {
        return ours.op != theirs.op;
    }
    otsc_frame other = *command;
    if (translates_to(self->catalog, &other, meant, taken)) {
        return !otsc_frame_equal(&other, command);
    }
    // These may be the bytes that we tell this controller to send in place of its own unlock.
    const bool is_our_advice = theirs.command->risk == OTSC_RISK_LOCK &&
                               !otsc_is_drastic(&theirs, command) &&
                               translates_to(self->catalog, &other, taken, meant);
    return !is_our_advice;
}

static void check_valid(const setting *self, otsc_dialect_set valid, otsc_command_check *out) {
    const otsc_dialect_set meant = valid & self->controller;
    const otsc_dialect_set taken = valid & self->shown;
    const bool at_odds = meant != 0 && (self->controller & self->shown) == 0;
    const bool is_foreign = taken == 0 ? !is_only_suspected(self, valid)
                                       : at_odds && means_something_else(self, meant, taken);
    // A BDM has a qx's volume and an iiyama's Get video, and its reply will tell which this is.
    if (is_foreign && !was_accepted(self) &&
        otsc_would_explain(self->display, self->catalog, self->fits) == 0) {
        out->findings = otsc_finding_bit(OTSC_FINDING_DIALECT_MISMATCH);
        out->dialects = out->foreign = otsc_set_prefer(valid, meant);
    } else {
        // Where the two sides differ on a harmless Get, each reading is shown.
        out->dialects =
            at_odds ? meant | taken : otsc_set_prefer(otsc_set_prefer(valid, taken), meant);
    }
    out->known = otsc_set_prefer(out->dialects, meant);
}

static otsc_command_check check_for(const otsc_settings *settings, const otsc_display *display,
                                    const otsc_frame *command, const otsc_fit_sets *fits) {
    const otsc_catalog *catalog = settings->catalog;
    const otsc_dialect_set forced = settings->dialect;
    const setting self = {
        catalog,
        display,
        command,
        fits,
        .shown = forced != 0 ? forced : otsc_display_allows_among(display, catalog, fits->among),
        .controller = display != NULL ? otsc_controller_dialects(display, catalog) : fits->among};
    const otsc_dialect_set valid = otsc_valid_in(fits, forced);
    otsc_command_check out = {.dialects = forced, .known = forced, .shown = self.shown};
    const bool breaks_a_rule =
        (valid & self.shown) == 0 && otsc_only_breaks_a_rule(catalog, command, fits, self.shown);
    if (valid == 0 || breaks_a_rule) {
        out.known = otsc_set_prefer(self.shown, self.controller);
        const otsc_dialect_set pool = forced != 0 || breaks_a_rule ? self.shown : fits->among;
        out.findings = otsc_finding_bit(otsc_read_misfit(fits, pool, out.known, &out.dialects));
        out.foreign = breaks_a_rule ? 0 : otsc_set_prefer(otsc_best_fitting(fits), self.controller);
    } else if (forced == 0) {
        check_valid(&self, valid, &out);
    }
    return out;
}

// No refusal shows that a broadcast is wrong, so it is held against each display known on the line.
static otsc_command_check check_broadcast(const otsc_settings *settings,
                                          const otsc_address *address, const otsc_frame *command,
                                          const otsc_fit_sets *fits) {
    otsc_command_check right = {0};
    otsc_command_check wrong = {0};
    uint8_t odd_monitor = 0;
    for (const otsc_display *each = address->displays; each != NULL; each = each->next) {
        if (otsc_display_allows(each, settings->catalog) ==
            otsc_display_candidates(each, settings->catalog)) {
            continue;
        }
        const otsc_command_check own = check_for(settings, each, command, fits);
        otsc_command_check *kind = own.findings != 0 ? &wrong : &right;
        if (kind->shown == 0) {
            *kind = own;
            odd_monitor = own.findings != 0 ? each->monitor : odd_monitor;
        } else if (own.findings == kind->findings) {
            kind->shown |= own.shown;
            kind->dialects |= own.dialects;
            kind->known |= own.known;
        }
    }
    if (wrong.shown != 0) {
        wrong.odd_monitor = right.shown != 0 ? odd_monitor : 0;
        return wrong;
    }
    return right.shown != 0 ? right : check_for(settings, NULL, command, fits);
}

static bool is_unanswerable_get(const otsc_address *address, const otsc_frame *command,
                                const otsc_fit_sets *fits, const otsc_command_check *found) {
    return command->monitor == OTSC_BROADCAST && command->group == 0 &&
           (found->findings == 0 || found->foreign != 0) && !address->answers_broadcasts &&
           ((found->foreign != 0 ? found->foreign : found->dialects) & ~fits->gets) == 0;
}

// `fits` is among one table.
static otsc_command_check check_sicp(const otsc_fit_sets *fits) {
    otsc_command_check out = {.dialects = fits->among, .known = fits->among, .shown = fits->among};
    if (fits->at_least[OTSC_FIT_LOOSE] == 0) {
        out.findings =
            otsc_finding_bit(otsc_read_misfit(fits, fits->among, fits->among, &out.dialects));
    }
    return out;
}

// The display cannot read it at all, so nothing else is held against it.
static otsc_command_check check_other_protocol(const otsc_settings *settings,
                                               const otsc_framings *known,
                                               const otsc_display *display,
                                               const otsc_frame *command,
                                               const otsc_fit_sets *fits) {
    const bool is_sicp = otsc_is_sicp(command);
    otsc_command_check out =
        is_sicp ? check_sicp(fits) : check_for(settings, display, command, fits);
    out.foreign = out.dialects & fits->at_least[OTSC_FIT_LOOSE];
    out.findings = otsc_finding_bit(OTSC_FINDING_SICP);
    out.shown = is_sicp ? otsc_a6_dialects(settings, display)
                        : otsc_sicp_table_for(settings, known, otsc_sicp_form_for(settings, known));
    return out;
}

otsc_command_check otsc_check_command(const otsc_settings *settings, const otsc_address *address,
                                      const otsc_display *display, const otsc_frame *command,
                                      const otsc_fit_sets *fits) {
    const otsc_framings *known = otsc_framings_for(address, display, command);
    const bool involves_sicp = (command->framing | known->answers_sicp | settings->sicp) != 0;
    if (involves_sicp && otsc_is_other_protocol(settings, known, command)) {
        return check_other_protocol(settings, known, display, command, fits);
    }
    if (command->monitor != OTSC_BROADCAST && !otsc_is_sicp(command)) {
        return check_for(settings, display, command, fits);
    }
    otsc_command_check out = otsc_is_sicp(command)
                                 ? check_sicp(fits)
                                 : check_broadcast(settings, address, command, fits);
    if (is_unanswerable_get(address, command, fits, &out)) {
        out.findings |= otsc_finding_bit(OTSC_FINDING_BROADCAST_GET);
    }
    return out;
}

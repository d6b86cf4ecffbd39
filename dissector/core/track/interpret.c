// Reads commands and replies in the light of what each party has shown of itself.
#include "core/track/interpret.h"

#include "core/table/translate.h"
#include "core/track/readback.h"

static otsc_dialect_set controller_allows(const otsc_record *record) {
    const otsc_display *display = record->display;
    return display != NULL ? otsc_score_allows(&display->controller, record->catalog)
                           : record->catalog->all;
}

// A display of an unknown family might be like any dialect in any one command.
static otsc_dialect_set display_allows(const otsc_record *record) {
    const otsc_display *display = record->display;
    const otsc_catalog *catalog = record->catalog;
    if (display == NULL) {
        return catalog->all;
    }
    const otsc_dialect_set allowed = otsc_score_allows(&display->own, catalog);
    const bool unknown =
        display->tally.odd_reports > 0 && otsc_is_unknown_family(&display->tally, catalog, allowed);
    return unknown ? catalog->all : allowed;
}

// For a frame that is valid in none of `pool`: reads it in those that come closest.
static otsc_finding read_misfit(otsc_record *record, const otsc_fit_sets *fits,
                                otsc_dialect_set pool, otsc_dialect_set likely) {
    const otsc_dialect_set knowing = fits->at_least[OTSC_FIT_WRONG_SIZE] & pool;
    if (knowing == 0) {
        record->dialects = pool;
        return OTSC_FINDING_UNKNOWN_COMMAND;
    }
    const otsc_dialect_set near = otsc_set_prefer(knowing, likely);
    record->dialects = otsc_set_prefer(near, fits->at_least[OTSC_FIT_WRONG_VALUE]);
    return (near & fits->at_least[OTSC_FIT_WRONG_VALUE]) != 0 ? OTSC_FINDING_VALUE_RANGE
                                                              : OTSC_FINDING_PAYLOAD_SIZE;
}

static otsc_op common_op(const otsc_fit_sets *fits, otsc_dialect_set dialects) {
    if ((dialects & ~fits->gets) == 0) {
        return OTSC_GET;
    }
    if ((dialects & ~fits->sets) == 0) {
        return OTSC_SET;
    }
    if ((dialects & ~fits->reports) == 0) {
        return OTSC_REPORT;
    }
    return (dialects & ~fits->statuses) == 0 ? OTSC_STATUS : OTSC_NO_OP;
}

// The valid dialects among those that the user allows.
static otsc_dialect_set valid_in(const otsc_fit_sets *fits, otsc_dialect_set forced) {
    return forced != 0 ? fits->at_least[OTSC_FIT_LOOSE] & forced : otsc_best_fitting(fits);
}

// 1C 01 unlocks an iiyama's remote control, and locks the keypad of a qx.
static bool means_something_else(const otsc_record *record, const otsc_fit_sets *fits,
                                 otsc_dialect_set meant, otsc_dialect_set taken) {
    otsc_frame wanted;
    return (meant & fits->sets) != 0 &&
           !(otsc_translate(record->catalog, &record->piece.frame, meant, taken, &wanted) &&
             otsc_frame_equal(&wanted, &record->piece.frame));
}

static void read_valid_command(otsc_record *record, const otsc_fit_sets *fits,
                               otsc_dialect_set valid, bool intact) {
    const otsc_dialect_set shown = record->circumstances.display_dialects;
    const otsc_dialect_set meant = valid & controller_allows(record);
    const otsc_dialect_set taken = valid & shown;
    const bool at_odds = meant != 0 && (controller_allows(record) & shown) == 0;
    if (intact && (taken == 0 || (at_odds && means_something_else(record, fits, meant, taken)))) {
        record->findings |= otsc_finding_bit(OTSC_FINDING_DIALECT_MISMATCH);
        record->dialects = otsc_set_prefer(valid, meant);
    } else {
        // Where the two sides differ on a harmless Get, each reading is shown.
        record->dialects =
            at_odds ? meant | taken : otsc_set_prefer(otsc_set_prefer(valid, taken), meant);
    }
    record->known = otsc_set_prefer(record->dialects, meant);
}

static void foresee_set(otsc_record *record, const otsc_fit_sets *fits, bool intact) {
    otsc_address *address = record->link->address;
    if (fits->topic == OTSC_TOPIC_POWER) {
        address->told_off = fits->says_off;
    }
    if (record->display != NULL && intact) {
        otsc_readback_disturb(record->display, &record->piece.frame, fits);
    } else {
        address->disturbed_at = record->n;
    }
}

otsc_fit_sets otsc_interpret_command(otsc_analyzer *analyzer, otsc_record *record, bool intact) {
    const otsc_catalog *catalog = record->catalog;
    const otsc_dialect_set forced = analyzer->settings.dialect;
    const otsc_fit_sets fits =
        otsc_judge(&analyzer->fit_cache, catalog, &record->piece.frame, NULL);
    if (intact && record->display != NULL) {
        otsc_score_add(&record->display->controller, catalog, otsc_best_fitting(&fits),
                       OTSC_WEIGHT_FRAME);
    }
    const otsc_dialect_set shown = forced != 0 ? forced : display_allows(record);
    const otsc_dialect_set valid = valid_in(&fits, forced);
    record->circumstances.display_dialects = shown;
    if (valid == 0) {
        record->known = otsc_set_prefer(shown, controller_allows(record));
        const otsc_finding finding =
            read_misfit(record, &fits, forced != 0 ? forced : catalog->all, record->known);
        record->findings |= intact ? otsc_finding_bit(finding) : 0;
    } else if (forced != 0) {
        record->dialects = record->known = forced;
    } else {
        read_valid_command(record, &fits, valid, intact);
    }
    record->op = common_op(&fits, record->dialects);
    if (record->op != OTSC_GET) {
        foresee_set(record, &fits, intact);
    }
    return fits;
}

static bool is_refusal(const otsc_frame *frame) {
    return frame->size == 1 && frame->data[0] != OTSC_STATUS_COMPLETED;
}

static bool is_readable(const otsc_waiting *asked) {
    return asked != NULL && asked->request.frame.kind == OTSC_COMMAND;
}

// A display that does as it is told has understood: so C1 00, after C1 00, is no qx brightness.
static otsc_dialect_set fitting_exchange(const otsc_fit_sets *fits, otsc_dialect_set valid,
                                         const otsc_frame *frame, const otsc_waiting *asked) {
    if (!is_readable(asked)) {
        return valid;
    }
    const otsc_dialect_set refusing = is_refusal(frame) ? fits->statuses : 0;
    return otsc_set_prefer(valid, asked->fits.at_least[OTSC_FIT_LOOSE] | refusing);
}

static void learn_from_plain_status(otsc_record *record, const otsc_waiting *asked) {
    otsc_display *display = record->display;
    const otsc_frame *frame = &record->piece.frame;
    if (!is_readable(asked) || asked->request.damaged || frame->size != 1) {
        return;
    }
    const otsc_dialect_set fitting = otsc_best_fitting(&asked->fits);
    if (frame->data[0] == OTSC_STATUS_COMPLETED) {
        otsc_score_add(&display->own, record->catalog, asked->fits.at_least[OTSC_FIT_LOOSE],
                       OTSC_WEIGHT_HINT);
    } else if (frame->data[0] == OTSC_STATUS_CANCELLED && fitting != 0 &&
               !record->link->address->told_off) {
        otsc_tally_refusal(&display->tally, record->catalog, asked->request.frame.code,
                           asked->fits.at_least[OTSC_FIT_WRONG_SIZE]);
    }
}

static void learn_dialect(otsc_record *record, const otsc_fit_sets *fits,
                          const otsc_waiting *asked) {
    otsc_display *display = record->display;
    const otsc_frame *frame = &record->piece.frame;
    if (frame->code == OTSC_STATUS_CODE) {
        learn_from_plain_status(record, asked);
        return;
    }
    const otsc_dialect_set fitting = fitting_exchange(fits, otsc_best_fitting(fits), frame, asked);
    otsc_score_add(&display->own, record->catalog, fitting, OTSC_WEIGHT_FRAME);
    otsc_score_add(&display->own, record->catalog, fits->named_by_model, OTSC_WEIGHT_MODEL);
    otsc_tally_report(&display->tally, record->catalog, frame->code, fitting);
}

static void learn_state(otsc_record *record, const otsc_frame *frame, const otsc_fit_sets *fits) {
    const otsc_dialect_set dialects = fits->on_topic & record->known;
    if (dialects != 0) {
        record->display->state[fits->topic] = (otsc_known_value){*frame, dialects};
    }
}

static void learn_settings(otsc_record *record, const otsc_fit_sets *fits,
                           const otsc_waiting *asked) {
    const bool well_asked = is_readable(asked) && !asked->request.damaged &&
                            asked->display != NULL &&
                            asked->request.frame.monitor == record->display->monitor;
    if (record->op == OTSC_REPORT) {
        learn_state(record, &record->piece.frame, fits);
        if (fits->topic == OTSC_TOPIC_POWER && !fits->says_off) {
            record->link->address->told_off = false;
        }
        if (well_asked) {
            otsc_readback_check(record, fits, asked->fits.page);
        }
    } else if (record->op == OTSC_STATUS && well_asked && record->piece.frame.size == 1 &&
               !is_refusal(&record->piece.frame) && asked->fits.sets != 0) {
        learn_state(record, &asked->request.frame, &asked->fits);
        otsc_readback_expect(record->display, asked);
    }
}

// Returns what is wrong with the content, if anything.
static otsc_finding_set read_reply(otsc_record *record, const otsc_fit_sets *fits,
                                   const otsc_waiting *asked, otsc_dialect_set forced) {
    const otsc_frame *frame = &record->piece.frame;
    const otsc_dialect_set shown = forced != 0 ? forced : display_allows(record);
    const otsc_dialect_set valid = fitting_exchange(fits, valid_in(fits, forced), frame, asked);
    otsc_finding_set wrong = 0;
    record->circumstances.display_dialects = shown;
    record->known = shown;
    if (valid == 0) {
        wrong = otsc_finding_bit(
            read_misfit(record, fits, forced != 0 ? forced : record->catalog->all, shown));
    } else if (frame->code == OTSC_STATUS_CODE) {
        record->dialects = is_readable(asked) ? asked->request.dialects : shown;
    } else {
        record->dialects = record->known = otsc_set_prefer(valid, shown);
    }
    record->op = common_op(fits, record->dialects);
    if (record->op == OTSC_STATUS && is_refusal(frame)) {
        return otsc_finding_bit(OTSC_FINDING_REFUSED);
    }
    // A command that we cannot read has been blamed already, and its report is no second fault.
    const bool follows = is_readable(asked) && asked->request.frame.code == frame->code &&
                         valid_in(&asked->fits, forced) == 0;
    return follows ? 0 : wrong;
}

void otsc_interpret_reply(otsc_analyzer *analyzer, otsc_record *record, const otsc_waiting *asked,
                          bool intact) {
    const otsc_fit_sets fits =
        otsc_judge(&analyzer->fit_cache, record->catalog, &record->piece.frame,
                   is_readable(asked) ? &asked->request.frame : NULL);
    const bool teaches = intact && record->display != NULL;
    if (teaches) {
        learn_dialect(record, &fits, asked);
    }
    const otsc_finding_set wrong = read_reply(record, &fits, asked, analyzer->settings.dialect);
    record->findings |= intact ? wrong : 0;
    if (teaches) {
        learn_settings(record, &fits, asked);
    }
}

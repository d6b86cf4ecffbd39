// Reads commands and replies in the light of what each party has shown of itself.
#include "core/meaning.h"

#include "core/likeness.h"
#include "core/promise.h"
#include "core/translate.h"

static otsc_dialect_set controller_allows(const otsc_record *record) {
    const otsc_display *display = record->display;
    return display != NULL ? otsc_evidence_allows(&display->controller, record->catalog)
                           : record->catalog->all;
}

// A display of an unknown family might be like any dialect in any one command.
static otsc_dialect_set display_allows(const otsc_record *record) {
    const otsc_display *display = record->display;
    const otsc_catalog *catalog = record->catalog;
    if (display == NULL) {
        return catalog->all;
    }
    const otsc_dialect_set allowed = otsc_evidence_allows(&display->own, catalog);
    const bool stranger =
        display->likeness.odd_reports > 0 && otsc_is_stranger(&display->likeness, catalog, allowed);
    return stranger ? catalog->all : allowed;
}

// For a frame that is valid in none of `pool`: reads it in those that come closest.
static otsc_finding read_misfit(otsc_record *record, const otsc_verdict *verdict,
                                otsc_dialect_set pool, otsc_dialect_set likely) {
    const otsc_dialect_set knowing = verdict->at_least[OTSC_FIT_WRONG_SIZE] & pool;
    if (knowing == 0) {
        record->dialects = pool;
        return OTSC_FINDING_UNKNOWN_COMMAND;
    }
    const otsc_dialect_set near = otsc_set_prefer(knowing, likely);
    record->dialects = otsc_set_prefer(near, verdict->at_least[OTSC_FIT_WRONG_VALUE]);
    return (near & verdict->at_least[OTSC_FIT_WRONG_VALUE]) != 0 ? OTSC_FINDING_VALUE_RANGE
                                                                 : OTSC_FINDING_PAYLOAD_SIZE;
}

static otsc_op common_op(const otsc_verdict *verdict, otsc_dialect_set dialects) {
    if ((dialects & ~verdict->gets) == 0) {
        return OTSC_GET;
    }
    if ((dialects & ~verdict->sets) == 0) {
        return OTSC_SET;
    }
    if ((dialects & ~verdict->reports) == 0) {
        return OTSC_REPORT;
    }
    return (dialects & ~verdict->statuses) == 0 ? OTSC_STATUS : OTSC_NO_OP;
}

// The valid dialects among those that the user allows.
static otsc_dialect_set valid_in(const otsc_verdict *verdict, otsc_dialect_set forced) {
    return forced != 0 ? verdict->at_least[OTSC_FIT_LOOSE] & forced : otsc_verdict_fitting(verdict);
}

// 1C 01 unlocks an iiyama's remote control, and locks the keypad of a qx.
static bool means_something_else(const otsc_record *record, const otsc_verdict *verdict,
                                 otsc_dialect_set meant, otsc_dialect_set taken) {
    otsc_frame wanted;
    return (meant & verdict->sets) != 0 &&
           !(otsc_translate(record->catalog, &record->piece.frame, meant, taken, &wanted) &&
             otsc_frame_equal(&wanted, &record->piece.frame));
}

static void read_valid_command(otsc_record *record, const otsc_verdict *verdict,
                               otsc_dialect_set valid, bool sound) {
    const otsc_dialect_set shown = record->circumstances.display_dialects;
    const otsc_dialect_set meant = valid & controller_allows(record);
    const otsc_dialect_set taken = valid & shown;
    const bool at_odds = meant != 0 && (controller_allows(record) & shown) == 0;
    if (sound && (taken == 0 || (at_odds && means_something_else(record, verdict, meant, taken)))) {
        record->findings |= otsc_finding_bit(OTSC_FINDING_DIALECT_MISMATCH);
        record->dialects = otsc_set_prefer(valid, meant);
    } else {
        // Where the two sides differ on a harmless Get, each reading is shown.
        record->dialects =
            at_odds ? meant | taken : otsc_set_prefer(otsc_set_prefer(valid, taken), meant);
    }
    record->known = otsc_set_prefer(record->dialects, meant);
}

static void foresee_set(otsc_record *record, const otsc_verdict *verdict, bool sound) {
    otsc_address *address = record->link->address;
    if (verdict->topic == OTSC_TOPIC_POWER) {
        address->told_off = verdict->says_off;
    }
    if (record->display != NULL && sound) {
        otsc_promises_disturb(record->display, &record->piece.frame, verdict);
    } else {
        address->disturbed_at = record->n;
    }
}

otsc_verdict otsc_weigh_command(otsc_analyzer *analyzer, otsc_record *record, bool sound) {
    const otsc_catalog *catalog = record->catalog;
    const otsc_dialect_set forced = analyzer->settings.dialect;
    const otsc_verdict verdict =
        otsc_judge(&analyzer->verdicts, catalog, &record->piece.frame, NULL);
    if (sound && record->display != NULL) {
        otsc_evidence_add(&record->display->controller, catalog, otsc_verdict_fitting(&verdict),
                          OTSC_WEIGHT_FRAME);
    }
    const otsc_dialect_set shown = forced != 0 ? forced : display_allows(record);
    const otsc_dialect_set valid = valid_in(&verdict, forced);
    record->circumstances.display_dialects = shown;
    if (valid == 0) {
        record->known = otsc_set_prefer(shown, controller_allows(record));
        const otsc_finding finding =
            read_misfit(record, &verdict, forced != 0 ? forced : catalog->all, record->known);
        record->findings |= sound ? otsc_finding_bit(finding) : 0;
    } else if (forced != 0) {
        record->dialects = record->known = forced;
    } else {
        read_valid_command(record, &verdict, valid, sound);
    }
    record->op = common_op(&verdict, record->dialects);
    if (record->op != OTSC_GET) {
        foresee_set(record, &verdict, sound);
    }
    return verdict;
}

static bool is_refusal(const otsc_frame *frame) {
    return frame->size == 1 && frame->data[0] != OTSC_STATUS_COMPLETED;
}

static bool is_readable(const otsc_waiting *asked) {
    return asked != NULL && asked->request.frame.kind == OTSC_COMMAND;
}

// A display that does as it is told has understood: so C1 00, after C1 00, is no qx brightness.
static otsc_dialect_set fitting_exchange(const otsc_verdict *verdict, otsc_dialect_set valid,
                                         const otsc_frame *frame, const otsc_waiting *asked) {
    if (!is_readable(asked)) {
        return valid;
    }
    const otsc_dialect_set refusing = is_refusal(frame) ? verdict->statuses : 0;
    return otsc_set_prefer(valid, asked->verdict.at_least[OTSC_FIT_LOOSE] | refusing);
}

static void learn_from_plain_status(otsc_record *record, const otsc_waiting *asked) {
    otsc_display *display = record->display;
    const otsc_frame *frame = &record->piece.frame;
    if (!is_readable(asked) || asked->request.damaged || frame->size != 1) {
        return;
    }
    const otsc_dialect_set fitting = otsc_verdict_fitting(&asked->verdict);
    if (frame->data[0] == OTSC_STATUS_COMPLETED) {
        otsc_evidence_add(&display->own, record->catalog, asked->verdict.at_least[OTSC_FIT_LOOSE],
                          OTSC_WEIGHT_HINT);
    } else if (frame->data[0] == OTSC_STATUS_CANCELLED && fitting != 0 &&
               !record->link->address->told_off) {
        otsc_likeness_add_refusal(&display->likeness, record->catalog, asked->request.frame.code,
                                  asked->verdict.at_least[OTSC_FIT_WRONG_SIZE]);
    }
}

static void learn_dialect(otsc_record *record, const otsc_verdict *verdict,
                          const otsc_waiting *asked) {
    otsc_display *display = record->display;
    const otsc_frame *frame = &record->piece.frame;
    if (frame->code == OTSC_STATUS_CODE) {
        learn_from_plain_status(record, asked);
        return;
    }
    const otsc_dialect_set fitting =
        fitting_exchange(verdict, otsc_verdict_fitting(verdict), frame, asked);
    otsc_evidence_add(&display->own, record->catalog, fitting, OTSC_WEIGHT_FRAME);
    otsc_evidence_add(&display->own, record->catalog, verdict->named_by_model, OTSC_WEIGHT_MODEL);
    otsc_likeness_add_report(&display->likeness, record->catalog, frame->code, fitting);
}

static void learn_state(otsc_record *record, const otsc_frame *frame, const otsc_verdict *verdict) {
    const otsc_dialect_set dialects = verdict->on_topic & record->known;
    if (dialects != 0) {
        record->display->state[verdict->topic] = (otsc_known_value){*frame, dialects};
    }
}

static void learn_settings(otsc_record *record, const otsc_verdict *verdict,
                           const otsc_waiting *asked) {
    const bool well_asked = is_readable(asked) && !asked->request.damaged &&
                            asked->display != NULL &&
                            asked->request.frame.monitor == record->display->monitor;
    if (record->op == OTSC_REPORT) {
        learn_state(record, &record->piece.frame, verdict);
        if (verdict->topic == OTSC_TOPIC_POWER && !verdict->says_off) {
            record->link->address->told_off = false;
        }
        if (well_asked) {
            otsc_promise_check(record, verdict, asked->verdict.page);
        }
    } else if (record->op == OTSC_STATUS && well_asked && record->piece.frame.size == 1 &&
               !is_refusal(&record->piece.frame) && asked->verdict.sets != 0) {
        learn_state(record, &asked->request.frame, &asked->verdict);
        otsc_promise_make(record->display, asked);
    }
}

// Returns what is wrong with the content, if anything.
static otsc_finding_set read_reply(otsc_record *record, const otsc_verdict *verdict,
                                   const otsc_waiting *asked, otsc_dialect_set forced) {
    const otsc_frame *frame = &record->piece.frame;
    const otsc_dialect_set shown = forced != 0 ? forced : display_allows(record);
    const otsc_dialect_set valid =
        fitting_exchange(verdict, valid_in(verdict, forced), frame, asked);
    otsc_finding_set wrong = 0;
    record->circumstances.display_dialects = shown;
    record->known = shown;
    if (valid == 0) {
        wrong = otsc_finding_bit(
            read_misfit(record, verdict, forced != 0 ? forced : record->catalog->all, shown));
    } else if (frame->code == OTSC_STATUS_CODE) {
        record->dialects = is_readable(asked) ? asked->request.dialects : shown;
    } else {
        record->dialects = record->known = otsc_set_prefer(valid, shown);
    }
    record->op = common_op(verdict, record->dialects);
    if (record->op == OTSC_STATUS && is_refusal(frame)) {
        return otsc_finding_bit(OTSC_FINDING_REFUSED);
    }
    // A command that we cannot read has been blamed already, and its report is no second fault.
    const bool follows = is_readable(asked) && asked->request.frame.code == frame->code &&
                         valid_in(&asked->verdict, forced) == 0;
    return follows ? 0 : wrong;
}

void otsc_weigh_reply(otsc_analyzer *analyzer, otsc_record *record, const otsc_waiting *asked,
                      bool sound) {
    const otsc_verdict verdict =
        otsc_judge(&analyzer->verdicts, record->catalog, &record->piece.frame,
                   is_readable(asked) ? &asked->request.frame : NULL);
    const bool teaches = sound && record->display != NULL;
    if (teaches) {
        learn_dialect(record, &verdict, asked);
    }
    const otsc_finding_set wrong = read_reply(record, &verdict, asked, analyzer->settings.dialect);
    record->findings |= sound ? wrong : 0;
    if (teaches) {
        learn_settings(record, &verdict, asked);
    }
}

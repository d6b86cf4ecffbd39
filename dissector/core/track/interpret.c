// Reads commands and replies in the light of what each party has shown of itself.
#include "core/track/interpret.h"

#include "core/track/candidates.h"
#include "core/track/command_check.h"
#include "core/track/learn.h"
#include "core/track/protocols.h"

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

static const otsc_framings *framings_of(const otsc_record *record) {
    return otsc_framings_for(record->link->address, record->display, &record->piece.frame);
}

otsc_fit_sets otsc_interpret_command(otsc_analyzer *analyzer, otsc_record *record, bool intact) {
    const otsc_frame *frame = &record->piece.frame;
    const bool is_echo = record->direction != OTSC_COMMAND;
    const otsc_fit_sets fits = otsc_is_sicp(frame)
                                   ? otsc_judge_sicp(analyzer, framings_of(record), frame, NULL)
                                   : otsc_judge_record(analyzer, record, NULL, intact && !is_echo);
    if (!is_echo) {
        otsc_learn_from_command(analyzer, record, &fits, intact);
    }
    const otsc_command_check found = otsc_check_command(&analyzer->settings, record->link->address,
                                                        record->display, frame, &fits);
    record->findings |= intact ? found.findings : 0;
    if (otsc_is_sicp(frame) && intact && record->findings == 0 &&
        !otsc_speaks_sicp(&analyzer->settings, framings_of(record))) {
        record->findings = otsc_finding_bit(OTSC_FINDING_SICP_NOTE);
    }
    record->dialects = found.dialects;
    record->known = found.known;
    record->circumstances.display_dialects = found.shown;
    record->circumstances.odd_monitor = found.odd_monitor;
    record->op = common_op(&fits, record->dialects);
    if (record->op != OTSC_GET && !is_echo) {
        otsc_foresee_set(record, &fits, intact);
    }
    return fits;
}

// A display that does as it is told has understood: so C1 00, after C1 00, is no qx brightness.
static otsc_dialect_set fitting_exchange(const otsc_fit_sets *fits, otsc_dialect_set valid,
                                         const otsc_frame *frame, const otsc_waiting *asked) {
    if (!otsc_is_readable(asked)) {
        return valid;
    }
    const otsc_dialect_set refusing = otsc_is_refusal(frame) ? fits->statuses : 0;
    return otsc_set_prefer(valid, asked->fits.at_least[OTSC_FIT_LOOSE] | refusing);
}

// Under a code that the dialect lacks, a refusal is only one way to read a small number.
static otsc_dialect_set doubtful_refusals(const otsc_fit_sets *fits, const otsc_frame *frame,
                                          const otsc_waiting *asked) {
    return otsc_is_readable(asked) && frame->code != OTSC_STATUS_CODE
               ? fits->statuses & ~asked->fits.at_least[OTSC_FIT_WRONG_SIZE]
               : 0;
}

// What may be a refusal or a report to an unknown Get speaks for no dialect, and against none.
static otsc_dialect_set speaks_for(const otsc_record *record, const otsc_fit_sets *fits,
                                   const otsc_waiting *asked) {
    const otsc_frame *frame = &record->piece.frame;
    const otsc_dialect_set valid = otsc_best_fitting(fits);
    const otsc_dialect_set telling = valid & ~doubtful_refusals(fits, frame, asked);
    return valid != 0 && telling == 0 ? record->candidates
                                      : fitting_exchange(fits, telling, frame, asked);
}

// Returns what is wrong with the content, if anything.
static otsc_finding_set read_reply(otsc_record *record, const otsc_fit_sets *fits,
                                   const otsc_waiting *asked, otsc_dialect_set forced) {
    const otsc_frame *frame = &record->piece.frame;
    const otsc_dialect_set shown =
        forced != 0 ? forced
                    : otsc_display_allows_among(record->display, record->catalog, fits->among);
    const otsc_dialect_set possible =
        forced != 0 ? forced
                    : record->candidates & (shown | ~doubtful_refusals(fits, frame, asked));
    const otsc_dialect_set valid =
        fitting_exchange(fits, otsc_valid_in(fits, forced) & possible, frame, asked);
    otsc_finding_set wrong = 0;
    record->circumstances.display_dialects = shown;
    record->known = shown;
    if (valid == 0) {
        wrong = otsc_finding_bit(otsc_read_misfit(fits, possible, shown, &record->dialects));
    } else if (frame->code == OTSC_STATUS_CODE) {
        record->dialects = otsc_is_readable(asked) ? asked->request.dialects : shown;
    } else {
        record->dialects = record->known = otsc_set_prefer(valid, shown);
    }
    record->op = common_op(fits, record->dialects);
    if (record->op == OTSC_STATUS && otsc_is_refusal(frame)) {
        return otsc_finding_bit(OTSC_FINDING_REFUSED);
    }
    // A command that we cannot read has been blamed already, and its report is no second fault.
    const bool follows = otsc_is_readable(asked) && asked->request.frame.code == frame->code &&
                         otsc_valid_in(&asked->fits, otsc_is_sicp(frame) ? 0 : forced) == 0;
    return follows ? 0 : wrong;
}

void otsc_interpret_reply(otsc_analyzer *analyzer, otsc_record *record, const otsc_waiting *asked,
                          bool intact) {
    const bool is_sicp = otsc_is_sicp(&record->piece.frame);
    // A refusal in one protocol says nothing of the dialect of a command in the other.
    if (asked != NULL && otsc_is_sicp(&asked->request.frame) != is_sicp) {
        asked = NULL;
    }
    const bool teaches = intact && record->display != NULL;
    const otsc_fit_sets fits = is_sicp ? otsc_judge_sicp_reply(analyzer, record, asked, teaches)
                                       : otsc_judge_record(analyzer, record, asked, teaches);
    otsc_waiting asked_again;
    if (otsc_is_readable(asked) && asked->fits.among != fits.among &&
        !is_sicp) { // a dialect has joined since
        asked_again = *asked;
        asked_again.fits = otsc_judge_among(&analyzer->fit_cache, record->catalog, fits.among,
                                            &asked->request.frame, NULL);
        asked_again.request.dialects |=
            asked_again.fits.at_least[OTSC_FIT_LOOSE] & ~asked->fits.among;
        asked = &asked_again;
        record->request.dialects = asked->request.dialects;
    }
    if (teaches && !is_sicp) {
        record->display->framings.answers_a6 = record->link->address->framings.answers_a6 = true;
        otsc_learn_dialect(record, &fits, speaks_for(record, &fits, asked), asked);
    }
    const otsc_finding_set wrong =
        read_reply(record, &fits, asked, is_sicp ? fits.among : analyzer->settings.dialect);
    record->findings |= intact ? wrong : 0;
    if (teaches) {
        otsc_learn_state(record, &fits, asked);
    }
}

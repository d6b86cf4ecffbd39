// Follows what speaks for and against the further dialects, and lets them join.
#include "core/track/candidates.h"

// What it said before they joined may hold in them too.
static void reread_state(otsc_analyzer *analyzer, otsc_display *display, otsc_dialect_set joining) {
    for (otsc_topic topic = OTSC_TOPIC_POWER; topic < OTSC_TOPIC_COUNT; topic++) {
        otsc_known_value *known = &display->state[topic];
        if (known->dialects != 0) {
            const otsc_fit_sets fits = otsc_judge_among(
                &analyzer->fit_cache, analyzer->settings.catalog, joining, &known->frame, NULL);
            known->dialects |= fits.topic == topic ? fits.on_topic : 0;
        }
    }
}

static void join(otsc_analyzer *analyzer, otsc_display *display, otsc_dialect_set joining) {
    const otsc_catalog *catalog = analyzer->settings.catalog;
    for (size_t d = 0; otsc_set_reaches(joining, d); d++) {
        const size_t place = otsc_set_has(joining, d)
                                 ? otsc_score_admit(&display->own, catalog, d, 0)
                                 : OTSC_CANDIDATES_MAX;
        if (place < OTSC_CANDIDATES_MAX) {
            const bool is_unspoken = otsc_set_has(display->further.unspoken, d);
            otsc_score_admit(&display->controller.score, catalog, d,
                             is_unspoken ? 2 * OTSC_WEIGHT_SET : 0);
            otsc_tally_admit(&display->tally, place);
        }
    }
    // It is the same display as before, unless one of its replies was not theirs.
    display->settled |= display->settled != 0 ? joining & ~display->further.doubted : 0;
    display->address->joined |= analyzer->scratch == NULL ? display->own.joined : 0;
    reread_state(analyzer, display, joining);
    otsc_display_reconsider(display, catalog);
}

otsc_dialect_set otsc_would_explain(const otsc_display *display, const otsc_catalog *catalog,
                                    const otsc_fit_sets *command) {
    const otsc_further_dialects *further = &display->further;
    return command->signs & ~catalog->drafts &
           ~(further->doubted | further->unspoken | further->unlikely);
}

// Those of the further dialects that a frame is not valid in. One that is valid nowhere says
// nothing, and one that is valid only in drafts says nothing of the others.
static otsc_dialect_set contradicted(const otsc_catalog *catalog, const otsc_fit_sets *fits) {
    const otsc_dialect_set valid = fits->at_least[OTSC_FIT_LOOSE] | fits->elsewhere;
    const otsc_dialect_set concerned =
        (valid & ~catalog->drafts) != 0 ? catalog->all : catalog->drafts;
    return valid != 0 ? concerned & ~fits->among & ~valid : 0;
}

static otsc_dialect_set answering_no_set(const otsc_catalog *catalog, otsc_dialect_set set) {
    for (size_t d = 0; otsc_set_reaches(set, d); d++) {
        set &= catalog->dialects[d]->status_is_optional ? set : ~otsc_set_of(d);
    }
    return set;
}

// These follow a frame, and return the dialects that it speaks for.
static otsc_dialect_set follow_command(otsc_further_dialects *further, const otsc_record *record,
                                       const otsc_fit_sets *fits) {
    const otsc_dialect_set fitting = fits->at_least[OTSC_FIT_LOOSE];
    // A driver may well ask for what its own displays lack.
    if ((fitting & fits->sets) != 0) {
        further->unspoken |= contradicted(record->catalog, fits);
    }
    if (fitting != 0 || record->circumstances.forced) {
        return 0;
    }
    // A slip fits some draft by chance, so there the display must bear it out, if it ever does.
    const otsc_dialect_set signs = fits->signs & ~further->doubted & ~further->unspoken;
    return (signs & ~record->catalog->drafts) | answering_no_set(record->catalog, signs);
}

static otsc_dialect_set follow_status(otsc_further_dialects *further, const otsc_record *record,
                                      const otsc_waiting *asked) {
    if (asked == NULL || !otsc_is_readable(asked) || asked->request.damaged ||
        (asked->fits.at_least[OTSC_FIT_LOOSE] &
         otsc_display_allows(record->display, record->catalog)) != 0) {
        return 0;
    }
    if (otsc_is_refusal(&record->piece.frame)) {
        further->unlikely |= asked->fits.signs;
        further->hinted &= asked->fits.at_least[OTSC_FIT_LOOSE] != 0
                               ? further->hinted
                               : ~answering_no_set(record->catalog, asked->fits.signs);
        return 0;
    }
    const bool is_theirs_alone = asked->fits.at_least[OTSC_FIT_LOOSE] == 0;
    return asked->fits.signs & ~further->doubted & ~further->unspoken &
           (is_theirs_alone ? record->catalog->all : ~record->catalog->drafts);
}

static void doubt(otsc_further_dialects *further, otsc_dialect_set set, uint8_t code) {
    if (set != 0) {
        further->dismissed |= code != further->doubted_by ? set & further->doubted : 0;
        further->doubted |= set;
        further->doubted_by = code;
    }
}

static otsc_dialect_set follow_model(otsc_further_dialects *further, const otsc_catalog *catalog,
                                     otsc_dialect_set named) {
    for (size_t d = 0; d < catalog->count; d++) {
        if (!otsc_set_has(named, d) && catalog->dialects[d]->model_prefixes[0] != NULL) {
            further->doubted |= otsc_set_of(d);
            further->dismissed |= otsc_set_of(d);
        }
    }
    further->doubted &= ~(named & catalog->drafts);
    further->dismissed &= ~named;
    return named;
}

static otsc_dialect_set follow_report(otsc_further_dialects *further, const otsc_record *record,
                                      const otsc_fit_sets *fits) {
    const otsc_catalog *catalog = record->catalog;
    const otsc_dialect_set fitting = fits->at_least[OTSC_FIT_LOOSE];
    if (fits->named_by_model != 0) {
        return follow_model(further, catalog, fits->named_by_model) & ~fits->among;
    }
    doubt(further, contradicted(catalog, fits), record->piece.frame.code);
    further->unlikely |= fits->elsewhere & ~fits->signs;
    if ((fitting & otsc_display_allows(record->display, catalog)) != 0) {
        return 0;
    }
    const otsc_dialect_set signs = fits->signs & ~further->doubted;
    if (fitting != 0) { // it is a candidate's, but not of one that its earlier replies allow
        return signs & ~catalog->drafts;
    }
    // One odd report does not outweigh the earlier ones. But displays get replaced, so the next
    // may.
    further->doubted &= ~(fits->signs & ~catalog->drafts);
    further->dismissed &= further->doubted;
    return signs;
}

static otsc_dialect_set follow(otsc_further_dialects *further, const otsc_record *record,
                               const otsc_fit_sets *fits, const otsc_waiting *asked) {
    const otsc_frame *frame = &record->piece.frame;
    if (frame->kind == OTSC_COMMAND) {
        return follow_command(further, record, fits);
    }
    if (frame->code == OTSC_STATUS_CODE) {
        return follow_status(further, record, asked);
    }
    const bool is_report =
        (fits->reports & fits->at_least[OTSC_FIT_LOOSE]) != 0 || fits->signs != 0;
    if (is_report || frame->size != 1) {
        return follow_report(further, record, fits);
    }
    // Under a command's own code, a refusal can be that of any dialect with that style of status.
    return otsc_is_refusal(frame) ? 0
                                  : follow_report(further, record, fits) |
                                        (follow_status(further, record, asked) & fits->elsewhere);
}

void otsc_note_candidates(otsc_analyzer *analyzer, otsc_record *record) {
    record->candidates |= otsc_joined_for(record);
    if (record->piece.has_code) {
        (void)otsc_judge_record(analyzer, record, NULL, false);
    }
}

void otsc_consider_further(otsc_analyzer *analyzer, otsc_record *record, const otsc_waiting *asked,
                           bool teaches, otsc_fit_sets *fits) {
    const otsc_catalog *catalog = record->catalog;
    const otsc_frame *frame = &record->piece.frame;
    const otsc_frame *request = otsc_is_readable(asked) ? &asked->request.frame : NULL;
    otsc_display *display = record->display;
    otsc_further_dialects passing = display != NULL ? display->further : (otsc_further_dialects){0};
    otsc_further_dialects *further = teaches && display != NULL ? &display->further : &passing;
    otsc_judge_elsewhere(fits, catalog, frame, request);

    // What is cut short or has the wrong Length fits another dialect only by chance.
    const otsc_shape shape = record->piece.shape;
    const bool is_whole = shape != OTSC_SHAPE_TRUNCATED && shape != OTSC_SHAPE_BAD_LENGTH;
    const otsc_dialect_set spoken_for = is_whole ? follow(further, record, fits, asked) : 0;
    further->hinted |= spoken_for & catalog->drafts;
    record->circumstances.drafts = fits->signs & catalog->drafts & ~further->doubted;
    const otsc_dialect_set joining =
        ((spoken_for & ~catalog->drafts) | analyzer->settings.dialect) & ~catalog->usual &
        ~otsc_joined_for(record);
    if (joining == 0) {
        return;
    }
    if (further != &passing) {
        join(analyzer, display, joining);
    }
    record->candidates |= joining;
    *fits = otsc_judge_among(&analyzer->fit_cache, catalog, record->candidates, frame, request);
}

// Picks among the tables of SICP, whose sources and locks changed in version 1.88.
#include "core/track/protocols.h"

otsc_framing otsc_sicp_form_for(const otsc_settings *settings, const otsc_framings *known) {
    if (known->answers_sicp != 0) {
        return known->answers_sicp;
    }
    return settings->sicp != 0 ? otsc_catalog_only(settings->catalog, settings->sicp)->framing
                               : OTSC_FRAMING_SICP;
}

otsc_dialect_set otsc_sicp_table_for(const otsc_settings *settings, const otsc_framings *known,
                                     otsc_framing form) {
    const otsc_catalog *catalog = settings->catalog;
    if ((settings->sicp & ~catalog->sicp_new) != 0) {
        return settings->sicp;
    }
    if (known->table != 0) {
        return known->table;
    }
    return form == OTSC_FRAMING_SICP_NO_GROUP ? catalog->sicp_old : catalog->sicp_new;
}

// The other tables in which the frame may be. A report shows its own version, and a Set does not.
static otsc_dialect_set alternatives(const otsc_settings *settings, const otsc_framings *known,
                                     const otsc_frame *frame) {
    const otsc_catalog *catalog = settings->catalog;
    const otsc_dialect_set built_in = catalog->sicp_new | catalog->sicp_old;
    if ((settings->sicp & ~catalog->sicp_new) != 0) {
        return 0;
    }
    const otsc_dialect_set own =
        settings->sicp != 0 ? 0 : catalog->sicp & ~built_in & ~catalog->drafts;
    if (frame->kind == OTSC_REPLY) {
        return own | built_in;
    }
    return own | (known->table == 0 ? catalog->sicp_new : 0);
}

otsc_fit_sets otsc_judge_sicp(otsc_analyzer *analyzer, const otsc_framings *known,
                              const otsc_frame *frame, const otsc_frame *request) {
    const otsc_settings *settings = &analyzer->settings;
    const otsc_dialect_set table = otsc_sicp_table_for(settings, known, frame->framing);
    otsc_fit_sets fits =
        otsc_judge_among(&analyzer->fit_cache, settings->catalog, table, frame, request);
    if (fits.at_least[OTSC_FIT_LOOSE] != 0) {
        return fits;
    }
    otsc_judge_elsewhere(&fits, settings->catalog, frame, request);
    otsc_dialect_set others = fits.elsewhere & alternatives(settings, known, frame);
    // An old lock or power state is no excuse for a display that has shown that it is new.
    if (known->table != 0 && frame->size == 1) {
        others &= ~settings->catalog->sicp_old;
    }
    if (others == 0) {
        return fits;
    }
    return otsc_judge_among(&analyzer->fit_cache, settings->catalog,
                            otsc_set_of(otsc_set_first(others)), frame, request);
}

// "1.87" or "V2.03" as 187 or 203; 0 if there is no such number.
static unsigned version_in(const otsc_frame *report) {
    for (size_t at = 0; at + 3 <= report->size; at++) {
        const uint8_t *text = report->data + at;
        const unsigned major = text[0] - (unsigned)'0';
        const unsigned tenths = text[2] - (unsigned)'0';
        const unsigned hundredths = at + 3 < report->size ? text[3] - (unsigned)'0' : 0;
        if (major <= 9 && text[1] == '.' && tenths <= 9) {
            return major * 100 + tenths * 10 + (hundredths <= 9 ? hundredths : 0);
        }
    }
    return 0;
}

static otsc_dialect_set table_shown_by(const otsc_record *record, const otsc_fit_sets *fits,
                                       const otsc_frame *request) {
    enum { FIRST_NEW_VERSION = 188 };
    const otsc_catalog *catalog = record->catalog;
    const otsc_dialect_set built_in = catalog->sicp_new | catalog->sicp_old;
    const otsc_dialect_set own =
        (fits->named_by_model | fits->among) & ~built_in & ~catalog->drafts;
    if (own != 0) {
        return otsc_set_of(otsc_set_first(own));
    }
    if ((record->display->framings.table & ~built_in) != 0 || fits->reports == 0) {
        return 0;
    }
    if (fits->topic == OTSC_TOPIC_INPUT) {
        return fits->among;
    }
    const otsc_command *row =
        request != NULL ? otsc_decode(catalog, otsc_set_first(fits->among), request, NULL).command
                        : NULL;
    const unsigned version = row != NULL && strcmp(row->name, "protocol-version") == 0
                                 ? version_in(&record->piece.frame)
                                 : 0;
    if (version == 0) {
        return 0;
    }
    return version < FIRST_NEW_VERSION ? catalog->sicp_old : catalog->sicp_new;
}

static void learn_sicp(const otsc_record *record, const otsc_fit_sets *fits,
                       const otsc_frame *request) {
    otsc_framings *known = &record->display->framings;
    const otsc_dialect_set shown = table_shown_by(record, fits, request);
    known->table = shown != 0 ? shown : known->table;
    if (!record->piece.form_is_guess || known->answers_sicp == 0) {
        known->answers_sicp = record->piece.frame.framing;
    }
    record->link->address->framings.answers_sicp = known->answers_sicp;
    record->link->address->framings.table = known->table;
}

// A status is read in the table of its command.
otsc_fit_sets otsc_judge_sicp_reply(otsc_analyzer *analyzer, const otsc_record *record,
                                    const otsc_waiting *asked, bool teaches) {
    const otsc_frame *request = otsc_is_readable(asked) ? &asked->request.frame : NULL;
    const otsc_frame *frame = &record->piece.frame;
    const otsc_fit_sets fits =
        request != NULL && frame->code == OTSC_STATUS_CODE
            ? otsc_judge_among(&analyzer->fit_cache, record->catalog, asked->fits.among, frame,
                               NULL)
            : otsc_judge_sicp(analyzer,
                              otsc_framings_for(record->link->address, record->display, frame),
                              frame, request);
    if (teaches) {
        learn_sicp(record, &fits, request);
    }
    return fits;
}

void otsc_expect_sicp(const otsc_analyzer *analyzer, otsc_link *link, uint8_t lane) {
    otsc_habit *habit = &link->lanes[lane].framer.habit;
    const otsc_habit *other = &link->lanes[1 - lane].framer.habit;
    const otsc_address *address = link->address;
    if (habit->a6 || habit->sicp || link->lanes[lane].framer.size > 0) {
        return;
    }
    if (other->sicp) {
        *habit = *other;
    } else if (!address->framings.answers_a6 &&
               (address->framings.answers_sicp != 0 || analyzer->settings.sicp != 0)) {
        *habit =
            (otsc_habit){.sicp = true, .monitor = address->answering != 0 ? address->answering : 1};
    }
}

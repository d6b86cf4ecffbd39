// Keeps each display's dialect, power, settings and past commands up to date.
#include "core/track/learn.h"

#include "core/track/command_check.h"
#include "core/track/readback.h"

static void follow_broadcast(otsc_address *address, const otsc_fit_sets *fits, int64_t now) {
    const otsc_power_event event = fits->says_off ? OTSC_POWER_OFF_DONE : OTSC_POWER_ON_DONE;
    otsc_power_follow(&address->power, event, now);
    for (otsc_display *each = address->displays; each != NULL; each = each->next) {
        otsc_power_follow(&each->power, event, now);
    }
}

static void count_command(otsc_display *display, const otsc_record *record,
                          const otsc_fit_sets *fits) {
    if (otsc_is_sicp(&record->piece.frame)) {
        return;
    }
    const otsc_dialect_set fitting = otsc_best_fitting(fits);
    const otsc_dialect_set shown = otsc_display_allows(display, record->catalog);
    if ((fitting & shown) == 0 &&
        otsc_only_breaks_a_rule(record->catalog, &record->piece.frame, fits, shown)) {
        return;
    }
    otsc_controller_count(&display->controller, record->catalog, record->piece.frame.code, fitting,
                          (fitting & fits->sets) != 0 ? OTSC_WEIGHT_SET : OTSC_WEIGHT_GET);
    // To keep sending one of the display's own Sets in another dialect's form is more than a slip.
    if ((fitting & shown) == 0 && (fitting & fits->sets) != 0 && (shown & fits->sets) != 0 &&
        otsc_sent_has_like(&display->sent, &record->piece.frame, OTSC_SENT_WHOLE)) {
        otsc_controller_count(&display->controller, record->catalog,
                              (uint8_t)~record->piece.frame.code, fitting, OTSC_WEIGHT_GET);
    }
}

void otsc_learn_from_command(const otsc_analyzer *analyzer, const otsc_record *record,
                             const otsc_fit_sets *fits, bool intact) {
    otsc_display *display = record->display;
    const otsc_frame *frame = &record->piece.frame;
    const int64_t now = record->piece.stamp.time_ns;
    const bool sets_power = fits->topic == OTSC_TOPIC_POWER;
    if (display != NULL && intact) {
        display->framings.asked_in =
            record->piece.form_is_guess ? display->framings.asked_in : frame->framing;
        count_command(display, record, fits);
        otsc_sent_note(&display->sent, frame, OTSC_SENT_WHOLE);
        // Some displays go dark before they answer.
        if (sets_power && fits->says_off && display->has_answered) {
            otsc_power_follow(&display->power, OTSC_POWER_OFF_SENT, now);
        }
    } else if (display != NULL && record->piece.shape == OTSC_SHAPE_BAD_CHECKSUM) {
        otsc_sent_note(&display->sent, frame, OTSC_SENT_DAMAGED);
    } else if (intact && frame->monitor == OTSC_BROADCAST && analyzer->scratch == NULL) {
        for (otsc_display *each = record->link->address->displays; each != NULL;
             each = each->next) {
            count_command(each, record, fits);
        }
        if (sets_power && frame->group == 0) {
            follow_broadcast(record->link->address, fits, now);
        }
    }
}

void otsc_foresee_set(const otsc_record *record, const otsc_fit_sets *fits, bool intact) {
    if (record->display != NULL && intact && record->piece.frame.group == 0) {
        otsc_readback_disturb(record->display, &record->piece.frame, fits);
    } else {
        record->link->address->disturbed_at = record->n;
    }
}

static bool is_well_asked(const otsc_record *record, const otsc_waiting *asked) {
    return otsc_is_readable(asked) && !asked->request.damaged &&
           asked->request.frame.monitor == record->display->monitor;
}

static bool is_awake(const otsc_record *record) {
    return otsc_may_be_awake(otsc_power_at(&record->display->power, record->piece.stamp.time_ns));
}

// Returns whether the tally has changed.
static bool count_refusal(const otsc_record *record, const otsc_waiting *asked) {
    otsc_display *display = record->display;
    const otsc_dialect_set allowed = otsc_score_allows(&display->own, record->catalog);
    if (record->piece.frame.data[0] != OTSC_STATUS_CANCELLED ||
        otsc_best_fitting(&asked->fits) == 0 || !is_awake(record)) {
        return false;
    }
    // To refuse what it has done before, or what every dialect has, it must be busy or asleep.
    if (otsc_sent_has(&display->sent, &asked->request.frame, OTSC_SENT_ACCEPTED) ||
        (asked->fits.at_least[OTSC_FIT_LOOSE] & allowed) == record->candidates) {
        otsc_tally_forget_refusals(&display->tally);
        display->tally.was_awake = false;
    } else {
        otsc_tally_refusal(&display->tally, otsc_display_candidates(display, record->catalog),
                           asked->request.frame.code,
                           asked->fits.at_least[OTSC_FIT_WRONG_SIZE] & ~asked->fits.doubtful);
    }
    return true;
}

// Another display has taken its place, so nothing that the old one said holds.
static void forget_display(otsc_display *display) {
    display->settled = 0;
    display->tally = (otsc_code_tally){0};
    display->sent = (otsc_sent){0};
    display->limits = (otsc_readback){0};
    display->readback_count = 0;
    memset(display->state, 0, sizeof display->state);
}

// Returns whether it tells anything new.
static bool count_report(otsc_display *display, const otsc_record *record,
                         const otsc_fit_sets *fits, otsc_dialect_set fitting) {
    const otsc_catalog *catalog = record->catalog;
    otsc_dialect_score *own = &display->own;
    const bool is_renamed = fits->named_by_model != 0 && display->settled != 0 &&
                            (fits->named_by_model & display->settled) == 0;
    *own = is_renamed ? (otsc_dialect_score){.joined = own->joined} : *own;
    otsc_score_add(own, catalog, fitting, OTSC_WEIGHT_FRAME);
    otsc_score_add(own, catalog, fits->named_by_model, OTSC_WEIGHT_MODEL);
    const otsc_dialect_set allowed = otsc_score_allows(own, catalog);
    if (display->settled != 0 && (allowed & display->settled) == 0) {
        forget_display(display);
    }
    if (fits->named_by_model != 0 || (own->hopeless != 0 && own->hopeless == own->excluded)) {
        display->settled = allowed;
    }
    return otsc_tally_report(&display->tally, otsc_score_candidates(own, catalog),
                             record->piece.frame.code, fitting) ||
           is_renamed;
}

void otsc_learn_dialect(const otsc_record *record, const otsc_fit_sets *fits,
                        otsc_dialect_set fitting, const otsc_waiting *asked) {
    otsc_display *display = record->display;
    const otsc_catalog *catalog = record->catalog;
    const otsc_frame *frame = &record->piece.frame;
    const otsc_dialect_set excluded = display->own.excluded;
    bool changed = false;
    if (frame->code != OTSC_STATUS_CODE) {
        changed = count_report(display, record, fits, fitting);
    } else if (!is_well_asked(record, asked) || frame->size != 1) {
        return;
    } else if (otsc_is_refusal(frame)) {
        changed = count_refusal(record, asked);
    } else {
        otsc_score_add(&display->own, catalog, asked->fits.at_least[OTSC_FIT_LOOSE],
                       OTSC_WEIGHT_HINT);
    }
    if (changed || display->own.excluded != excluded) {
        otsc_display_reconsider(display, catalog);
    }
}

static otsc_power_event power_event_of(const otsc_fit_sets *fits, bool is_report) {
    if (fits->topic != OTSC_TOPIC_POWER) {
        return OTSC_POWER_WORKS;
    }
    if (is_report) {
        return fits->says_off ? OTSC_POWER_SAYS_OFF : OTSC_POWER_SAYS_ON;
    }
    return fits->says_off ? OTSC_POWER_OFF_DONE : OTSC_POWER_ON_DONE;
}

// `frame` is a report, or a Set that was completed.
static void follow_setting(const otsc_record *record, const otsc_frame *frame,
                           const otsc_fit_sets *fits) {
    otsc_display *display = record->display;
    const otsc_dialect_set dialects = fits->on_topic & record->known;
    if (dialects != 0) {
        display->state[fits->topic] = (otsc_known_value){*frame, dialects};
    }
    if (fits->topic >= OTSC_TOPIC_MODEL) {
        return; // many say who they are in standby too
    }
    const otsc_power_event event = power_event_of(fits, frame->kind == OTSC_REPLY);
    const otsc_power_state before = otsc_power_at(&display->power, record->piece.stamp.time_ns);
    otsc_power_follow(&display->power, event, record->piece.stamp.time_ns);
    const bool was_asleep =
        otsc_may_be_awake(before) &&
        (event == OTSC_POWER_SAYS_OFF || (event == OTSC_POWER_ON_DONE && before != OTSC_POWER_ON));
    if (was_asleep) {
        otsc_tally_forget_refusals(&display->tally);
    }
    if (was_asleep || (!display->tally.was_awake && is_awake(record))) {
        display->tally.was_awake = !was_asleep;
        otsc_display_reconsider(display, record->catalog);
    }
}

void otsc_learn_state(otsc_record *record, const otsc_fit_sets *fits, const otsc_waiting *asked) {
    otsc_display *display = record->display;
    const otsc_frame *frame = &record->piece.frame;
    const bool well_asked = is_well_asked(record, asked);
    if (record->op == OTSC_REPORT) {
        follow_setting(record, frame, fits);
        if (well_asked) {
            otsc_readback_check(record, fits, asked->fits.page);
            otsc_sent_note(&display->sent, &asked->request.frame, OTSC_SENT_ACCEPTED);
        }
    } else if (record->op != OTSC_STATUS || !well_asked || frame->size != 1) {
        return;
    } else if (otsc_is_refusal(frame)) {
        if (asked->fits.says_off) {
            otsc_power_follow(&display->power, OTSC_POWER_OFF_REFUSED, record->piece.stamp.time_ns);
        }
        if (is_awake(record)) {
            otsc_sent_note(&display->sent, &asked->request.frame, OTSC_SENT_REFUSED);
        }
    } else if (asked->fits.sets != 0) {
        follow_setting(record, &asked->request.frame, &asked->fits);
        otsc_readback_expect(display, record->catalog, asked);
        otsc_sent_note(&display->sent, &asked->request.frame, OTSC_SENT_ACCEPTED);
    }
}

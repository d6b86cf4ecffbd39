// Compares what a display says of itself with what it said before.
#include "output/health/identity.h"

#include <string.h>

enum { FOREIGN_REPORTS_LEAST = 3 };

size_t label_size(const otsc_frame *report) {
    size_t size = report->size;
    while (size > 0 && (report->data[size - 1] == ' ' || report->data[size - 1] == '\0')) {
        size--;
    }
    return size;
}

static bool is_same_label(const otsc_frame *a, const otsc_frame *b) {
    const size_t size = label_size(a);
    return size == label_size(b) && memcmp(a->data, b->data, size) == 0;
}

static incident *last_replacement(incident_log *log) {
    for (size_t i = log->count; i-- > 0;) {
        if (log->items[i].kind == INCIDENT_REPLACED) {
            return &log->items[i];
        }
    }
    return NULL;
}

// Several signs of one replacement make one incident: the best sign, and the narrowest times.
static uint64_t note_change(incident_log *log, const site_facts *place, const incident *change) {
    incident *known = last_replacement(log);
    if (known == NULL || known->when.end.n <= change->when.start.n) {
        log_add(log, place, change);
        return change->when.start.n;
    }
    if (change->change.sign > known->change.sign) {
        known->change = change->change;
    }
    if (change->when.start.n > known->when.start.n) {
        known->when.start = change->when.start;
    }
    if (change->when.end.n < known->when.end.n && change->when.end.n > known->when.start.n) {
        known->when.end = change->when.end;
    }
    return 0;
}

// One odd label between two equal ones was a reply that got paired with the wrong command.
static bool take_back(incident_log *log, const known_label *odd, const otsc_frame *report) {
    const incident *known = last_replacement(log);
    if (known == NULL || odd->repeated || known->when.end.n != odd->seen.n ||
        known->change.sign == CHANGED_DIALECT || !is_same_label(known->change.reports, report)) {
        return false;
    }
    log_remove(log, (size_t)(known - log->items));
    return true;
}

uint64_t identity_read_labels(identity_watch *self, incident_log *log, const site_facts *place,
                              const otsc_record *report, record_time when) {
    const otsc_frame *frame = &report->piece.frame;
    const otsc_known_value *state = report->display->state;
    const bool is_model = otsc_frame_equal(&state[OTSC_TOPIC_MODEL].frame, frame);
    const otsc_known_value *value = &state[is_model ? OTSC_TOPIC_MODEL : OTSC_TOPIC_SERIAL];
    if (!otsc_frame_equal(&value->frame, frame) || label_size(frame) == 0 ||
        otsc_frame_equal(&state[OTSC_TOPIC_FIRMWARE].frame, frame)) {
        return 0;
    }
    known_label *label = is_model ? &self->model : &self->serial;
    const bool certain = value->dialects == report->known;
    const bool same = is_same_label(&label->report, frame);
    uint64_t last_of_old = 0;
    if (!same && label->seen.n != 0 &&
        (label->report.code == frame->code || (label->certain && certain)) &&
        !take_back(log, label, frame)) {
        last_of_old =
            note_change(log, place,
                        &(incident){.kind = INCIDENT_REPLACED,
                                    .when = {.start = label->seen, .end = when},
                                    .change = {.sign = is_model ? CHANGED_MODEL : CHANGED_SERIAL,
                                               .reports = {label->report, *frame}}});
    }
    *label = (known_label){*frame, when, certain, same};
    return last_of_old;
}

bool identity_is_new_label(identity_watch *self, const otsc_frame *report) {
    const size_t last = report->size > 0 ? report->size - 1U : 0;
    const unsigned hash = report->size + 3U * report->data[0] + 7U * report->data[last];
    const uint64_t bit = UINT64_C(1) << hash % 64;
    const bool is_new = (self->labels_heard & bit) == 0;
    self->labels_heard |= bit;
    return is_new;
}

uint64_t identity_read_named(identity_watch *self, incident_log *log, const site_facts *place,
                             const otsc_record *report, otsc_dialect_set named, record_time when) {
    const otsc_frame *frame = &report->piece.frame;
    known_label *model = &self->model;
    if (named == 0 || (named & self->dialects) != 0 || !model->certain ||
        is_same_label(&model->report, frame)) {
        return 0;
    }
    const incident change = {.kind = INCIDENT_REPLACED,
                             .when = {.start = model->seen, .end = when},
                             .change = {.sign = CHANGED_MODEL, .reports = {model->report, *frame}}};
    *model = (known_label){*frame, when, true, false};
    self->dialects = named;
    memset(self->reported, 0, sizeof self->reported);
    return note_change(log, place, &change);
}

uint64_t identity_read_foreign(identity_watch *self, incident_log *log, const site_facts *place,
                               const otsc_record *report, const otsc_fit_sets *fits,
                               failure_period when) {
    const uint8_t code = report->piece.frame.code;
    const bool named = fits->named_by_model != 0 && (fits->named_by_model & self->dialects) == 0;
    // A value that its manual lacks, or a command that it was not asked before, proves nothing.
    const bool reshaped = (fits->at_least[OTSC_FIT_WRONG_VALUE] & self->dialects) == 0;
    if (!self->reported[code] || (!named && !reshaped)) {
        if (self->dialects == 0) {
            self->dialects = report->known;
            identity_confirm(self, report);
        }
        return 0;
    }
    if (self->foreign.failures++ == 0) {
        self->foreign = (failure_period){.start = when.start, .end = when.end, .failures = 1};
        self->foreign_code = code;
    }
    if (self->foreign.failures < FOREIGN_REPORTS_LEAST) {
        return 0;
    }
    const incident change = {
        .kind = INCIDENT_REPLACED,
        .when = self->foreign,
        .change = {.sign = CHANGED_DIALECT, .dialects = {self->dialects, report->known}}};
    self->dialects = report->known;
    self->foreign.failures = 0;
    memset(self->reported, 0, sizeof self->reported);
    // The new model's name may have come first.
    const incident *known = last_replacement(log);
    if (known != NULL && known->change.sign != CHANGED_DIALECT && known->folded == 0 &&
        (self->model.seen.n <= known->when.end.n ||
         time_between(known->when.end.time_ns, change.when.end.time_ns) < NS_PER_HOUR)) {
        return known->when.end.n > change.when.start.n ? note_change(log, place, &change) : 0;
    }
    return note_change(log, place, &change);
}

// The questions to one display, their retries and their timing.
#include "live/doctor/interview.h"

enum {
    EXTRAS_MAX = 5,
    FIRST_ATTEMPTS = 3, // at the question that it is known to answer
    BASIC_ATTEMPTS = 2,
    MARGIN_MS = 100,
};

void interview_begin(interview *self, const search_limits *limits, const question_list *questions,
                     found_display *display) {
    *self = (interview){.limits = limits,
                        .questions = questions,
                        .display = display,
                        .asking = display->first,
                        .pause_ns = limits->pace_ns};
}

static int64_t longer_of(int64_t a, int64_t b) { return a > b ? a : b; }

static int64_t expected_within(const found_display *display) {
    const int64_t usual = display->reply_ns;
    return usual + (usual < OTSC_NS_PER_S ? usual : OTSC_NS_PER_S) + MARGIN_MS * OTSC_NS_PER_MS;
}

static bool is_basic(const interview *self) {
    return self->asking < self->questions->items + self->questions->basic_count;
}

static unsigned attempts_allowed(const interview *self) {
    if (self->asking == self->display->first) {
        return FIRST_ATTEMPTS;
    }
    return is_basic(self) ? BASIC_ATTEMPTS : 1;
}

static const question *next_question(interview *self) {
    const question_list *list = self->questions;
    const found_display *display = self->display;
    // In standby a display refuses what it has, which would mislead.
    const bool is_talkative = topic_is_known(list->catalog, display->known, OTSC_TOPIC_INPUT) ||
                              topic_is_known(list->catalog, display->known, OTSC_TOPIC_MODEL);
    for (size_t i = 0; i < list->count; i++) {
        const question *candidate = &list->items[i];
        if (self->asked[i] || candidate == display->first ||
            candidate->frame.framing != display->first->frame.framing) {
            continue;
        }
        const bool fills_a_gap = question_fills_a_gap(list, candidate, display->known);
        if (fills_a_gap || (is_talkative && self->extras < EXTRAS_MAX &&
                            question_tells_dialects_apart(list, candidate, display->known))) {
            self->extras += !fills_a_gap;
            self->asked[i] = true;
            return candidate;
        }
    }
    return NULL;
}

const question *interview_ask(interview *self, int64_t now, int64_t *wait_ns) {
    if (self->retried != NULL) {
        self->display->dropped_some = true;
        self->pause_ns =
            longer_of(self->pause_ns, manual_wait_ns(self->limits) * (self->attempts - 1));
        self->retried = NULL;
    }
    if (self->asking != NULL && self->attempts == attempts_allowed(self)) {
        self->asking = NULL;
    }
    if (self->asking == NULL) {
        self->asking = next_question(self);
        self->attempts = 0;
    }
    *wait_ns = longer_of(longer_of(manual_wait_ns(self->limits), self->pause_ns),
                         expected_within(self->display));
    if (self->asking == self->display->first && self->attempts == 1) {
        *wait_ns *= 2; // it may need a longer rest than the manuals say
    }
    self->first_asked_at = self->attempts++ == 0 ? now : self->first_asked_at;
    self->asked_at = now;
    return self->asking;
}

int64_t interview_hear(interview *self, const otsc_frame *reply, bool is_report, int64_t now) {
    found_display *display = self->display;
    const question *awaited = self->retried != NULL ? self->retried : self->asking;
    if (awaited == NULL || reply->monitor != display->reply_id ||
        !question_is_answered_by(awaited, reply)) {
        return 0;
    }
    if (self->retried != NULL) {
        display->reply_ns = longer_of(display->reply_ns, self->first_try_ns);
        self->retried = NULL;
        return self->pause_ns;
    }
    const bool is_prompt = now - self->asked_at <= expected_within(display);
    const int64_t took = now - (is_prompt ? self->asked_at : self->first_asked_at);
    display->reply_ns = longer_of(took, display->has_answered ? display->reply_ns : 0);
    display->has_answered = true;
    if (is_report && display->working == NULL) {
        display->working = awaited;
    }
    self->asking = NULL;
    if (self->attempts > 1 && is_prompt) {
        self->retried = awaited;
        self->first_try_ns = now - self->first_asked_at;
        return longer_of(self->pause_ns, self->first_try_ns + MARGIN_MS * OTSC_NS_PER_MS);
    }
    return self->pause_ns;
}

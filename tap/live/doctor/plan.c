// Lays out every probe of a search in advance.
#include "live/doctor/plan.h"

#include "base/memory.h"

#include <stdlib.h>

#define COUNT(list) (sizeof(list) / sizeof(list)[0])

enum {
    FIRST_WAIT_MS = 1100, // a slow display is heard, and the second rate is tried within 2 s
    LIKELY_IDS = 3,
    LIKELY_QUESTIONS = 4, // for a display that ignores the first
    PLAN_GROWTH = 512,
};

// No manual names these rates, but a serial extender or a relative of these displays may use them.
static const uint32_t OTHER_RATES[] = {19200, 38400, 57600, 4800};
static const uint32_t RARE_RATES[] = {2400, 1200};
// The last of them is arbitrary, to show up a display that ignores the id.
static const uint8_t EARLY_IDS[] = {1, 2, 3, 4, 255, 254, 173};

typedef struct {
    plan made;
    const search_limits *limits;
    size_t questions;
    const plan_questions *asking;
    uint8_t question; // of a sweep
    bool if_found;
} planner;

static int64_t bounded_wait(const search_limits *limits, int64_t ms) {
    const int64_t wanted = ms * OTSC_NS_PER_MS;
    const int64_t wait = wanted < limits->patience_ns ? wanted : limits->patience_ns;
    return wait > limits->pace_ns ? wait : limits->pace_ns;
}

int64_t manual_wait_ns(const search_limits *limits) {
    return bounded_wait(limits, DOCTOR_MANUAL_PACE_MS);
}

static void add(planner *self, probe item, size_t monitor) {
    plan *made = &self->made;
    if (made->count % PLAN_GROWTH == 0) {
        made->items = must_resize(made->items, made->count + PLAN_GROWTH, sizeof *made->items);
    }
    item.monitor = (uint8_t)monitor;
    item.question = item.stage == STAGE_LINGER ? self->question : item.question;
    item.if_found = self->if_found;
    made->items[made->count++] = item;
}

// The ids that the user named, or else id 1, which every display has when it is new.
static void add_expected(planner *self, probe item) {
    for (size_t id = 1; id < MONITOR_IDS; id++) {
        if (self->limits->has_named ? self->limits->named[id] : id == 1) {
            add(self, item, id);
        }
    }
}

static void add_glances(planner *self, const uint32_t *rates, size_t count, int64_t wait_ms) {
    for (size_t i = 0; i < count; i++) {
        add_expected(self,
                     (probe){.baud = rates[i], .wait_ns = bounded_wait(self->limits, wait_ms)});
    }
}

static void add_likely(planner *self, uint32_t baud) {
    probe item = {.baud = baud, .wait_ns = manual_wait_ns(self->limits)};
    for (size_t id = 2; id <= LIKELY_IDS && !self->limits->has_named; id++) {
        add(self, item, id);
    }
    for (item.question = 1; item.question < self->questions; item.question++) {
        add_expected(self, item);
    }
}

static void add_sweep(planner *self, uint32_t baud) {
    if (self->limits->has_named) {
        add_expected(self, (probe){.baud = baud,
                                   .question = self->question,
                                   .wait_ns = manual_wait_ns(self->limits)});
        return;
    }
    const probe item = {.baud = baud,
                        .stage = STAGE_SWEEP,
                        .question = self->question,
                        .wait_ns = self->limits->pace_ns};
    for (size_t i = 0; i < COUNT(EARLY_IDS); i++) {
        add(self, item, EARLY_IDS[i]);
    }
    for (size_t id = 1; id < MONITOR_IDS; id++) {
        if (memchr(EARLY_IDS, (int)id, sizeof EARLY_IDS) == NULL) {
            add(self, item, id);
        }
    }
}

static void add_careful(planner *self, uint32_t baud) {
    const probe item = {
        .baud = baud, .stage = STAGE_CAREFUL, .wait_ns = manual_wait_ns(self->limits)};
    const bool is_slower = !self->limits->has_named && item.wait_ns > self->limits->pace_ns;
    for (size_t id = 1; id <= DOCTOR_CAREFUL_IDS && is_slower; id++) {
        add(self, item, id);
    }
}

static void add_linger(planner *self, uint32_t baud) {
    add(self, (probe){.baud = baud, .stage = STAGE_LINGER}, OTSC_BROADCAST);
}

// The other framings get only the likely ids, unless a display answers in one.
static void add_other_framings(planner *self, uint32_t baud) {
    for (size_t i = 0; i < self->asking->other_count; i++) {
        const probe item = {.baud = baud,
                            .question = self->asking->others[i],
                            .wait_ns = manual_wait_ns(self->limits)};
        add_expected(self, item);
        for (size_t id = 2; i == 0 && id <= LIKELY_IDS && !self->limits->has_named; id++) {
            add(self, item, id);
        }
    }
}

static void add_other_sweeps(planner *self, uint32_t baud) {
    self->if_found = true;
    for (size_t i = 0; i < self->asking->other_count; i++) {
        self->question = self->asking->others[i];
        add_sweep(self, baud);
        add_linger(self, baud);
    }
    self->question = 0;
}

static void add_thorough(planner *self, const uint32_t *rates, size_t count) {
    for (size_t i = 0; i < count; i++) {
        add_sweep(self, rates[i]);
        add_careful(self, rates[i]);
        add_linger(self, rates[i]);
    }
}

// A late reply is lost once the rate has changed, so a sweep ends by waiting.
static void add_every_rate(planner *self) {
    static const uint32_t usual[] = {OTSC_BAUD_USUAL, OTSC_BAUD_FAST};
    add_glances(self, usual, COUNT(usual), FIRST_WAIT_MS);
    add_glances(self, OTHER_RATES, COUNT(OTHER_RATES), DOCTOR_MANUAL_PACE_MS);
    add_likely(self, OTSC_BAUD_FAST);
    add_likely(self, OTSC_BAUD_USUAL);
    add_other_framings(self, OTSC_BAUD_USUAL);
    add_sweep(self, OTSC_BAUD_USUAL);
    add_linger(self, OTSC_BAUD_USUAL);
    add_thorough(self, &usual[1], 1);
    add_careful(self, OTSC_BAUD_USUAL);
    add_glances(self, RARE_RATES, COUNT(RARE_RATES), DOCTOR_MANUAL_PACE_MS);
    self->if_found = true;
    add_thorough(self, OTHER_RATES, COUNT(OTHER_RATES));
    add_thorough(self, RARE_RATES, COUNT(RARE_RATES));
    add_other_sweeps(self, OTSC_BAUD_USUAL);
}

plan plan_make(const search_limits *limits, const plan_questions *questions) {
    planner self = {
        .limits = limits,
        .questions =
            questions->basic_count < LIKELY_QUESTIONS ? questions->basic_count : LIKELY_QUESTIONS,
        .asking = questions,
    };
    if (limits->serial && limits->baud == 0) {
        add_every_rate(&self);
    } else {
        add_glances(&self, &limits->baud, 1, FIRST_WAIT_MS);
        add_likely(&self, limits->baud);
        add_other_framings(&self, limits->baud);
        add_thorough(&self, &limits->baud, 1);
        add_other_sweeps(&self, limits->baud);
    }
    return self.made;
}

void plan_free(plan *self) { free(self->items); }

bool plan_sees_every_id(const bool answering[MONITOR_IDS]) {
    for (size_t i = 0; i < COUNT(EARLY_IDS); i++) {
        if (!answering[EARLY_IDS[i]]) {
            return false;
        }
    }
    return true;
}

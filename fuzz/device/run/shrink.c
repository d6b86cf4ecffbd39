// Makes a failing case smaller while it still fails. Each failure may cost a restart of the
// display, so the boldest cuts come first.
#include "device/run/shrink.h"

#include "device/judge/candidate_frames.h"
#include "device/safety/guard.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const policy *rules;
    script *best;
    shrink_test *test;
    void *context;
    bool given_up;
} shrinker;

// Takes the candidate over.
static bool attempt(shrinker *self, script candidate) {
    bool better = !self->given_up && guard_seal(self->rules, &candidate, NULL, NULL) &&
                  candidate.count > 0 && candidate.count < self->best->count;
    if (better) {
        const shrink_answer answer = self->test(self->context, &candidate);
        self->given_up = answer == GIVE_UP;
        better = answer == STILL_FAILS;
    }
    if (better) {
        script_free(self->best);
        *self->best = candidate;
    } else {
        script_free(&candidate);
    }
    return better;
}

static script without(const script *steps, size_t first, size_t end) {
    script rest = {0};
    script_add_steps(&rest, steps, 0, first);
    script_add_steps(&rest, steps, end, steps->count);
    return rest;
}

static bool starts_case(const script *steps, size_t i) {
    return steps->steps[i - 1].kind == STEP_CHECK;
}

static bool starts_frame(const script *steps, size_t i) {
    return steps->steps[i].kind != STEP_BYTE || steps->steps[i - 1].kind != STEP_BYTE ||
           steps->steps[i].value == OTSC_COMMAND_HEADER;
}

// The head of a frame stays whole: without one of its bytes it is not simpler, but another frame.
static bool starts_byte(const script *steps, size_t i) {
    for (size_t back = 1; back <= i && back < otsc_wire_size(OTSC_COMMAND, 0); back++) {
        if (starts_frame(steps, i - back + 1)) {
            return true;
        }
        if (steps->steps[i - back].value == OTSC_COMMAND_HEADER) {
            return false;
        }
    }
    return true;
}

typedef bool boundary_fn(const script *steps, size_t i);

// The index after `units` units from `first`, and how many there were.
static size_t skip_units(const script *steps, boundary_fn *starts, size_t first, size_t *units) {
    size_t found = 0;
    for (; first < steps->count && found < *units; found++) {
        do {
            first++;
        } while (first < steps->count && !starts(steps, first));
    }
    *units = found;
    return first;
}

// Delta debugging: tries to do without halves, then quarters, and so on down to single units.
static void cut_units(shrinker *self, boundary_fn *starts) {
    size_t run = SIZE_MAX;
    skip_units(self->best, starts, 0, &run);
    while (run > 1 && !self->given_up) {
        run = (run + 1) / 2;
        for (size_t first = 0; first < self->best->count && !self->given_up;) {
            size_t units = run;
            const size_t end = skip_units(self->best, starts, first, &units);
            if (!attempt(self, without(self->best, first, end))) {
                first = end;
            }
        }
    }
}

static void cut_kind(shrinker *self, step_kind kind) {
    script rest = {0};
    for (size_t i = 0; i < self->best->count; i++) {
        if (self->best->steps[i].kind != kind) {
            script_add_steps(&rest, self->best, i, i + 1);
        }
    }
    attempt(self, rest);
}

static bool attempt_alone(shrinker *self, size_t first, size_t end) {
    script alone = {0};
    script_add_steps(&alone, self->best, first, end);
    return attempt(self, alone);
}

// Tries each frame alone, and before that its head alone.
static void isolate_frame(shrinker *self) {
    for (size_t first = 0, one = 1; first < self->best->count && !self->given_up;) {
        const step start = self->best->steps[first];
        const size_t head_end = first + otsc_wire_size(OTSC_COMMAND, 0);
        const size_t end = skip_units(self->best, starts_frame, first, &one);
        if (start.kind == STEP_BYTE && start.value == OTSC_COMMAND_HEADER &&
            ((head_end < end && attempt_alone(self, first, head_end)) ||
             attempt_alone(self, first, end))) {
            return;
        }
        first = end;
    }
}

// Where a case had to be repeated, tries each of its frames alone as many times.
static void isolate_repeated_frame(shrinker *self) {
    const size_t times = script_count(self->best, STEP_CHECK) + 1;
    size_t part_end = 0;
    while (part_end < self->best->count && self->best->steps[part_end].kind != STEP_CHECK) {
        part_end++;
    }
    size_t size = 0;
    uint8_t *bytes = script_bytes(self->best, 0, part_end, &size);
    candidate_scan scan = {self->rules, bytes, size, 0};
    bool is_done = times == 1;
    for (candidate_frame found; !is_done && candidate_next(&scan, &found);) {
        script frame = {0};
        script_add_bytes(&frame, bytes + found.start,
                         (found.end < size ? found.end : size) - found.start);
        is_done = found.flaw != FLAW_NONE && attempt(self, script_repeated(&frame, times));
        script_free(&frame);
    }
    free(bytes);
}

// Cutting bytes out of a whole frame only damages it, so this cuts its data and fixes the rest.
static void shorten_payload(shrinker *self) {
    size_t size = 0;
    uint8_t *bytes = script_bytes(self->best, 0, self->best->count, &size);
    candidate_scan scan = {self->rules, bytes, size, 0};
    candidate_frame only;
    if (size == self->best->count && candidate_next(&scan, &only) && only.flaw < FLAW_FIXED_FIELD &&
        only.end - only.start == size) {
        for (uint8_t least = 0; least < only.frame.size;) {
            otsc_frame shorter = only.frame;
            shorter.size = (uint8_t)((least + only.frame.size) / 2);
            script candidate = {0};
            script_add_frame(&candidate, &shorter);
            if (attempt(self, candidate)) {
                only.frame = shorter;
            } else {
                least = shorter.size + 1U;
            }
        }
    }
    free(bytes);
}

void shrink(const policy *rules, script *steps, shrink_test *test, void *context) {
    shrinker self = {rules, steps, test, context, false};
    isolate_repeated_frame(&self);
    cut_units(&self, starts_case);
    isolate_frame(&self);
    cut_kind(&self, STEP_PAUSE);
    cut_kind(&self, STEP_RECONNECT);
    cut_units(&self, starts_frame);
    shorten_payload(&self);
    if (script_count(steps, STEP_CHECK) == 0) {
        cut_units(&self, starts_byte);
    }
}

// Runs numbered cases, and confirms and shrinks each that fails.
#include "device/run/campaign.h"

#include "base/memory.h"
#include "device/run/restore.h"
#include "device/run/shrink.h"

#include <stdlib.h>

defect *results_add(results *self, const defect *found) {
    self->defects = must_resize(self->defects, self->defect_count + 1, sizeof *self->defects);
    self->defects[self->defect_count] = *found;
    return &self->defects[self->defect_count++];
}

family_tally results_total(const results *self) {
    family_tally total = {0};
    for (size_t i = 0; i < FAMILY_COUNT; i++) {
        total.run += self->families[i].run;
        total.failed += self->families[i].failed;
        total.skipped += self->families[i].skipped;
    }
    return total;
}

size_t results_confirmed(const results *self) {
    size_t count = 0;
    for (size_t i = 0; i < self->defect_count; i++) {
        count += !self->defects[i].unconfirmed;
    }
    return count;
}

void results_free(results *self) {
    for (size_t i = 0; i < self->defect_count; i++) {
        defect_free(&self->defects[i]);
    }
    free(self->defects);
}

typedef struct {
    tester *display;
    const campaign_settings *settings;
    results *done;
    trial_end end;
    uint64_t calm_since; // the first case after the last outage
    defect *subject;     // being confirmed or shrunk
    size_t trials_left;
    bool builds_up; // the subject needs more than one case
    bool fresh;     // the last trial ended in an outage, so the display has started afresh
} campaign;

static void tell_step(const campaign *self, const char *doing, const script *steps) {
    const campaign_observer *observer = &self->settings->observer;
    if (observer->on_step != NULL) {
        observer->on_step(observer->context, doing, script_count(steps, STEP_BYTE));
    }
}

// An outage is known only by its symptom. For the rest, the replies tell what the cause was.
static bool fails_alike(campaign *self, const script *steps, const char *doing) {
    outcome result;
    outcome *shown = &self->subject->shown;
    tell_step(self, doing, steps);
    const trial_end end = trial_run(self->display, steps, &result);
    self->end = end == TRIAL_UNSAFE ? TRIAL_DONE : end;
    self->fresh = defect_is_outage(result.kind);
    const bool cause_is_told = result.kind == DEFECT_BAD_FRAME_ACCEPTED;
    if (result.kind != shown->kind || (cause_is_told && result.cause != shown->cause)) {
        return false;
    }
    *shown = result;
    return true;
}

// A defect that builds up over several cases may owe its failure to the trials before this one.
// Only a failure from a fresh start shows that the steps are enough.
static bool fails_by_itself(campaign *self, const script *steps, const char *doing) {
    const bool proves = self->fresh || !self->builds_up;
    return fails_alike(self, steps, doing) &&
           (proves || (self->end == TRIAL_DONE && fails_alike(self, steps, doing)));
}

static shrink_answer try_smaller(void *context, const script *candidate) {
    campaign *self = context;
    if (self->trials_left == 0 || self->end != TRIAL_DONE) {
        return GIVE_UP;
    }
    self->trials_left--;
    return fails_by_itself(self, candidate, "shrinking") ? STILL_FAILS : PASSES;
}

static bool is_skipped(const campaign *self, family origin) {
    return self->done->families[origin].outages >= FAMILY_OUTAGES_MAX ||
           (origin == FAMILY_RECONNECT && !self->display->talk.line.is_tcp);
}

// The cases since the last outage, with their health checks, and then the subject.
static script with_history(const campaign *self) {
    const uint64_t number = self->subject->number;
    uint64_t first = self->calm_since;
    first = number - first > HISTORY_CASES_MAX ? number - HISTORY_CASES_MAX : first;
    script all = {0};
    for (; first < number; first++) {
        family origin = FAMILY_VALID;
        script earlier = plan_case(self->settings->cases, first, &origin);
        if (!is_skipped(self, origin) && origin <= FAMILY_SET &&
            guard_seal(&self->display->rules, &earlier, NULL, NULL)) {
            script_add_steps(&all, &earlier, 0, earlier.count);
            script_add(&all, STEP_CHECK, 0);
        }
        script_free(&earlier);
    }
    script_add_steps(&all, &self->subject->steps, 0, self->subject->steps.count);
    return all;
}

static script repeated(const script *steps, size_t times) {
    script all = script_copy(steps);
    while (--times > 0) {
        script_add(&all, STEP_CHECK, 0);
        script_add_steps(&all, steps, 0, steps->count);
    }
    return all;
}

// Takes `longer` over. If it fails, it becomes the subject's case.
static bool confirm_with(campaign *self, script longer) {
    defect *subject = self->subject;
    const bool again = self->end == TRIAL_DONE && longer.count > subject->steps.count &&
                       fails_by_itself(self, &longer, "confirming");
    if (again) {
        script_free(&subject->steps);
        subject->steps = script_copy(&longer);
        subject->found_bytes = script_count(&longer, STEP_BYTE);
    }
    script_free(&longer);
    return again;
}

static bool confirm(campaign *self) {
    const script *steps = &self->subject->steps;
    self->builds_up = false;
    if (self->end == TRIAL_DONE && fails_alike(self, steps, "confirming")) {
        return true;
    }
    self->builds_up = defect_is_outage(self->subject->shown.kind);
    return confirm_with(self,
                        repeated(steps, self->builds_up ? OUTAGE_REPEATS : CONFIRM_REPEATS)) ||
           (self->builds_up && confirm_with(self, with_history(self)));
}

static defect *find_known(const results *done, const defect *found) {
    for (size_t i = 0; i < done->defect_count; i++) {
        defect *known = &done->defects[i];
        if (known->shown.kind == found->shown.kind && known->shown.cause == found->shown.cause &&
            known->unconfirmed == found->unconfirmed) {
            return known;
        }
    }
    return NULL;
}

static void tell_defect(const campaign *self, defect *found, bool final) {
    const campaign_observer *observer = &self->settings->observer;
    if (observer->on_defect != NULL) {
        observer->on_defect(observer->context, found, final);
    }
}

static void investigate(campaign *self, defect *found) {
    self->subject = found;
    found->unconfirmed = self->end != TRIAL_DISPLAY_GONE;
    tell_defect(self, found, false);
    // A display that never came back cannot be tried again, and needs no second proof.
    if (found->unconfirmed && confirm(self)) {
        found->unconfirmed = false;
        self->trials_left = self->settings->shrink_trials;
        shrink(&self->display->rules, &found->steps, try_smaller, self);
    }
}

static void handle_failure(campaign *self, const finished_case *failed) {
    const plan *cases = self->settings->cases;
    defect found = {.steps = script_copy(failed->steps),
                    .shown = *failed->result,
                    .monitor = cases->rules.monitor,
                    .dialects = cases->rules.dialects,
                    .number = failed->number,
                    .seed = cases->seed,
                    .origin = failed->origin,
                    .sightings = 1,
                    .found_bytes = script_count(failed->steps, STEP_BYTE)};
    defect *known = find_known(self->done, &found);
    if (known == NULL) {
        investigate(self, &found);
        known = find_known(self->done, &found);
    }
    if (defect_is_outage(found.shown.kind)) {
        self->calm_since = found.number + 1;
        self->done->families[found.origin].outages++;
    }
    self->done->families[found.origin].failed += !found.unconfirmed;
    if (known == NULL) {
        tell_defect(self, results_add(self->done, &found), true);
        return;
    }
    known->sightings++;
    if (self->settings->observer.on_repeat != NULL) {
        self->settings->observer.on_repeat(self->settings->observer.context, &found);
    }
    defect_free(&found);
}

static void tally(campaign *self, const finished_case *done) {
    family_tally *counts = &self->done->families[done->origin];
    if (done->result == NULL) {
        counts->skipped++;
        return;
    }
    counts->run++;
    for (size_t i = 0; i < REMARK_COUNT; i++) {
        remark_tally *remarks = &self->done->remarks[i];
        if ((done->result->remarks >> i & 1U) != 0 && remarks->count++ == 0) {
            remarks->first_case = done->number;
        }
    }
    if (done->result->kind != NO_DEFECT) {
        handle_failure(self, done);
    }
}

static void run_case(campaign *self) {
    outcome result = {0};
    finished_case done = {.number = self->done->next};
    script steps = plan_case(self->settings->cases, done.number, &done.origin);
    done.steps = &steps;
    tell_step(self, NULL, &steps);
    const trial_end end =
        is_skipped(self, done.origin) ? TRIAL_UNSAFE : trial_run(self->display, &steps, &result);
    self->fresh = defect_is_outage(result.kind);
    self->end = end == TRIAL_UNSAFE ? TRIAL_DONE : end;
    done.result = end == TRIAL_UNSAFE ? NULL : &result;
    if (end != TRIAL_STOPPED || result.kind != NO_DEFECT) {
        tally(self, &done);
        self->done->next++;
        if (self->settings->observer.on_case != NULL) {
            self->settings->observer.on_case(self->settings->observer.context, &done);
        }
    }
    script_free(&steps);
}

trial_end campaign_run(tester *self, const campaign_settings *settings, results *done) {
    campaign run = {.display = self, .settings = settings, .done = done, .calm_since = done->next};
    while (run.end == TRIAL_DONE && done->next <= settings->last &&
           (settings->defects_max == 0 || results_confirmed(done) < settings->defects_max)) {
        run_case(&run);
    }
    // A display may apply a Set late, or change more than the tables say.
    restore_doubt_all(self);
    if (run.end != TRIAL_DISPLAY_GONE && !restore_settings(self)) {
        return TRIAL_NOT_RESTORED;
    }
    return run.end;
}

// Confirms, shrinks and records a failure.
#include "device/run/investigate.h"

#include "device/run/shrink.h"

enum { SLOW_RECONNECT_CASES = 8, PROOFS = 8 };

// Such a failure may need several cases, and the count then starts again.
static bool may_build_up(defect_kind kind) {
    return defect_is_outage(kind) || kind == DEFECT_SETTING_CHANGED;
}

void campaign_tell_step(const campaign *self, const char *doing, const script *steps) {
    const campaign_observer *observer = &self->settings->observer;
    if (observer->on_step != NULL) {
        observer->on_step(observer->context, doing, script_count(steps, STEP_BYTE));
    }
}

// An outage is known only by its symptom. For the rest, the replies tell what the cause was.
static bool fails_alike(campaign *self, const script *steps, const char *doing) {
    outcome result;
    outcome *shown = &self->subject->shown;
    campaign_tell_step(self, doing, steps);
    const trial_end end = trial_run(self->display, steps, &result);
    self->end = end == TRIAL_UNSAFE ? TRIAL_DONE : end;
    self->fresh = may_build_up(result.kind);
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

bool campaign_skips(const campaign *self, family origin) {
    const channel *talk = &self->display->talk;
    const family_tally *tally = &self->done->families[origin];
    const bool takes_long =
        talk->handover_ns > talk->timeout_ns && tally->run >= SLOW_RECONNECT_CASES;
    return tally->outages >= FAMILY_OUTAGES_MAX ||
           (origin == FAMILY_RECONNECT && (!talk->line.is_tcp || takes_long));
}

script campaign_cases(const campaign *self, uint64_t first, uint64_t end) {
    script all = {0};
    for (; first < end; first++) {
        family origin = FAMILY_VALID;
        script earlier = plan_case(self->settings->cases, first, &origin);
        if (!campaign_skips(self, origin) && origin <= FAMILY_SET &&
            guard_seal(&self->display->rules, &earlier, NULL, NULL)) {
            script_add_steps(&all, &earlier, 0, earlier.count);
            script_add(&all, STEP_CHECK, 0);
        }
        script_free(&earlier);
    }
    return all;
}

// The cases since the last outage, and then the subject.
static script with_history(const campaign *self) {
    const uint64_t number = self->subject->number;
    const uint64_t first = self->calm_since < number ? self->calm_since : number;
    script all = campaign_cases(
        self, number - first > HISTORY_CASES_MAX ? number - HISTORY_CASES_MAX : first, number);
    script_add_steps(&all, &self->subject->steps, 0, self->subject->steps.count);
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
    self->builds_up = self->subject->shown.kind == DEFECT_SETTING_CHANGED;
    if (self->end == TRIAL_DONE && fails_by_itself(self, steps, "confirming")) {
        return true;
    }
    self->builds_up = may_build_up(self->subject->shown.kind);
    const bool is_one_case = script_count(steps, STEP_CHECK) == 0;
    const size_t many = is_one_case ? OUTAGE_REPEATS : OUTAGE_REPEATS / 4;
    return confirm_with(self, script_repeated(steps, self->builds_up ? many : CONFIRM_REPEATS)) ||
           (self->builds_up && confirm_with(self, with_history(self)));
}

defect *investigate_known(const campaign *self, const defect *found) {
    const results *done = self->done;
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

// A display that counts frames keeps its count across a change, so a case that is a little too
// short also fails now and then. Twice that case is enough.
static void make_reliable(campaign *self) {
    script *steps = &self->subject->steps;
    for (size_t i = 0; i < PROOFS && self->end == TRIAL_DONE; i++) {
        if (!fails_alike(self, steps, "confirming") && self->end == TRIAL_DONE) {
            const script twice = script_repeated(steps, 2);
            script_free(steps);
            *steps = twice;
            return;
        }
    }
}

void investigate(campaign *self, defect *found) {
    self->subject = found;
    found->unconfirmed = self->end != TRIAL_DISPLAY_GONE;
    tell_defect(self, found, false);
    // A display that never came back cannot be tried again, and needs no second proof.
    if (found->unconfirmed && confirm(self)) {
        found->unconfirmed = false;
        self->trials_left = self->settings->shrink_trials;
        shrink(&self->display->rules, &found->steps, try_smaller, self);
        if (found->shown.kind == DEFECT_SETTING_CHANGED) {
            make_reliable(self);
        }
    }
}

defect investigate_begin(const campaign *self, const finished_case *failed) {
    const plan *cases = self->settings->cases;
    return (defect){.steps = script_copy(failed->steps),
                    .shown = *failed->result,
                    .monitor = cases->rules.monitor,
                    .dialects = cases->rules.dialects,
                    .number = failed->number,
                    .seed = cases->seed,
                    .origin = failed->origin,
                    .sightings = 1,
                    .found_bytes = script_count(failed->steps, STEP_BYTE)};
}

bool investigate_try(campaign *self, defect *found, const script *steps) {
    self->subject = found;
    return self->end == TRIAL_DONE && fails_alike(self, steps, "confirming");
}

void investigate_drop(const campaign *self, defect *found) {
    if (self->settings->observer.on_repeat != NULL) {
        self->settings->observer.on_repeat(self->settings->observer.context, found);
    }
    defect_free(found);
}

void investigate_record(campaign *self, defect *found) {
    defect *known = investigate_known(self, found);
    if (defect_is_outage(found->shown.kind)) {
        self->calm_since = found->number + 1;
        self->done->families[found->origin].outages++;
    }
    self->done->families[found->origin].failed += !found->unconfirmed;
    if (known == NULL) {
        tell_defect(self, results_add(self->done, found), true);
        return;
    }
    known->sightings++;
    investigate_drop(self, found);
}

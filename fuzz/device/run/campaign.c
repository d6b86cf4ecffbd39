// Runs numbered cases, and counts what comes of them.
#include "device/run/campaign.h"

#include "device/run/comparison.h"
#include "device/run/restore.h"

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
}

static void handle_failure(campaign *self, const finished_case *failed) {
    defect found = investigate_begin(self, failed);
    if (investigate_known(self, &found) == NULL) {
        investigate(self, &found);
    }
    investigate_record(self, &found);
}

// `result` is the case's own.
static void follow_up(campaign *self, const finished_case *done, outcome *result) {
    const bool changed = self->end == TRIAL_DONE && comparison_after(self, done);
    if (result->kind != NO_DEFECT) {
        handle_failure(self, done);
    } else if (changed) {
        result->kind = DEFECT_SETTING_CHANGED;
    }
}

static void run_case(campaign *self) {
    outcome result = {0};
    finished_case done = {.number = self->done->next};
    script steps = plan_case(self->settings->cases, done.number, &done.origin);
    done.steps = &steps;
    campaign_tell_step(self, NULL, &steps);
    const bool skips = campaign_skips(self, done.origin);
    if (!skips) {
        comparison_before(self, &done);
    }
    if (self->end != TRIAL_DONE) {
        script_free(&steps);
        return;
    }
    const trial_end end = skips ? TRIAL_UNSAFE : trial_run(self->display, &steps, &result);
    if (end == TRIAL_UNSAFE && !skips && !self->has_told_of_unsafe) {
        self->has_told_of_unsafe = true;
        notify(&self->display->settings.notices,
               "some cases are skipped: they could change a setting in a family that the display "
               "may be, or one that cannot be put back");
    }
    self->fresh = defect_is_outage(result.kind);
    self->end = end == TRIAL_UNSAFE ? TRIAL_DONE : end;
    done.result = end == TRIAL_UNSAFE ? NULL : &result;
    if (end != TRIAL_STOPPED || result.kind != NO_DEFECT) {
        tally(self, &done);
        if (done.result != NULL) {
            follow_up(self, &done, &result);
        } else {
            self->uncompared += self->uncompared == done.number;
        }
        self->done->next++;
        if (self->settings->observer.on_case != NULL) {
            self->settings->observer.on_case(self->settings->observer.context, &done);
        }
    }
    script_free(&steps);
}

trial_end campaign_run(tester *self, const campaign_settings *settings, results *done) {
    campaign run = {.display = self,
                    .settings = settings,
                    .done = done,
                    .calm_since = done->next,
                    .uncompared = done->next};
    while (run.end == TRIAL_DONE && done->next <= settings->last &&
           (settings->defects_max == 0 || results_confirmed(done) < settings->defects_max)) {
        run_case(&run);
    }
    if (run.end == TRIAL_DONE || run.end == TRIAL_STOPPED) {
        comparison_catch_up(&run, done->next);
    }
    // A display may apply a Set late, or change more than the tables say.
    restore_doubt_all(self);
    if (run.end != TRIAL_DISPLAY_GONE && !restore_settings(self)) {
        return TRIAL_NOT_RESTORED;
    }
    return run.end;
}

// Compares the settings between the cases of a campaign, and finds the case that changed one.
//
// Without Sets a changed setting cannot be put back, and the same case may never change it again.
// So the settings are read as soon after each case as the display's speed allows.
#include "device/run/comparison.h"

#include "device/run/change.h"
#include "device/run/restore.h"
#include "device/run/watch.h"

#include <string.h>

enum {
    EARLY_CASES = 4,        // of a family: its boundary values, each sent for the first time
    QUICK_READING_MS = 100, // a reading that takes less follows every case
    INTERVAL_CASES_MAX = 15,
    CALM_READINGS = 12, // before an early case, so that a chance change falls there and not on it
    CALM_MS_MAX = 100,
    CONTROL_READINGS = 3,
    CONTROL_MS = 1500,
};

static void remark_change(campaign *self, uint64_t number) {
    remark_tally *remarks = &self->done->remarks[REMARK_CHANGED];
    if (remarks->count++ == 0) {
        remarks->first_case = number;
    }
}

// `run` is the number of its family's cases before it.
static bool is_early(const campaign *self, const finished_case *one, uint64_t run) {
    return run < EARLY_CASES && !script_pauses_over(one->steps, CALM_MS_MAX) &&
           flaw_of_case(&self->display->rules, one->steps) != FLAW_NONE;
}

static void add_sentence(defect *found, const char *words) {
    const size_t used = strlen(found->shown.seen);
    otsc_text seen = otsc_text_over(found->shown.seen + used, SEEN_MAX - used);
    otsc_text_format(&seen, " %s", words);
}

// Makes one of several cases the defect's own: the first that changes a setting again, or without
// `by_trial` the first with the defect's cause.
static bool single_out(campaign *self, defect *found, uint64_t first, uint64_t end, bool by_trial) {
    for (uint64_t number = first; number < end; number++) {
        family origin = FAMILY_VALID;
        script steps = plan_case(self->settings->cases, number, &origin);
        const bool is_it =
            !campaign_skips(self, origin) &&
            (by_trial ? investigate_try(self, found, &steps)
                      : flaw_of_case(&self->display->rules, &steps) == found->shown.cause);
        if (is_it) {
            found->number = number;
            found->origin = origin;
        }
        if (is_it && by_trial) {
            script_free(&found->steps);
            found->steps = script_copy(&steps);
            found->found_bytes = script_count(&steps, STEP_BYTE);
        }
        script_free(&steps);
        if (is_it) {
            return true;
        }
    }
    return false;
}

// Why a change that is not seen again is a defect all the same; NULL if a person may have made it.
static const char *proof_without_repeat(campaign *self, const finished_case *last, bool is_alone) {
    const change_kind kind = change_kind_of(self->display);
    if (kind == CHANGE_IMPOSSIBLE) {
        return "No menu can set that.";
    }
    if (kind == CHANGE_RESTLESS || !is_alone) {
        return NULL;
    }
    if (watch_note_cause(self->display, last->result->cause)) {
        return "It has changed after such a case before.";
    }
    if (is_early(self, last, self->done->families[last->origin].run - 1)) {
        return "It changed once, right after one of the first such frames.";
    }
    return kind == CHANGE_DRASTIC && last->result->cause != FLAW_NONE
               ? "It changed once, by more than a key does."
               : NULL;
}

// Earlier cases may have been needed too, so copies of the saved case stand in for them.
static void conclude_unrepeated(const campaign *self, defect *found, const char *proof,
                                bool is_alone) {
    const uint64_t run = self->done->families[found->origin].run;
    found->unconfirmed = proof == NULL;
    add_sentence(found,
                 proof != NULL
                     ? proof
                     : "It did not change again, so somebody may have used the remote control.");
    if (!is_alone) {
        add_sentence(
            found,
            "Any of these cases may be the cause: set it back, and run them with --compare 1.");
    } else if (run > 1) {
        const uint64_t times = results_total(self->done).run / 2 + 1;
        const script all =
            script_repeated(&found->steps, times < OUTAGE_REPEATS ? (size_t)times : OUTAGE_REPEATS);
        script_free(&found->steps);
        found->steps = all;
    }
}

// Returns whether a case is the cause, or may be.
static bool find_cause(campaign *self, defect *found, const finished_case *last, uint64_t first) {
    tester *display = self->display;
    const bool is_alone = first == last->number;
    const char *proof = proof_without_repeat(self, last, is_alone);
    restore_after_change(display);
    if (!restore_settings(display) && self->end == TRIAL_DONE) {
        self->end = TRIAL_NOT_RESTORED;
    }
    if (!watch_stays(display, CONTROL_READINGS, 0)) {
        return false;
    }
    const uint64_t readings = display->watch.readings;
    const int64_t start = channel_now(&display->talk);
    self->fresh = is_alone;
    const bool is_known = is_alone || single_out(self, found, first, last->number + 1, true);
    if (is_known && investigate_known(self, found) != NULL) {
        return true;
    }
    investigate(self, found);
    if (found->unconfirmed) {
        conclude_unrepeated(self, found, proof, is_known);
    } else if (!is_known) {
        single_out(self, found, first, last->number + 1, false);
    }
    if (investigate_known(self, found) != NULL || self->end != TRIAL_DONE) {
        return true;
    }
    // What changes as often with no case at all is a clock or a sensor.
    const int64_t taken = channel_now(&display->talk) - start;
    const int64_t least = CONTROL_MS * OTSC_NS_PER_MS;
    return watch_stays(display, display->watch.readings - readings, taken > least ? taken : least);
}

// `last` has the steps of all the cases from `first` on.
static bool follow_change(campaign *self, finished_case last, uint64_t first) {
    tester *display = self->display;
    outcome shown = {0};
    change_blame(display, flaw_of_case(&display->rules, last.steps), &shown);
    last.result = &shown;
    defect found = investigate_begin(self, &last);
    display->watch.in_trials = true;
    const bool is_defect = find_cause(self, &found, &last, first);
    display->watch.in_trials = false;
    const bool is_last = found.number == last.number;
    // A change that came once, after well-formed frames alone, is nobody's fault.
    if (is_defect && !(found.unconfirmed && first == last.number && shown.cause == FLAW_NONE)) {
        investigate_record(self, &found);
        return is_last;
    }
    remark_change(self, last.number);
    investigate_drop(self, &found);
    return false;
}

static bool compare(campaign *self, uint64_t end) {
    const uint64_t first = self->uncompared;
    bool is_last = false;
    if (first < end && !self->display->watch.is_stale && watch_compare(self->display)) {
        script steps = campaign_cases(self, first, end);
        finished_case last = {.number = end - 1, .steps = &steps};
        script own = plan_case(self->settings->cases, last.number, &last.origin);
        steps.count -= steps.count > 0; // the last health check
        is_last = follow_change(self, last, first);
        script_free(&own);
        script_free(&steps);
    }
    self->uncompared = end;
    self->compared_at = channel_now(&self->display->talk);
    return is_last;
}

void comparison_catch_up(campaign *self, uint64_t end) { compare(self, end); }

void comparison_before(campaign *self, const finished_case *next) {
    tester *display = self->display;
    if (trial_may_set(display, next->steps)) {
        compare(self, next->number);
        return;
    }
    if (display->watch.is_stale) {
        watch_refresh(display);
        self->uncompared = next->number;
    }
    if (self->settings->compare_every != 0 ||
        !is_early(self, next, self->done->families[next->origin].run)) {
        return;
    }
    compare(self, next->number);
    const int64_t end = channel_now(&display->talk) + CALM_MS_MAX * OTSC_NS_PER_MS;
    for (size_t i = 0;
         i < CALM_READINGS && channel_now(&display->talk) + display->watch.reading_ns < end; i++) {
        if (watch_compare_at_rest(display)) {
            remark_change(self, next->number);
        }
    }
}

static bool is_due(const campaign *self, const finished_case *done) {
    const uint64_t waiting = done->number + 1 - self->uncompared;
    const int64_t reading_ns = self->display->watch.reading_ns;
    if (self->settings->compare_every != 0) {
        return waiting >= self->settings->compare_every;
    }
    return waiting >= INTERVAL_CASES_MAX || reading_ns < QUICK_READING_MS * OTSC_NS_PER_MS ||
           channel_now(&self->display->talk) - self->compared_at >= 2 * reading_ns ||
           is_early(self, done, self->done->families[done->origin].run - 1);
}

bool comparison_after(campaign *self, const finished_case *done) {
    return (is_due(self, done) || done->result->kind != NO_DEFECT) &&
           compare(self, done->number + 1);
}

// otscope-fuzz replay: runs one saved case.
#include "device/cli/setup.h"
#include "device/files/casefile.h"
#include "device/run/watch.h"

#include <stdlib.h>

typedef struct {
    setup rig;
    const char *path;
    defect saved;
    size_t *lines; // of each step
} replay;

static bool load(replay *self) {
    keyword_file in;
    const bool good = keyword_file_open(&in, self->path) &&
                      casefile_read(&in, shared_catalog(), &self->saved, &self->lines);
    if (!good) {
        complain("%s", in.error.text);
    }
    keyword_file_close(&in);
    return good;
}

// The file may have been edited, so it gets no more trust than a generated case. Only on success
// does `sealed` need freeing.
static bool seal(const replay *self, const policy *rules, script *sealed) {
    char chars[OTSC_TEXT_MAX];
    otsc_text why = otsc_text_over(chars, sizeof chars);
    size_t culprit = 0;
    *sealed = script_copy(&self->saved.steps);
    if (guard_seal(rules, sealed, &culprit, &why)) {
        return true;
    }
    complain("%s:%zu: the case was not sent: a display could read in it %s", self->path,
             self->lines[culprit], chars);
    script_free(sealed);
    return false;
}

// Before any connection: refuses what no dialect that the display may prove to be would permit.
static bool seal_in_advance(const replay *self, script *sealed) {
    const tester_settings *settings = &self->rig.settings;
    otsc_dialect_set dialects = settings->dialect != 0 ? settings->dialect : self->saved.dialects;
    for (size_t i = 0; i < settings->catalog->count && dialects == 0; i++) {
        const policy rules = setup_rules(&self->rig, otsc_set_of(i));
        script trial = script_copy(&self->saved.steps);
        dialects =
            !otsc_set_has(settings->catalog->drafts, i) && guard_seal(&rules, &trial, NULL, NULL)
                ? otsc_set_of(i)
                : 0;
        script_free(&trial);
    }
    const policy rules = setup_rules(&self->rig, dialects);
    return seal(self, &rules, sealed);
}

static int run_case(replay *self, const script *sealed) {
    setup *rig = &self->rig;
    results done = {0};
    ending end = {.done = &done, .is_replay = true};
    defect found = {.sightings = 1, .found_bytes = script_count(sealed, STEP_BYTE)};
    tester *display = rig->display;
    const int64_t start = channel_now(&display->talk);
    display->watch.in_trials = true;
    end.end = trial_run(display, sealed, &found.shown);
    if (found.shown.kind == DEFECT_SETTING_CHANGED &&
        !watch_stays(display, display->watch.readings, channel_now(&display->talk) - start)) {
        found.shown = (outcome){.remarks = found.shown.remarks};
        outcome_remark(&found.shown, REMARK_CHANGED);
    }
    done.families[self->saved.origin].run = 1;
    for (size_t i = 0; i < REMARK_COUNT; i++) {
        done.remarks[i].count = found.shown.remarks >> i & 1U;
    }
    if (found.shown.kind != NO_DEFECT) {
        found.steps = script_copy(sealed);
        rig->report->defect(&rig->out, results_add(&done, &found));
    }
    const defect_kind expected = self->saved.shown.kind;
    if (end.end == TRIAL_DONE && expected != NO_DEFECT && expected != found.shown.kind) {
        complain("%s was saved for the defect %s, which did not show", self->path,
                 defect_name(expected));
    }
    const int status = setup_conclude(rig, &end);
    results_free(&done);
    return status;
}

static bool get_consent(replay *self, const script *sealed) {
    writer doing = writer_to(WRITER_TO_MEMORY);
    write_format(&doing,
                 "send the %zu bytes of the saved case: a display with a defect may hang "
                 "or restart;",
                 script_count(sealed, STEP_BYTE));
    const bool agreed = setup_get_consent(&self->rig, writer_string(&doing));
    writer_free(&doing);
    return agreed;
}

static int replay_prepared(replay *self) {
    setup *rig = &self->rig;
    script sealed;
    if (rig->settings.monitor != self->saved.monitor) {
        return usage_error(rig->given, "the bytes in %s are for monitor %u, not %u", self->path,
                           self->saved.monitor, rig->settings.monitor);
    }
    if (!seal_in_advance(self, &sealed)) {
        return EXIT_TROUBLE;
    }
    const bool dry = option_given(rig->given, &OPTION_DRY_RUN);
    int status = get_consent(self, &sealed) ? EXIT_DONE : EXIT_TROUBLE;
    if (dry) {
        const defect *saved = &self->saved;
        rig->report->planned_case(&rig->out, saved->number != 0 ? saved->number : 1,
                                  saved->number != 0 ? family_name(saved->origin) : "saved",
                                  &sealed);
    }
    script_free(&sealed);
    if (dry || status != EXIT_DONE || (status = setup_connect(rig, 1)) != EXIT_DONE) {
        return status;
    }
    if (!setup_arm(rig) || !seal(self, &rig->display->rules, &sealed)) {
        return EXIT_TROUBLE;
    }
    status = run_case(self, &sealed);
    script_free(&sealed);
    return status;
}

static int run_replay(const arguments *given) {
    replay self = {.path = given->operands[1]};
    int status = EXIT_TROUBLE;
    if (load(&self)) {
        const bool prepared = setup_prepare(&self.rig, given, self.saved.monitor);
        status = setup_close(&self.rig, prepared ? replay_prepared(&self) : EXIT_TROUBLE);
    }
    defect_free(&self.saved);
    free(self.lines);
    return status;
}

const subcommand REPLAY_SUBCOMMAND = {
    .name = "replay",
    .usage = "TARGET FILE",
    .brief = "run one saved case",
    .description =
        "Takes a baseline, sends the case, and judges it as 'otscope-fuzz run' does. The exit "
        "status is 1 if a defect shows. The file is text and may be edited; whatever it holds, it "
        "must pass the same safety check as a generated case, under the --allow options given "
        "here.",
    .options = OPTIONS(TARGET_OPTIONS, TRIAL_OPTIONS),
    .examples = EXAMPLES({"See whether new firmware has fixed a hang",
                          "192.0.2.7 otscope-cases/hang-seed1-case5.case"},
                         {"Record it for the vendor",
                          "192.0.2.7 otscope-cases/hang-seed1-case5.case -w hang.pcapng"}),
    .min_operands = 2,
    .max_operands = 2,
    .run = run_replay,
};

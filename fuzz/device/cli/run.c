// otscope-fuzz run: a seeded campaign of malformed commands.
#include "device/cli/progress.h"
#include "device/cli/setup.h"
#include "device/cli/store.h"
#include "output/destination.h"

#include <inttypes.h>

enum { USUAL_CASES = 500, USUAL_SHRINK_TRIALS = 100 };

#define CASES_MAX UINT64_C(1000000000)

static const option CASES = {
    .name = "cases",
    .value = "N",
    .kind = OPTION_IS_NUMBER,
    .min = 1,
    .max = CASES_MAX,
    .help = "How many cases to run; 500 by default.",
};
static const option SEED = {
    .name = "seed",
    .value = "N",
    .kind = OPTION_IS_NUMBER,
    .max = UINT64_MAX,
    .help = "Choose the cases (1 by default). One seed always gives the same.",
};
static const option FROM = {
    .name = "from",
    .value = "N",
    .kind = OPTION_IS_NUMBER,
    .min = 1,
    .max = CASES_MAX,
    .help = "Start at this case.",
};
static const option FAMILY = {
    .name = "family",
    .value = "NAME",
    .kind = OPTION_IS_CHOICE,
    .choice_at = family_name,
    .repeats = true,
    .help = "Run only cases of this family.",
};
static const option RESUME = {
    .name = "resume",
    .value = "FILE",
    .kind = OPTION_IS_FILE,
    .help = "Keep the progress in this file, and go on from it if it exists.",
};
static const option SAVE = {
    .name = "save",
    .value = "FOLDER",
    .kind = OPTION_IS_FILE,
    .help = "Where to save failing cases; otscope-cases by default.",
};
static const option SHRINK = {
    .name = "shrink",
    .value = "N",
    .kind = OPTION_IS_NUMBER,
    .max = 1000000,
    .help = "Try at most this many smaller cases for each defect; 100 by default.",
};
static const option COMPARE = {
    .name = "compare",
    .value = "N",
    .kind = OPTION_IS_NUMBER,
    .min = 1,
    .max = HISTORY_CASES_MAX,
    .help = "Compare the settings every N cases. By default it is as often as the display's speed "
            "allows.",
};
static const option MAX_DEFECTS = {
    .name = "max-defects",
    .value = "N",
    .kind = OPTION_IS_NUMBER,
    .min = 1,
    .max = 1000,
    .help = "Stop after this many defects.",
};
static const option VERBOSE = {
    .name = "verbose", .letter = 'v', .help = "Print what came of every case."};

typedef struct {
    setup rig;
    plan cases;
    results done;
    uint64_t last;
    const char *journal; // or NULL
    char resumed[CAMPAIGN_NAME_MAX];
    progress_meter meter;
} run;

static bool read_families(const run *self, family_set *chosen) {
    const option_value *value = NULL;
    *chosen = 0;
    for (size_t i = 0; (value = option_at(self->rig.given, &FAMILY, i)) != NULL; i++) {
        allowance needed = ALLOW_NEVER;
        if (family_needs((family)value->number, &needed) &&
            !allows(self->rig.settings.allowed, needed)) {
            usage_error(self->rig.given, "the family %s needs --%s",
                        family_name((size_t)value->number), allowance_name(needed));
            return false;
        }
        *chosen |= 1U << value->number;
    }
    return true;
}

static bool make_plan(run *self, otsc_dialect_set dialects, family_set chosen) {
    const policy rules = setup_rules(&self->rig, dialects);
    if (!plan_init(&self->cases, &rules, option_number(self->rig.given, &SEED, 1), chosen)) {
        complain("the dialect has no command for the chosen families");
        return false;
    }
    char name[CAMPAIGN_NAME_MAX];
    campaign_name(&self->cases, name);
    if (self->resumed[0] != '\0' && strcmp(name, self->resumed) != 0) {
        complain("%s is the progress of another campaign. Give the same options, or another file."
                 "\n  it has:  %s\n  this is: %s",
                 self->journal, self->resumed, name);
        return false;
    }
    return true;
}

static int show_cases(run *self, family_set chosen) {
    setup *rig = &self->rig;
    if (rig->settings.dialect == 0 && allows(rig->settings.allowed, ALLOW_SET)) {
        return usage_error(rig->given, "a dry run cannot ask the display, so Sets need --dialect");
    }
    if (!make_plan(self, rig->settings.dialect, chosen)) {
        return EXIT_TROUBLE;
    }
    if (rig->settings.dialect == 0) {
        complain("these cases use the Gets that all dialects have; with --dialect they are exactly "
                 "those of a run");
    }
    for (uint64_t number = self->done.next; number <= self->last && rig->out.error == 0; number++) {
        family origin = FAMILY_VALID;
        script steps = plan_case(&self->cases, number, &origin);
        rig->report->planned_case(&rig->out, number, family_name(origin), &steps);
        script_free(&steps);
    }
    return EXIT_DONE;
}

static void on_defect(void *context, defect *found, bool final) {
    setup *rig = &((run *)context)->rig;
    const char *folder = option_text(rig->given, &SAVE, "otscope-cases");
    rig->troubled |= !store_case(folder, rig->settings.catalog, found);
    if (final) {
        rig->report->defect(&rig->out, found);
        setup_flush(rig);
    }
}

static void on_repeat(void *context, defect *repeat) {
    (void)context;
    if (repeat->path != NULL) {
        path_remove(repeat->path);
    }
}

static bool keep_progress(run *self) {
    if (self->journal != NULL && !store_progress(self->journal, &self->cases, &self->done)) {
        self->rig.troubled = true;
        self->journal = NULL;
        return false;
    }
    return true;
}

static void on_case(void *context, const finished_case *done) {
    run *self = context;
    progress_case(&self->meter, done);
    keep_progress(self);
    if (option_given(self->rig.given, &VERBOSE)) {
        self->rig.report->finished(&self->rig.out, done);
        setup_flush(&self->rig);
    }
}

static void on_step(void *context, const char *doing, size_t size) {
    run *self = context;
    progress_step(&self->meter, &self->done, doing, size);
}

static int run_campaign(run *self) {
    setup *rig = &self->rig;
    const campaign_settings settings = {
        .cases = &self->cases,
        .last = self->last,
        .shrink_trials = (size_t)option_number(rig->given, &SHRINK, USUAL_SHRINK_TRIALS),
        .defects_max = (size_t)option_number(rig->given, &MAX_DEFECTS, 0),
        .compare_every = option_number(rig->given, &COMPARE, 0),
        .observer = {on_defect, on_repeat, on_case, on_step, self},
    };
    self->meter = progress_start(self->last);
    ending end = {.done = &self->done, .seed = self->cases.seed};
    end.end = campaign_run(rig->display, &settings, &self->done);
    keep_progress(self);
    const int status = setup_conclude(rig, &end);
    if (self->done.next <= self->last && self->journal != NULL) {
        complain("the same command goes on from case %" PRIu64, self->done.next);
    } else if (self->done.next <= self->last) {
        complain("to go on, give --from %" PRIu64 " --cases %" PRIu64, self->done.next,
                 self->last - self->done.next + 1);
    }
    return status;
}

static bool get_consent(run *self) {
    writer doing = writer_to(WRITER_TO_MEMORY);
    write_format(&doing,
                 "send %" PRIu64 " cases of malformed commands, %" PRId64 " ms apart, and repeat "
                 "any that fail: a display with a defect may hang or restart many times;",
                 self->done.next <= self->last ? self->last - self->done.next + 1 : 0,
                 self->rig.settings.pace_ns / OTSC_NS_PER_MS);
    const bool agreed = setup_get_consent(&self->rig, writer_string(&doing));
    writer_free(&doing);
    return agreed;
}

// False, with a complaint, if the recording or the JUnit results would be written over it.
static bool spares_journal(const run *self) {
    const char *outputs[] = {self->rig.recording.path,
                             option_text(self->rig.given, &OPTION_JUNIT, NULL)};
    for (size_t i = 0; i < sizeof outputs / sizeof *outputs; i++) {
        if (outputs[i] != NULL && destination_is_input(outputs[i], &self->journal, 1)) {
            return false;
        }
    }
    return true;
}

static int run_prepared(run *self) {
    setup *rig = &self->rig;
    family_set chosen = 0;
    self->done.next = option_number(rig->given, &FROM, 1);
    self->last = self->done.next + option_number(rig->given, &CASES, USUAL_CASES) - 1;
    self->journal = option_text(rig->given, &RESUME, NULL);
    if (!read_families(self, &chosen) ||
        (self->journal != NULL &&
         (!spares_journal(self) ||
          !load_progress(self->journal, rig->settings.catalog, self->resumed, &self->done))) ||
        !get_consent(self)) {
        return EXIT_TROUBLE;
    }
    if (option_given(rig->given, &OPTION_DRY_RUN)) {
        return show_cases(self, chosen);
    }
    const int status = setup_connect(rig, 1);
    if (status != EXIT_DONE) {
        return status;
    }
    if (!setup_arm(rig) || !make_plan(self, rig->display->dialects, chosen) ||
        !keep_progress(self)) {
        return EXIT_TROUBLE;
    }
    return run_campaign(self);
}

static int run_run(const arguments *given) {
    run self = {0};
    const int status = setup_prepare(&self.rig, given, 1) ? run_prepared(&self) : EXIT_TROUBLE;
    results_free(&self.done);
    return setup_close(&self.rig, status);
}

const subcommand RUN_SUBCOMMAND = {
    .name = "run",
    .usage = "TARGET",
    .brief = "send a campaign of malformed commands, and report the defects",
    .description =
        "Takes a baseline, then sends numbered cases: wrong checksums and Lengths, truncated and "
        "oversize frames, odd payloads and fixed bytes, other ids, junk, split and joined frames, "
        "and reconnects. After each it checks with a Get that the display still serves, and it "
        "compares the stored settings with the baseline.\n"
        "A failing case is repeated to confirm it, shrunk, and saved for 'otscope-fuzz replay'. "
        "Silence to a malformed frame is not a defect, and neither is waiting for the rest of a "
        "frame.",
    .options = OPTIONS(&CASES, &SEED, &FROM, &FAMILY, &RESUME, &SAVE, &SHRINK, &COMPARE,
                       &MAX_DEFECTS, &VERBOSE, TARGET_OPTIONS, TRIAL_OPTIONS),
    .examples =
        EXAMPLES({"Try it on a simulated display with a planted bug",
                  "$ otscope sim listen:5000 --bug ignores-checksum >/dev/null &"},
                 {"Test that display", "127.0.0.1"},
                 {"See what would be sent", "192.0.2.7 --dialect iiyama --cases 20 --dry-run"},
                 {"Overnight, with a script that cycles the power",
                  "192.0.2.7 --yes --cases 100000 --resume night.txt --restart ./cycle.sh"},
                 {"In CI, with the settings' limits too",
                  "/dev/ttyUSB0 --yes --allow-set --junit results.xml -w run.pcapng"}),
    .min_operands = 1,
    .max_operands = 1,
    .run = run_run,
};

// What every subcommand sets up around the display.
#include "device/cli/setup.h"

#include "device/cli/consent.h"
#include "device/run/baseline.h"
#include "device/run/restore.h"
#include "output/destination.h"
#include "platform/clock.h"
#include "platform/process.h"
#include "platform/signals.h"

#include <errno.h>

static const char ONLY_A6[] =
    "the cases, and the guard that keeps them harmless, are for the protocol whose commands begin "
    "with A6. 'otscope doctor' and 'otscope send' do speak SICP";

static void say(void *context, const char *text) {
    (void)context;
    complain("%s", text);
}

static void restart_display(void *context) {
    const setup *self = context;
    show_status(NULL);
    const command_outcome ran = shell_run(option_text(self->given, &OPTION_RESTART, ""));
    if (ran.error != 0) {
        complain("cannot run the restart command: %s", strerror(ran.error));
    } else if (ran.signal != 0) {
        complain("the restart command was ended by signal %d", ran.signal);
    } else if (ran.status != 0) {
        complain("the restart command failed with status %d", ran.status);
    }
}

static void flush_recording(void *context) {
    const setup *self = context;
    presenter_flush(self->analysis);
}

static bool read_target(setup *self) {
    port_error error;
    endpoint *where = &self->where.where;
    if (!endpoint_parse(self->name, where, &error)) {
        usage_error(self->given, "%s", error.text);
        return false;
    }
    if (where->kind == ENDPOINT_LISTEN || where->kind == ENDPOINT_PTY) {
        usage_error(self->given,
                    "%s would test whoever connects; name the display as HOST[:PORT] "
                    "or as a device",
                    self->name);
        return false;
    }
    self->where.options.baud = (uint32_t)option_number(self->given, &OPTION_BAUD, 0);
    self->where.must_be_local = !option_given(self->given, &OPTION_YES);
    self->where.before_wait = flush_recording;
    self->where.context = self;
    return true;
}

static bool read_allowances(setup *self) {
    for (allowance which = 0; which < ALLOWANCE_COUNT; which++) {
        if (!option_given(self->given, &OPTION_ALLOW[which])) {
            continue;
        }
        self->settings.allowed |= 1U << which;
        if (which != ALLOW_UNDOCUMENTED && !allows(self->settings.allowed, ALLOW_SET)) {
            usage_error(self->given, "--%s needs --%s too, to put the settings back",
                        allowance_name(which), allowance_name(ALLOW_SET));
            return false;
        }
    }
    return true;
}

static bool can_be_addressed(const setup *self) {
    const policy rules = setup_rules(self, 0);
    if (rules.filler == 0) {
        complain(
            "every Get is a Set in one of the loaded dialect files, so nothing is safe to send");
        return false;
    }
    if (!guard_passes_frame(
            &rules,
            &(otsc_frame){.kind = OTSC_COMMAND, .monitor = rules.monitor, .code = rules.filler})) {
        complain("monitor id %u is also a frame's header, so every command to it could be read as "
                 "a broadcast; give the display another id for the test",
                 rules.monitor);
        return false;
    }
    return true;
}

static bool read_outputs(setup *self) {
    const arguments *given = self->given;
    self->format = (results_format)option_number(given, &OPTION_RESULTS_FORMAT,
                                                 option_number(given, &OPTION_SURVEY_FORMAT, 0));
    self->report = self->format == RESULTS_JSON ? &JSON_REPORT : &TEXT_REPORT;
    if (!chosen_recording(given, &self->recording)) {
        return false;
    }
    const bool recording_shows =
        self->recording.path != NULL && is_standard_stream(self->recording.path);
    if (option_given(given, &OPTION_DRY_RUN) ||
        (self->format != RESULTS_JUNIT && !recording_shows)) {
        self->out.fd = FD_STDOUT;
    } else if (self->format == RESULTS_JUNIT && recording_shows) {
        usage_error(given, "the recording and the JUnit results cannot both go to standard output");
        return false;
    }
    const char *junit = option_text(given, &OPTION_JUNIT, NULL);
    return junit == NULL || !destination_is_input(junit, given->operands, given->operand_count);
}

bool setup_prepare(setup *self, const arguments *given, uint8_t usual_monitor) {
    *self = (setup){.given = given, .name = given->operands[0], .out = writer_to(WRITER_TO_MEMORY)};
    if (!read_target(self)) {
        return false;
    }
    const uint64_t usual_pace = endpoint_is_local(&self->where.where) ? 0 : REMOTE_PACE_MS;
    self->settings = (tester_settings){
        .catalog = shared_catalog(),
        .dialect = chosen_dialect(given),
        .monitor = (uint8_t)option_number(given, &OPTION_ID, usual_monitor),
        .timeout_ns = chosen_timeout_ns(given),
        .pace_ns = (int64_t)option_number(given, &OPTION_PACE, usual_pace) * OTSC_NS_PER_MS,
        .recovery_ns = (int64_t)option_number(given, &OPTION_RECOVERY, RECOVERY_S) * OTSC_NS_PER_S,
        .restart = option_given(given, &OPTION_RESTART) ? restart_display : NULL,
        .context = self,
        .notices = {say, NULL},
    };
    if ((self->settings.dialect & self->settings.catalog->sicp) != 0) {
        complain("Philips SICP cannot be tested: %s", ONLY_A6);
        return false;
    }
    return read_allowances(self) && can_be_addressed(self) && read_outputs(self);
}

policy setup_rules(const setup *self, otsc_dialect_set dialects) {
    const tester_settings *settings = &self->settings;
    policy rules;
    policy_init(&rules, settings->catalog, dialects != 0 ? dialects : settings->catalog->usual,
                settings->monitor, settings->allowed);
    return rules;
}

bool setup_get_consent(setup *self, const char *doing) {
    const bool dry = option_given(self->given, &OPTION_DRY_RUN);
    if (dry || !endpoint_is_local(&self->where.where)) {
        show_intent(self->name, &self->settings, doing, dry);
    }
    if (dry || endpoint_is_local(&self->where.where) || option_given(self->given, &OPTION_YES)) {
        return true;
    }
    self->where.must_be_local = !ask_consent(self->name);
    return !self->where.must_be_local;
}

static int explain_baseline(const setup *self, baseline_result result) {
    const channel *talk = &self->display->talk;
    if (result == BASELINE_UNREACHABLE) {
        complain("%s", talk->error.text);
        return talk->line.is_tcp && talk->error.code != EPERM ? EXIT_FINDING : EXIT_TROUBLE;
    }
    if (result == BASELINE_STOPPED) {
        complain("%s: %s", self->name, talk->broken ? "the port went away" : "interrupted");
        return EXIT_TROUBLE;
    }
    const otsc_display *known = baseline_display(self->display);
    if (known != NULL && known->framings.answers_sicp != 0) {
        complain("%s answers in Philips SICP, which cannot be tested: %s", self->name, ONLY_A6);
    } else if (result == BASELINE_SILENT) {
        complain("%s: monitor %u answers no Get. It may be in a standby that answers nothing. If "
                 "it is on, check the monitor id, %s, and that its menu selects %s for control. A "
                 "display that speaks Philips SICP cannot be tested; 'otscope doctor' tells "
                 "whether it is one",
                 self->name, self->settings.monitor,
                 talk->line.is_tcp ? "that no other controller is connected" : "the baud rate",
                 talk->line.is_tcp ? "LAN" : "RS-232");
    } else if (baseline_count(self->display).by_answer[ANSWER_STATUS] > 0) {
        complain("%s: monitor %u refuses the Gets, and reports nothing. It may be in standby: "
                 "switch it on and try again",
                 self->name, self->settings.monitor);
    } else {
        complain("%s: something answers, but no Get brings a good report, so there is nothing to "
                 "check its health by. Record the baseline with -w and see 'otscope read'",
                 self->name);
    }
    return EXIT_FINDING;
}

static void suggest_draft(const setup *self) {
    const otsc_display *learnt = baseline_display(self->display);
    const otsc_dialect_set drafts =
        learnt != NULL && self->settings.dialect == 0 ? otsc_display_drafts(learnt) : 0;
    if (drafts != 0) {
        char chars[OTSC_TEXT_MAX];
        otsc_text names = otsc_text_over(chars, sizeof chars);
        otsc_text_dialects(&names, self->settings.catalog, drafts, "or");
        complain("%s may be of a family that has only an unconfirmed draft; try --dialect %s",
                 self->name, chars);
    }
}

int setup_connect(setup *self, size_t rounds) {
    const char *junit = option_text(self->given, &OPTION_JUNIT, NULL);
    if (junit != NULL) {
        // Better to learn now that it cannot be written, and to leave no stale results in it.
        writer empty = writer_to(destination_open(junit));
        if (empty.fd < 0 || !destination_close(&empty, junit)) {
            return EXIT_TROUBLE;
        }
    }
    self->analysis = presenter_open(&(presenter_settings){.catalog = self->settings.catalog,
                                                          .timeout_ns = self->settings.timeout_ns,
                                                          .show = SHOW_NOTHING,
                                                          .recording = self->recording});
    if (self->analysis == NULL) {
        return EXIT_TROUBLE;
    }
    stop_catch(STOP_AT_SAFE_POINT);
    self->settings.stop = stop_requested;
    self->started_ns = clock_steady();
    const chunk_sink sink = presenter_sink(self->analysis);
    const wire line = target_wire(&self->where);
    self->display = tester_new(&self->settings, &line, presenter_session(self->analysis), &sink);
    const baseline_result result = baseline_take(self->display, rounds);
    const otsc_dialect_set evidence = self->display->evidence;
    if (self->display->talk.telnet.path == PATH_TELNET) {
        complain("%s is a serial server in Telnet mode, so the tester speaks Telnet to it. A "
                 "controller that does not needs the server in raw mode",
                 self->name);
    }
    if (result != BASELINE_TAKEN) {
        return explain_baseline(self, result);
    }
    suggest_draft(self);
    if (self->settings.dialect != 0 && evidence != 0 && (evidence & self->settings.dialect) == 0) {
        complain("%s does not answer like the dialect that --dialect names; only what is safe in "
                 "its own dialect too will be sent",
                 self->name);
    }
    return EXIT_DONE;
}

bool setup_arm(setup *self) {
    tester *display = self->display;
    self->report->baseline(&self->out, display, self->name);
    setup_flush(self);
    if (!allows(self->settings.allowed, ALLOW_SET)) {
        return true;
    }
    if (otsc_catalog_only(self->settings.catalog, display->dialects) == NULL) {
        complain("Sets need the dialect, and the display's replies leave it open; give --dialect");
        return false;
    }
    if (display->evidence != 0 && (display->evidence & display->dialects) == 0) {
        complain("the Sets of one dialect are not sent to a display of another");
        return false;
    }
    restore_save(display);
    return true;
}

void setup_flush(setup *self) {
    if (self->out.fd == WRITER_TO_MEMORY) {
        self->out.length = 0;
    } else if (self->out.length > 0) {
        show_status(NULL);
        writer_flush(&self->out);
    }
}

static void save_junit(setup *self, const ending *end, const char *path) {
    writer out = writer_to(is_standard_stream(path) ? FD_STDOUT : destination_open(path));
    if (out.fd >= 0) {
        write_junit(&out, end);
    }
    self->troubled |= out.fd < 0 || !destination_close(&out, path);
}

// Returns whether there are any.
static bool list_unrestored(const setup *self) {
    writer list = writer_to(WRITER_TO_MEMORY);
    for (size_t i = 0; i < self->display->kept_count; i++) {
        const kept_setting *setting = &self->display->kept[i];
        uint8_t bytes[OTSC_FRAME_MAX];
        if (setting->in_doubt) {
            write_format(&list, "\n  %-24s ", setting->set_row->name);
            write_spaced_hex(&list, bytes, otsc_frame_write(&setting->set, bytes));
        }
    }
    const bool any = list.length > 0;
    if (any) {
        complain("these settings may not be as they were; 'otscope send --raw' with these frames "
                 "puts them back:%s",
                 writer_string(&list));
    }
    writer_free(&list);
    return any;
}

int setup_conclude(setup *self, ending *end) {
    end->target = self->name;
    end->elapsed_ns = clock_steady() - self->started_ns;
    show_status(NULL);
    self->report->summary(&self->out, end);
    setup_flush(self);
    if (self->format == RESULTS_JUNIT) {
        save_junit(self, end, "-");
    }
    if (option_given(self->given, &OPTION_JUNIT)) {
        save_junit(self, end, option_text(self->given, &OPTION_JUNIT, NULL));
    }
    if (self->display->talk.broken) {
        complain("%s: the port went away", self->name);
    } else if (end->end == TRIAL_DISPLAY_GONE) {
        complain("%s has not come back. Restart it; --restart can do that, and --recovery waits "
                 "longer",
                 self->name);
    }
    const bool unrestored = list_unrestored(self);
    if (results_confirmed(end->done) > 0) {
        return EXIT_FINDING;
    }
    return end->end == TRIAL_DONE && !unrestored ? EXIT_DONE : EXIT_TROUBLE;
}

int setup_close(setup *self, int status) {
    show_status(NULL);
    if (self->display != NULL) {
        tester_free(self->display);
    }
    if (self->analysis != NULL) {
        self->troubled |= presenter_close(self->analysis) == EXIT_TROUBLE;
    }
    if (self->out.fd == WRITER_TO_MEMORY) {
        writer_free(&self->out);
    } else {
        self->troubled |= !destination_close(&self->out, "-");
    }
    return self->troubled ? EXIT_TROUBLE : status;
}

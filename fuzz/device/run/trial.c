// Runs one case: sends it, checks the display's health, judges the replies, and clears up.
#include "device/run/trial.h"

#include "device/run/change.h"
#include "device/run/health.h"
#include "device/run/one_client.h"
#include "device/run/restore.h"
#include "device/run/watch.h"

#include <stdlib.h>
#include <string.h>

// False if the connection was lost on the way. The channel then sees to a safe end of the stream.
static bool play(tester *self, const script *steps) {
    channel *talk = &self->talk;
    bool going = true;
    for (size_t i = 0; going && i < steps->count;) {
        const step next = steps->steps[i];
        const size_t end = next.kind == STEP_BYTE ? script_write_end(steps, i) : i + 1;
        if (next.kind == STEP_BYTE) {
            size_t size = 0;
            uint8_t *bytes = script_bytes(steps, i, end, &size);
            going = channel_send(talk, bytes, size);
            free(bytes);
        } else if (next.kind == STEP_PAUSE) {
            const int64_t unsent = talk->sent_at - channel_now(talk);
            tester_rest(self, (unsent > 0 ? unsent : 0) + next.value * OTSC_NS_PER_MS);
        } else {
            channel_listen(talk, channel_now(talk));
            going = channel_reconnect(talk);
        }
        i = end;
    }
    return going;
}

// Waits for the answer that is due, past the echo of the command.
static bool await_answer(channel *talk) {
    const int64_t deadline = talk->sent_at + talk->timeout_ns + OTSC_FRAME_MAX * talk->line.byte_ns;
    for (size_t known = 0; channel_await(talk, known, deadline); known++) {
        if (talk->log.replies[known].frame.kind != OTSC_COMMAND) {
            return true;
        }
    }
    return false;
}

static void add_recovery(const tester *self, bool back, int64_t since, outcome *result) {
    const size_t used = strlen(result->seen);
    otsc_text seen = otsc_text_over(result->seen + used, sizeof result->seen - used);
    const unsigned tenths = (unsigned)((channel_now(&self->talk) - since) / (OTSC_NS_PER_S / 10));
    if (!back) {
        otsc_text_format(&seen, " It was not back %u.%u s later.", tenths / 10, tenths % 10);
    } else if (self->settings.restart != NULL) {
        otsc_text_add(&seen, " It came back after the restart command.");
    } else {
        otsc_text_format(&seen, " It came back by itself after %u.%u s.", tenths / 10, tenths % 10);
    }
}

// After power off, a key or a reset, absence is no defect, and it may take a Set to end it.
static bool bring_back(tester *self, outcome *result) {
    if (restore_settings(self)) {
        return true;
    }
    outcome_remark(result, REMARK_AWAY);
    return health_recover(self);
}

// A display may hang up on a malformed frame. If its port always takes that long to be free again,
// it has not restarted.
static bool excuse_slow_port(tester *self, int64_t away_ns, outcome *result) {
    if (result->kind != DEFECT_RESTART || self->knows_handover) {
        return true;
    }
    const bool serves = one_client_measure(self);
    if (serves && self->talk.handover_ns > 0 &&
        away_ns <= one_client_grace_ns(self) + self->settings.timeout_ns) {
        *result = (outcome){.remarks = result->remarks};
        outcome_remark(result, REMARK_ONE_CLIENT);
    }
    return serves;
}

static bool check_and_judge(tester *self, const demands *due, bool may_leave, outcome *result) {
    channel *talk = &self->talk;
    const size_t prompt = talk->log.reply_count;
    const int64_t since = talk->sent_at;
    bool serves = may_leave || health_check(self, due, result);
    oracle_judge(&self->rules, &self->known, due, &talk->log, prompt, result);
    if (may_leave) {
        return bring_back(self, result);
    }
    if (flaw_is_damage(due->cause) && due->cause <= FLAW_TRUNCATED && talk->log.reply_count == 1) {
        outcome_remark(result, REMARK_IGNORED);
    }
    if (defect_is_outage(result->kind)) {
        restore_doubt_all(self);
        self->watch.is_stale = true;
    }
    if (!serves && !talk->broken) {
        serves = health_recover(self);
        add_recovery(self, serves, since, result);
    }
    return serves && excuse_slow_port(self, channel_now(talk) - since, result);
}

bool trial_may_set(const tester *self, const script *steps) {
    size_t size = 0;
    uint8_t *bytes = script_bytes(steps, 0, steps->count, &size);
    candidate_scan scan = {&self->rules, bytes, size, 0};
    bool may_set = false;
    for (candidate_frame found; !may_set && candidate_next(&scan, &found);) {
        const uint8_t code = found.frame.code;
        may_set = found.flaw != FLAW_TRUNCATED &&
                  (self->rules.armed[code] || policy_is_undocumented(&self->rules, code));
    }
    free(bytes);
    return may_set;
}

// Returns whether the display serves.
static bool prepare_part(tester *self, const script *steps, const demands *due) {
    if (due->reconnects && !one_client_measure(self)) {
        return false;
    }
    if (trial_may_set(self, steps)) {
        self->watch.is_stale = true;
    } else if (self->watch.in_trials) {
        watch_refresh(self);
    }
    tester_rest(self, self->settings.pace_ns);
    return true;
}

static trial_end run_part(tester *self, const script *steps, outcome *result) {
    channel *talk = &self->talk;
    demands due;
    oracle_demands(&self->rules, &self->known, steps, &due);
    const bool is_there = prepare_part(self, steps, &due);
    if (!is_there || tester_stopped(self)) {
        return tester_stopped(self) ? TRIAL_STOPPED : TRIAL_DISPLAY_GONE;
    }
    const bool may_leave = restore_expect(self, due.codes);
    channel_listen(talk, channel_now(talk));
    talk->dropped = false;
    const bool ready = channel_ready(talk);
    transcript_free(&talk->log);
    if (ready && play(self, steps)) {
        if (due.answer_due && !await_answer(talk) && !talk->dropped && !may_leave) {
            otsc_text seen = outcome_blame(result, DEFECT_NO_REPLY, due.cause);
            otsc_text_format(&seen, "No answer came in %u ms.",
                             (unsigned)(talk->timeout_ns / OTSC_NS_PER_MS));
        } else if (!due.answer_due || talk->log.reply_count == 0 || self->known.acknowledges_gets) {
            tester_settle(self);
        }
    }
    const bool serves = check_and_judge(self, &due, may_leave, result);
    if (!serves) {
        return tester_stopped(self) ? TRIAL_STOPPED : TRIAL_DISPLAY_GONE;
    }
    if (self->watch.in_trials && !self->watch.is_stale && watch_compare(self)) {
        change_blame(self, due.cause, result);
        restore_after_change(self);
    }
    return restore_settings(self) ? TRIAL_DONE : TRIAL_NOT_RESTORED;
}

trial_end trial_run(tester *self, const script *steps, outcome *result) {
    *result = (outcome){0};
    script sealed = script_copy(steps);
    trial_end end = guard_seal(&self->rules, &sealed, NULL, NULL) ? TRIAL_DONE : TRIAL_UNSAFE;
    script_add(&sealed, STEP_CHECK, 0);
    script part = {0};
    for (size_t i = 0; i < sealed.count && end == TRIAL_DONE && result->kind == NO_DEFECT; i++) {
        if (sealed.steps[i].kind == STEP_CHECK) {
            end = run_part(self, &part, result);
            part.count = 0;
        } else {
            script_add_steps(&part, &sealed, i, i + 1);
        }
    }
    script_free(&part);
    script_free(&sealed);
    return end;
}
